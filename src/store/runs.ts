import { mkdir, readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { errorCode, InputError, refuse } from '../base/problems.js';
import { listed } from '../base/wording.js';
import type { IsoDate } from '../calendar/date.js';
import { isFolder } from '../host/folders.js';
import type { AuditEntry } from '../pricing/audit.js';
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

export async function readStored(run: StoredRun, name: string): Promise<Buffer> {
  const file = join(run.folder, name);
  try {
    return await readFile(file);
  } catch (error) {
    if (errorCode(error) === 'ENOENT')
      refuse('it is missing from the run; restore the run folder from a backup', { file });
    throw error;
  }
}

export function parseStored(text: string, file: string, line?: number): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return refuse('it is not valid JSON; restore the run folder from a backup', { file, line });
  }
}

export async function readAudit(run: StoredRun): Promise<AuditEntry[]> {
  const lines = (await readStored(run, 'audit.jsonl')).toString().trimEnd().split('\n');
  return lines.map((line, i) => parseStored(line, join(run.folder, 'audit.jsonl'), i + 1) as AuditEntry);
}

/** Nothing for a damaged run, which must not stop a new one. */
export async function auditIfReadable(run: StoredRun): Promise<AuditEntry[] | undefined> {
  try {
    return await readAudit(run);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
