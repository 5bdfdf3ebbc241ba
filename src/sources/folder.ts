import { basename, join, resolve } from 'node:path';
import { refuse } from '../base/problems.js';
import { calendarsOn, type Closure } from '../calendar/calendars.js';
import type { IsoDate } from '../calendar/date.js';
import type { Acceptance } from '../day/acceptance.js';
import type { Day } from '../day/day.js';
import { type DayFiles, findDayFiles } from '../inputs/day/files.js';
import { type DayRequest, loadDay, type LoadedDay } from '../assembly/load-day.js';
import type { InputPaths } from '../inputs/day/names.js';
import { isFolder } from '../host/folders.js';
import { readAccepted } from '../inputs/layouts/accepted.js';
import { readClosures } from '../inputs/layouts/closures.js';
import type { Reading } from '../inputs/reading.js';
import { parseDate } from '../inputs/table/moments.js';
import { KEPT } from '../store/kept-inputs.js';
import { type Manifest, readManifest } from '../store/manifest.js';
import { latestRun, type StoredRun } from '../store/runs.js';
import { storedDates } from '../store/stored-dates.js';
import { contractOption, dateOption, DEFAULT_OUT, type ReadingOptions } from '../inputs/options.js';
import { handedOn, keptIndicators, type PriorOrigin, runLabel } from './stored-run.js';

export interface DayOptions extends ReadingOptions {
  /** The folder with the day's files. */
  readonly folder: string;
  /** The trade date; the folder's name by default. */
  readonly date?: string;
  /** An annex, or a folder of them. */
  readonly params?: string;
  /** The folder of results; `out` by default. */
  readonly out?: string;
  /** These contracts, and those they depend on. */
  readonly only?: readonly string[];
  /** Turns warnings into an `InputError`. */
  readonly strict?: boolean;
  readonly inputs?: InputPaths;
}

export interface OpenedDay extends LoadedDay {
  readonly files: DayFiles;
  readonly only?: readonly string[];
  readonly prior?: PriorOrigin;
  readonly accepted: readonly Acceptance[];
}

export async function dateOfDay({ folder, date }: DayOptions): Promise<IsoDate> {
  if (!(await isFolder(folder)))
    refuse("it is not a folder; name the folder that holds the day's files", { file: folder });
  return dateOption(
    date ??
      parseDate(basename(resolve(folder))) ??
      refuse("the folder's name is not a date; pass --date YYYY-MM-DD", { file: folder }),
  );
}

function contractsOf(only: readonly string[], { catalogue, maturities }: Day): string[] {
  return only.map((written) => {
    const code = contractOption(written, catalogue);
    return maturities.some(({ contract }) => contract.code === code)
      ? code
      : refuse(`--only ${code} has no open maturity; supply its prior or list it in instruments`);
  });
}

type FilesRequest = Omit<DayRequest, 'closures'> &
  Pick<OpenedDay, 'only' | 'prior'> & { readonly closures?: readonly Closure[] };

/** Reads and checks a day's files, wherever they were found. */
export async function openFiles({ only, prior, ...request }: FilesRequest, reading: Reading): Promise<OpenedDay> {
  const { files } = request;
  const closures = request.closures ?? (await readClosures(files.get('closures') ?? [], reading));
  const accepted = await readAccepted(files.get('accepted') ?? [], reading);
  const loaded = await loadDay({ ...request, closures }, reading);
  return { ...loaded, files, prior, accepted, only: only && contractsOf(only, loaded.day) };
}

/** Without a prior, every maturity that has no price of its own would drop out. That is allowed on a first night only. */
async function reportNoPrior(out: string, yesterday: IsoDate, { findings }: Reading): Promise<void> {
  const last = (await storedDates(out)).findLast((date) => date < yesterday);
  if (last === undefined)
    return findings.warn(
      'no-prior',
      `there is no prior, and no stored run of ${yesterday}; supply prior, or run that day first`,
    );
  findings.problem(
    { file: out },
    `the last run before this day is of ${last}, and there is none of ${yesterday}; run the days up to ${yesterday} first, or pass its settlements with --prior`,
  );
}

export function warnIfPartial({ folder }: StoredRun, { only }: Manifest, { findings }: Reading): void {
  if (only)
    findings.warn(
      'partial-prior',
      `the prior is ${folder}, which was run with --only ${only.join()}; run that day whole, or pass --prior`,
    );
}

/** A day folder's inputs, with what they lack taken from the previous day's run. Nothing if B3 held no session. */
export async function openDay(
  { folder, inputs = {}, out = DEFAULT_OUT, params, only }: DayOptions,
  date: IsoDate,
  reading: Reading,
  onFound?: (files: DayFiles) => void,
): Promise<OpenedDay | undefined> {
  const files = new Map(await findDayFiles(folder, inputs, reading));
  const before = reading.findings.problems.length;
  const closures = await readClosures(files.get('closures') ?? [], reading);
  const { trading } = calendarsOn(date, closures);
  if (!trading.isOpen(date) && reading.findings.problems.length === before) return undefined;

  if (files.size === 0) reading.findings.warn('empty-file', `${folder} has no input; check the job that fills it`);
  const run = files.has('prior') ? undefined : await latestRun(out, trading.previous(date));
  const manifest = run && (await readManifest(run));
  if (run && manifest) files.set('prior', await handedOn(run, manifest, 'settlements.csv'));
  if (run && manifest && !only) warnIfPartial(run, manifest, reading);
  if (!files.has('prior')) await reportNoPrior(out, trading.previous(date), reading);
  onFound?.(files);
  const history = run && manifest && (await keptIndicators(run, manifest, reading));
  const prior = run && { run: runLabel(run), nameFor: () => `our run ${runLabel(run)}` };
  return openFiles({ date, files, closures, params, history, only, prior }, reading);
}

/** A stored run's own copy of its inputs. */
export async function openKeptDay({ folder, date }: StoredRun, reading: Reading): Promise<Day> {
  return (await openFiles({ date, files: await findDayFiles(join(folder, KEPT), {}, reading) }, reading)).day;
}
