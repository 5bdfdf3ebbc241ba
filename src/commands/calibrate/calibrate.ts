import { basename, join } from 'node:path';
import { chooseAnnex } from '../../assembly/annex.js';
import { groupBy } from '../../base/collections.js';
import { BAD_INPUT_CODE, Findings, refuse } from '../../base/problems.js';
import { listed } from '../../base/wording.js';
import { addMonths, type Month, monthOf } from '../../calendar/date.js';
import type { LoadedAnnex } from '../../inputs/annex/read.js';
import { checkOptions, type OptionTypes, REQUIRED_TEXT, TEXT } from '../../inputs/option-types.js';
import { readingOf } from '../../inputs/options.js';
import type { Reading } from '../../inputs/reading.js';
import { annexSources } from '../../sources/annexes.js';
import { HISTORY_OPTIONS, type HistoryOptions, readBackground, readHistory } from '../../sources/history.js';
import { replaceFiles } from '../../store/atomic.js';
import { annexText } from './annex-text.js';
import { draftOf } from './draft.js';
import { type DayFolder, findDayFolders, MarketMonth } from './market-month.js';
import { fitMonth, type FittedMonth, type Measure } from './month.js';
import type { AnnexFit, CalibratedMonth, Calibration } from './result.js';
import { refuseIfOccupied, signed } from './to-folder.js';

export interface CalibrateOptions extends HistoryOptions {
  /** Where the annexes are written, one `YYYY-MM.yaml` a month. */
  readonly toFolder: string;
  /** The annex to start from, or a folder of them. Without it, a day folder's and then the packaged ones. */
  readonly params?: string;
}

const OPTIONS: OptionTypes<CalibrateOptions> = { ...HISTORY_OPTIONS, toFolder: REQUIRED_TEXT, params: TEXT };

/** The annex that a run of the month would read. An earlier month's is expected here, and the file says so. */
async function startingAnnex(
  month: Month,
  params: string | undefined,
  folders: readonly DayFolder[],
  reading: Reading,
): Promise<LoadedAnnex> {
  const files = folders.findLast((folder) => folder.files.has('annex'))?.files;
  const findings = new Findings();
  const loaded = await chooseAnnex(month, { ...annexSources(params), files }, { ...reading, findings });
  for (const { code, message } of findings.warnings)
    if (code !== 'annex-month' || !loaded.path) reading.findings.warn(code, message);
  return loaded;
}

function fitsOf(measures: readonly Measure[], after: readonly Measure[] = []): AnnexFit[] {
  return measures.map(({ contract, basis, starting, inferred }) => {
    const next = after.find((each) => each.contract === contract && each.basis === basis);
    const monthAfter = next?.carried && { starting: next.starting, inferred: next.carried };
    return { contract, basis, sameMonth: { starting, inferred }, monthAfter };
  });
}

function warnIfBlind(months: readonly CalibratedMonth[], findings: Findings): void {
  const blind = months.filter(({ fits }) => fits.length === 0).map(({ month }) => month);
  if (blind.length > 0)
    findings.warn(
      'no-evidence',
      `there is nothing to fit in ${listed(blind)}; blocks need untraded BGI, CCM or CNL, with volumes and the day before, and the rest needs trades or offers under --data`,
    );
}

/** Infers each month's annex from B3's published prices, and from market data where there is some. */
export async function calibrate(options: CalibrateOptions): Promise<Calibration> {
  checkOptions(options, OPTIONS);
  const { toFolder, data, params } = options;
  const reading = readingOf(options);
  const { findings } = reading;
  if (!toFolder) refuse('--to-folder names no folder; say where the annexes are to be written');
  const background = await readBackground(options, reading);
  const { days, warnings: ofHistory } = await readHistory(options, background.closures);
  for (const { code, message } of ofHistory) findings.warn(code, message);
  const folders = data === undefined ? [] : await findDayFolders(days, data, reading);
  if (data !== undefined && folders.length === 0)
    refuse(`it has no readable folder named for a published day, such as ${days.at(-1)?.date}; check --data`, {
      file: data,
    });
  const byMonth = groupBy(days, ({ date }) => monthOf(date));
  await refuseIfOccupied(toFolder, [...byMonth.keys()]);

  const fitted = new Map<Month, FittedMonth & { readonly startedFrom?: Month }>();
  for (const [month, published] of byMonth) {
    options.onProgress?.(month, fitted.size / byMonth.size);
    const own = folders.filter(({ date }) => monthOf(date) === month);
    const { raw, path } = await startingAnnex(month, params, own, reading);
    const starting = draftOf(raw, month);
    const market = new MarketMonth(own, background, reading);
    const before = fitted.get(addMonths(month, -1));
    const result = await fitMonth({ starting, published, market, background, before }, findings);
    fitted.set(month, { ...result, startedFrom: path && raw.month });
  }

  const files = new Map<string, string>();
  const months = [...fitted].map(([month, { draft, measures, startedFrom }]): CalibratedMonth => {
    const fits = fitsOf(measures, fitted.get(addMonths(month, 1))?.measures);
    const annex = join(toFolder, `${month}.yaml`);
    const result = { month, annex, startedFrom, inferences: draft.inferences, fits };
    files.set(basename(annex), signed(annexText(draft.raw, result)));
    return result;
  });
  warnIfBlind(months, findings);
  await replaceFiles(toFolder, files);
  const { warnings } = findings;
  return { months, warnings, isComplete: !warnings.some(({ code }) => code === BAD_INPUT_CODE) };
}
