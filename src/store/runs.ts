import { mkdir, readdir, readFile, rename, symlink } from 'node:fs/promises';
import { join } from 'node:path';
import { errorCode, refuse } from '../base/problems.js';
import { listed } from '../base/wording.js';
import type { IsoDate } from '../calendar/date.js';
import { isFolder } from '../inputs/files/folder.js';
import type { AuditEntry } from '../pricing/audit.js';
import { type Files, flush, scratchPath, staged } from './atomic.js';

export interface StoredRun {
  readonly date: IsoDate;
  /** `run-001` */
  readonly name: string;
  readonly folder: string;
}

const numberOf = (name: string): number => Number(name.slice('run-'.length));
const nameOf = (number: number): string => `run-${`${number}`.padStart(3, '0')}`;

/** A day's runs, oldest first. A folder with such a name is always complete. */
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

/** Two runs may finish together, so each looks again after pointing, until it has pointed at the newest. */
async function pointLatest(out: string, date: IsoDate): Promise<void> {
  for (
    let pointed: string | undefined, newest;
    (newest = (await latestRun(out, date))?.name) && newest !== pointed;
    pointed = newest
  ) {
    const link = scratchPath(out);
    await symlink(newest, link, 'dir');
    await rename(link, join(out, date, 'latest'));
  }
  await flush(join(out, date));
}

/** Stores a run under the next free number. A rename cannot replace a folder that has files, so it needs no lock. */
export function storeRun(out: string, date: IsoDate, files: Files): Promise<StoredRun> {
  return staged(out, files, async (scratch) => {
    await mkdir(join(out, date), { recursive: true });
    for (let number = numberOf((await latestRun(out, date))?.name ?? 'run-0') + 1; ; number++) {
      const run = { date, name: nameOf(number), folder: join(out, date, nameOf(number)) };
      try {
        await rename(scratch, run.folder);
      } catch (error) {
        if (['ENOTEMPTY', 'EEXIST'].includes(errorCode(error) ?? '')) continue;
        throw error;
      }
      await pointLatest(out, date);
      return run;
    }
  });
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
