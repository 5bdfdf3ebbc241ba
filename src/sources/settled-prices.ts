import { realpath } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import type { Decimal } from '../base/decimal.js';
import { refuse } from '../base/problems.js';
import { calendarsOn, type Closure } from '../calendar/calendars.js';
import type { IsoDate } from '../calendar/date.js';
import { SettledPrices } from '../curves/settled-prices.js';
import { pricesOf } from '../curves/unit-price.js';
import { Catalogue } from '../day/catalogue.js';
import { isFile, isFolder } from '../host/folders.js';
import { readIndicators } from '../inputs/day/indicators.js';
import { readSettlements, recordsOf } from '../inputs/day/settlements.js';
import type { Source } from '../inputs/files/source.js';
import { readClosures } from '../inputs/layouts/closures.js';
import { type OptionTypes, REQUIRED_TEXT, TEXT, TEXTS } from '../inputs/option-types.js';
import { dateOption, DEFAULT_OUT, READING_OPTIONS, type ReadingOptions } from '../inputs/options.js';
import type { Reading } from '../inputs/reading.js';
import { implausiblePrice } from '../instruments/plausibility.js';
import { KEPT } from '../store/render-run.js';
import { openRun, type Run } from '../store/run.js';
import { latestRun } from '../store/runs.js';
import { openAll } from './files.js';
import { keptIndicators } from './stored-run.js';

export interface PricesOptions extends ReadingOptions {
  readonly date: string;
  /** The folder of stored runs, where the settlements are found if no path is given; `out` by default. */
  readonly out?: string;
  /** These add to a run's own indicators, and outrank them. */
  readonly indicators?: readonly string[];
  /** By default a run's own. */
  readonly closures?: readonly string[];
}

export const PRICES_OPTIONS: OptionTypes<PricesOptions> = {
  ...READING_OPTIONS,
  date: REQUIRED_TEXT,
  out: TEXT,
  indicators: TEXTS,
  closures: TEXTS,
};

/** Which settlements a command works from. */
export interface WantedPrices {
  /** `prices` are those of the date, and `prior` those of the session before it. */
  readonly flag: 'prices' | 'prior';
  /** Files of settlements or a run's folder. Without it, the latest stored run serves. */
  readonly path: string | undefined;
  /** The command can also work with no settlements at all. */
  readonly isOptional?: boolean;
}

const DATE_FOLDER = /^\d{4}-\d\d-\d\d$/;
const RUN_FOLDER = /^(latest|run-\d+)$/;

/** The run in `<out>/<date>/<run>`, or the latest in `<out>/<date>`. Nothing for any other path. */
async function runAt(path: string): Promise<Run | undefined> {
  if (!(await isFolder(path))) return undefined;
  const folder = RUN_FOLDER.test(basename(resolve(path))) ? resolve(path) : await realpath(path);
  const name = basename(folder);
  const parent = dirname(folder);
  if (DATE_FOLDER.test(name) && (await latestRun(parent, name))) return openRun({ date: name, out: parent });
  if (!(await isFile(join(folder, 'manifest.json')))) return undefined;
  return RUN_FOLDER.test(name) && DATE_FOLDER.test(basename(parent))
    ? openRun({ date: basename(parent), out: dirname(parent), run: name })
    : refuse('this run was moved out of its store; name its settlements.csv, and give --indicators', {
        file: path,
      });
}

async function findRun(
  out: string,
  date: IsoDate,
  { flag, path, isOptional }: WantedPrices,
): Promise<Run | undefined> {
  if (path !== undefined) return runAt(path);
  if (await latestRun(out, date)) return openRun({ date, out });
  return isOptional
    ? undefined
    : refuse(
        `there is no run of ${date} under ${out}; give --${flag} that day's settlements, or check --date and --out`,
      );
}

async function readPrices(
  sources: Source[],
  catalogue: Catalogue,
  reading: Reading,
): Promise<Map<string, Decimal>> {
  const prices = new Map<string, Decimal>();
  for (const record of recordsOf(catalogue.date, await readSettlements(sources, reading), reading.findings)) {
    const maturity = catalogue.find(record.ticker);
    const price = maturity ? pricesOf(record, maturity).settlement : (record.settlement ?? record.priceOrPu);
    const doubt = price && maturity && implausiblePrice(maturity.contract, price);
    if (doubt) reading.findings.problem({ ...record.place, column: 'settlement' }, doubt);
    if (price) prices.set(record.ticker, price);
  }
  return prices;
}

/** The settlements of the date itself, or of the session before it, seen from the date. */
export async function openPrices(
  options: PricesOptions,
  wanted: WantedPrices,
  reading: Reading,
): Promise<SettledPrices> {
  const date = dateOption(options.date);
  const pricesDate = (closures: readonly Closure[]): IsoDate => {
    const { trading } = calendarsOn(date, closures);
    if (!trading.isOpen(date)) refuse(`${date} is not a trading day; the next is ${trading.next(date)}`);
    return wanted.flag === 'prices' ? date : trading.previous(date);
  };
  let closures = await readClosures(await openAll(options.closures, reading), reading);
  const run = await findRun(options.out ?? DEFAULT_OUT, pricesDate(closures), wanted);
  const keptClosures = `${KEPT}/closures.csv`;
  if (!options.closures && run?.has(keptClosures))
    closures = await readClosures(await run.sources(keptClosures), reading);

  const catalogueOn = (day: IsoDate): Catalogue => new Catalogue(day, calendarsOn(day, closures));
  const then = catalogueOn(pricesDate(closures));
  const sources = await (run ? run.sources('settlements.csv') : openAll(wanted.path, reading));
  const prices = await readPrices(sources, then, reading);
  const kept = run && (await keptIndicators(run, reading));
  const indicators = await readIndicators(await openAll(options.indicators, reading), reading, kept);
  return new SettledPrices(catalogueOn(date), prices, indicators, then);
}
