import { basename, join, resolve } from 'node:path';
import { refuse } from '../base/problems.js';
import { didYouMean } from '../base/wording.js';
import { calendarsOn } from '../calendar/calendars.js';
import type { IsoDate } from '../calendar/date.js';
import type { Day } from '../day/day.js';
import type { Indicators } from '../day/indicators.js';
import { type DayFiles, findDayFiles } from '../inputs/day/files.js';
import { readIndicators } from '../inputs/day/indicators.js';
import { loadDay, type LoadedDay } from '../inputs/day/load.js';
import type { InputPaths } from '../inputs/day/names.js';
import { isFolder } from '../inputs/files/folder.js';
import { sha256 } from '../inputs/files/hash.js';
import { openSources, type Source } from '../inputs/files/source.js';
import { readClosures } from '../inputs/layouts/closures.js';
import type { Reading } from '../inputs/reading.js';
import { parseDate } from '../inputs/table/moments.js';
import { KEPT } from '../store/kept-inputs.js';
import { type Manifest, readManifest } from '../store/manifest.js';
import { latestRun, readStored, type StoredRun } from '../store/runs.js';
import { dateOption, DEFAULT_OUT, type ReadingOptions } from './common.js';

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
  readonly only?: string[];
  /** The stored run that stands in for an absent prior. */
  readonly priorRun?: StoredRun;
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
    const code = written.trim().toUpperCase();
    if (!catalogue.contract(code))
      refuse(
        `--only ${code} is not a contract with a rule${didYouMean(code, catalogue.codes)}; write codes such as DI1,DOL`,
      );
    return maturities.some(({ contract }) => contract.code === code)
      ? code
      : refuse(`--only ${code} has no open maturity; supply its prior or list it in instruments`);
  });
}

/** A file of yesterday's run. One that was edited would move today's prices with no trace. */
async function handedOn(run: StoredRun, { outputs }: Manifest, name: string): Promise<Source[]> {
  const file = join(run.folder, name);
  if (sha256(await readStored(run, name)) !== outputs[name])
    refuse(`it was changed after the run; restore it, or run ${run.date} again with the change as an override`, {
      file,
    });
  return openSources(file);
}

/** Yesterday's run also hands on its indicators, so that each night's file needs only the new ones. */
async function historyOf(run: StoredRun, manifest: Manifest, reading: Reading): Promise<Indicators | undefined> {
  const name = `${KEPT}/indicators.csv`;
  return manifest.outputs[name] ? readIndicators(await handedOn(run, manifest, name), reading) : undefined;
}

/** A day folder's inputs, with what they lack taken from the previous day's run. Nothing if B3 held no session. */
export async function openDay(
  options: DayOptions,
  date: IsoDate,
  reading: Reading,
  onFound?: (files: DayFiles) => void,
): Promise<OpenedDay | undefined> {
  const files = new Map(await findDayFiles(options.folder, options.inputs ?? {}, reading));
  const before = reading.findings.problems.length;
  const closures = await readClosures(files.get('closures') ?? [], reading);
  const { trading } = calendarsOn(date, closures);
  if (!trading.isOpen(date) && reading.findings.problems.length === before) return undefined;

  if (files.size === 0)
    reading.findings.warn('empty-file', `${options.folder} has no input; check the job that fills it`);
  const priorRun = files.has('prior')
    ? undefined
    : await latestRun(options.out ?? DEFAULT_OUT, trading.previous(date));
  const manifest = priorRun && (await readManifest(priorRun));
  if (priorRun && manifest) files.set('prior', await handedOn(priorRun, manifest, 'settlements.csv'));
  if (manifest?.only && !options.only) {
    reading.findings.warn(
      'partial-prior',
      `the prior is ${priorRun?.folder}, which was run with --only ${manifest.only.join()}; run that day whole, or pass --prior`,
    );
  }
  if (!files.has('prior'))
    reading.findings.warn(
      'no-prior',
      `there is no prior, and no stored run of ${trading.previous(date)}; supply prior, or run that day first`,
    );
  onFound?.(files);
  const history = priorRun && manifest && (await historyOf(priorRun, manifest, reading));
  const loaded = await loadDay({ date, files, closures, params: options.params, history }, reading);
  return { ...loaded, files, priorRun, only: options.only && contractsOf(options.only, loaded.day) };
}

/** A stored run's own copy of its inputs. */
export async function openKeptDay({ folder, date }: StoredRun, reading: Reading): Promise<Day> {
  const files = await findDayFiles(join(folder, KEPT), {}, reading);
  return (
    await loadDay({ date, files, closures: await readClosures(files.get('closures') ?? [], reading) }, reading)
  ).day;
}
