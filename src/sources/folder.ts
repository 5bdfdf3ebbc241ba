import { basename, dirname, join, resolve } from 'node:path';
import {
  BACKUP,
  type Classified,
  classify,
  isIgnored,
  isOfABook,
  roleByName,
  UNFINISHED,
  withLayout,
} from '../assembly/classify.js';
import { type Role, ROLES } from '../assembly/inputs.js';
import type { DayFiles, DaySources, EarlierDays } from '../assembly/sources.js';
import { ensure } from '../base/collections.js';
import { refuse, unlessRefused } from '../base/problems.js';
import { didYouMean } from '../base/wording.js';
import type { IsoDate } from '../calendar/date.js';
import { PARTLY_KEPT } from '../day/coverage.js';
import { filesIn, isFile, isFolder } from '../host/folders.js';
import { INPUT_NAMES, type InputName } from '../inputs/day/names.js';
import type { Source } from '../inputs/files/source.js';
import { coverageFile, coveredBy } from '../inputs/layouts/coverage.js';
import { readMappings } from '../inputs/mapping/read.js';
import {
  allOfType,
  checkOptions,
  OBJECT,
  oneOf,
  type OptionTypes,
  REQUIRED_TEXT,
  SWITCH,
  TEXT,
  TEXTS,
} from '../inputs/option-types.js';
import { dateOption, DEFAULT_OUT, READING_OPTIONS, type ReadingOptions } from '../inputs/options.js';
import type { Reading } from '../inputs/reading.js';
import { parseDate } from '../inputs/table/moments.js';
import { KEPT } from '../store/render-run.js';
import { readLatestRun, readRun, Run } from '../store/run.js';
import { storedDates } from '../store/runs.js';
import { annexSources } from './annexes.js';
import { openAll, openSources } from './files.js';
import { keptIndicators, settlementsAsPrior, storedSources, warnIfPartial } from './stored-run.js';

/** Files that replace a day folder's own. */
export type InputPaths = { readonly [name in InputName]?: readonly string[] };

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
  /** As in the desk file: the run keeps the decisions that were approved, and refuses any other. */
  readonly approval?: 'required';
  /** A file that describes the desk's own layouts. It replaces the folder's `layouts.yaml`. */
  readonly layouts?: string;
}

export const DAY_OPTIONS: OptionTypes<DayOptions> = {
  ...READING_OPTIONS,
  folder: REQUIRED_TEXT,
  date: TEXT,
  params: TEXT,
  out: TEXT,
  only: TEXTS,
  strict: SWITCH,
  inputs: OBJECT,
  layouts: TEXT,
  approval: oneOf('required'),
};
const INPUT_PATHS = allOfType(INPUT_NAMES, TEXTS);

/** A stored run's copy is only part of a day, and the file beside it says which part. */
async function withCoverage(name: InputName, path: string): Promise<Source[]> {
  const input = PARTLY_KEPT.find((each) => each === name && basename(path).startsWith(`${name}.csv`));
  const coverage = input && join(dirname(path), coverageFile(input));
  return [
    ...(await openSources(path)),
    ...(coverage && (await isFile(coverage)) ? await openSources(coverage) : []),
  ];
}

/** A header alone is not enough here: `old_trades.csv` beside `trades.csv` is no second file of trades. */
function whyIgnored(source: Source, found: Classified | undefined): string {
  if (found)
    return `${source.name} is not recognised and is ignored; its columns look like ${found.role}; to have it read, start its name with the name of its input`;
  const hint = didYouMean(source.base.split(/[^a-z]/i)[0] ?? '', ROLES);
  return `${source.name} is not recognised${hint} and is ignored; an input's name starts with ${ROLES.join(', ')}`;
}

