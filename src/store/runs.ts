import { mkdir, readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { refuse } from '../base/problems.js';
import { listed } from '../base/wording.js';
import type { IsoDate } from '../calendar/date.js';
import { isFolder } from '../host/folders.js';
import { claim, type Files, flushFolder, staged } from './atomic.js';
import { isShown, requireReplaceable, showAsLatest } from './latest.js';

export interface StoredRun {
  readonly date: IsoDate;
  /** `run-001` */
  readonly name: string;
  readonly folder: string;
}

const numberOf = (name: string): number => Number(name.slice('run-'.length));
const nameOf = (number: number): string => `run-${`${number}`.padStart(3, '0')}`;

/** A day's runs, oldest first. A folder with such a name is always complete, and the highest number is the latest. */
export async function runsOf(out: string, date: IsoDate): Promise<StoredRun[]> {
  const day = join(out, date);
  const names = (await isFolder(day)) ? (await readdir(day)).filter((name) => /^run-\d+$/.test(name)) : [];
  return names.sort((a, b) => numberOf(a) - numberOf(b)).map((name) => ({ date, name, folder: join(day, name) }));
}

/** The names that a day's runs skip. */
export function missingRuns(runs: readonly StoredRun[]): string[] {
  const numbers = new Set(runs.map(({ name }) => numberOf(name)));
  return Array.from({ length: Math.min(Math.max(0, ...numbers), 9999) }, (_, i) => i + 1)
    .filter((number) => !numbers.has(number))
    .map(nameOf);
}

/** The days that have a run, oldest first. */
export async function storedDates(out: string): Promise<IsoDate[]> {
  const names = (await isFolder(out)) ? (await readdir(out)).filter((name) => /^\d{4}-\d\d-\d\d$/.test(name)) : [];
  const runs = await Promise.all(names.sort().map((date) => runsOf(out, date)));
  return runs.flatMap(([first]) => first?.date ?? []);
}

export async function latestRun(out: string, date: IsoDate): Promise<StoredRun | undefined> {
  return (await runsOf(out, date)).at(-1);
}

/** By name (`run-002`) or number; the latest if none is named. */
export async function requireRun(out: string, date: IsoDate, wanted = 'latest'): Promise<StoredRun> {
  const runs = await runsOf(out, date);
  if (runs.length === 0)
    refuse(`there is no run of ${date} under ${out}; check --date and --out, or run the day first`);
  const run =
    wanted === 'latest'
      ? runs.at(-1)
      : runs.find(({ name }) => name === wanted || numberOf(name) === Number(wanted));
  return (
    run ??
    refuse(
      `${date} has no run ${wanted}; it has ${listed(
        runs.map(({ name }) => name),
        20,
      )}`,
    )
  );
}

async function foldersOf(out: string, date: IsoDate): Promise<string[]> {
  return (await runsOf(out, date)).map(({ folder }) => folder);
}

/**
 * Brings a day's `latest` up to its newest run, and says whether it was behind; if not, nothing is written.
 * Two runs may finish together, so each looks again until it has shown the newest.
 */
export async function mendLatest(out: string, date: IsoDate): Promise<boolean> {
  for (let shown: string | undefined; ;) {
    const folders = await foldersOf(out, date);
    const newest = folders.pop();
    if (!newest || newest === shown || (!shown && (await isShown(newest)))) return shown !== undefined;
    await showAsLatest(newest, folders);
    shown = newest;
  }
}

export async function isLatestBehind(out: string, date: IsoDate): Promise<boolean> {
  const newest = await latestRun(out, date);
  return newest !== undefined && !(await isShown(newest.folder));
}

async function store<T>(
  out: string,
  date: IsoDate,
  files: Files,
  name: (take: (number: number) => Promise<StoredRun | undefined>) => Promise<T>,
): Promise<T> {
  await requireReplaceable(join(out, date), files, () => foldersOf(out, date));
  return staged(out, files, async (scratch) => {
    await mkdir(join(out, date), { recursive: true });
    return name(async (number) => {
      const run = { date, name: nameOf(number), folder: join(out, date, nameOf(number)) };
      if (!(await claim(scratch, run.folder))) return undefined;
      await flushFolder(join(out, date));
      await mendLatest(out, date).catch((error: unknown) => {
        if (error instanceof Error)
          error.message = `${run.folder} is stored, but latest is behind it: ${error.message}`;
        throw error;
      });
      return run;
    });
  });
}

const numberAfter = (run: StoredRun | undefined): number => (run ? numberOf(run.name) : 0) + 1;

/** Stores a run under the next free number. */
export function storeRun(out: string, date: IsoDate, files: Files): Promise<StoredRun> {
  return store(out, date, files, async (take) => {
    for (let number = numberAfter(await latestRun(out, date)); ; number++) {
      const run = await take(number);
      if (run) return run;
    }
  });
}

/** Stores a run that builds on `base`, the day's latest. If another came first, it stores and gives nothing. */
export function storeRunAfter(
  base: StoredRun | undefined,
  out: string,
  date: IsoDate,
  files: Files,
): Promise<StoredRun | undefined> {
  return store(out, date, files, (take) => take(numberAfter(base)));
}