/** What each file of a day is for. An input named by its own flag replaces the folder's. The files of no input go into `ignored`. */
export async function findDayFiles(
  folder: string,
  flags: InputPaths & { readonly layouts?: string },
  reading: Reading,
  ignored: Source[] = [],
): Promise<DayFiles> {
  const { findings } = reading;
  const paths = await filesIn(folder);
  const layouts = await openAll(
    flags.layouts ?? paths.filter((path) => roleByName(basename(path)) === 'layouts'),
    reading,
  );
  const mappings = await readMappings(layouts, reading);
  // Read without its layout, a file would be blamed for the layout's mistake.
  findings.throwIfProblems();
  const files = new Map<Role, Source[]>(layouts.length > 0 ? [['layouts', layouts]] : []);
  const isFlagged = (role: string | undefined): boolean =>
    role === 'layouts' || (flags[role as InputName]?.length ?? 0) > 0;
  const flagged = new Set<string>();
  for (const name of INPUT_NAMES) {
    await findings.each(flags[name] ?? [], async (path) => {
      flagged.add(basename(path));
      const own = mappings.filter(({ input }) => input === name);
      const sources = (await withCoverage(name, path)).map((source) => withLayout(source, own));
      ensure(files, name, () => []).push(...sources);
    });
  }
  await findings.each(paths, async (path) => {
    const name = basename(path);
    if (isIgnored(name) || isFlagged(roleByName(name))) return;
    if (BACKUP.test(name) || UNFINISHED.test(name))
      return findings.warn(
        'unknown-file',
        `${path} looks like a backup or an unfinished download, and is ignored; remove it or rename it`,
      );
    for (const source of (await openSources(path)).map((each) => withLayout(each, mappings))) {
      if (isOfABook(source)) continue;
      const found = await classify(source);
      if (found && found.by !== 'header') {
        if (!isFlagged(found.role)) ensure(files, found.role, () => []).push(source);
      } else if (!flagged.has(name)) {
        findings.warn('unknown-file', whyIgnored(source, found));
        ignored.push(source);
      }
    }
  });
  return files;
}

/** Without a prior, every maturity that has no price of its own would drop out. That is allowed on a first night only. */
async function fromStore(
  out: string,
  yesterday: IsoDate,
  isWhole: boolean,
  reading: Reading,
): Promise<EarlierDays> {
  const run = await readLatestRun(out, yesterday);
  if (run && isWhole) warnIfPartial(run, reading);
  if (run) return { priors: [settlementsAsPrior(run)], indicators: await keptIndicators(run, reading) };
  const last = (await storedDates(out)).findLast((date) => date < yesterday);
  if (last !== undefined)
    reading.findings.problem(
      { file: out },
      `the last run before this day is of ${last}, and there is none of ${yesterday}; run the days up to ${yesterday} first, or pass its settlements with --prior`,
    );
  return { priors: [] };
}

/** The `inputs` folder of an older run does not say what it covers, but its run can tell. */
async function withOlderCoverage(files: DayFiles, folder: string, flags: InputPaths): Promise<DayFiles> {
  const stored = { date: '', name: '', folder: dirname(resolve(folder)) };
  const isOlder =
    basename(resolve(folder)) === KEPT && ![...files.values()].flat().some(({ base }) => coveredBy(base));
  const run = isOlder ? await unlessRefused(readRun(stored)) : undefined;
  const kept =
    run && (await unlessRefused(storedSources(new Run({ ...stored, date: run.manifest.date }, run.manifest))));
  const coverageOf = (role: Role): Source[] =>
    flags[role as InputName] ? [] : (kept?.files.get(role)?.filter(({ base }) => coveredBy(base)) ?? []);
  return new Map([...files].map(([role, sources]) => [role, [...sources, ...coverageOf(role)]]));
}

export interface FolderSources extends DaySources {
  /** The files that are no input. */
  readonly ignored: readonly Source[];
}

/** A day folder. Without a prior of its own, it takes that and the earlier indicators from the previous day's run. */
export async function folderSources(options: DayOptions, reading: Reading): Promise<FolderSources> {
  const ignored: Source[] = [];
  const { folder, inputs = {}, out = DEFAULT_OUT, only } = options;
  checkOptions<InputPaths>(inputs, INPUT_PATHS);
  if (!(await isFolder(folder)))
    refuse("it is not a folder; name the folder that holds the day's files", { file: folder });
  const date = dateOption(
    options.date ??
      parseDate(basename(resolve(folder))) ??
      refuse("the folder's name is not a date; pass --date YYYY-MM-DD", { file: folder }),
  );
  const files = await withOlderCoverage(
    await findDayFiles(folder, { ...inputs, layouts: options.layouts }, reading, ignored),
    folder,
    inputs,
  );
  if (files.size === 0) reading.findings.warn('empty-file', `${folder} has no input; check the job that fills it`);
  const earlierDays: DaySources['earlierDays'] = files.has('prior')
    ? undefined
    : (yesterday, own) => fromStore(out, yesterday, !only, own);
  return { date, files, ignored, only, earlierDays, ...annexSources(options.params) };
}
