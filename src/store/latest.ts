// `<out>/<date>/latest` is for people and scripts; the program itself goes by the runs' numbers. It is a link to the
// newest run, or a copy of it: on Windows, on a disk without links, and wherever it is a real folder already.
import type { Stats } from 'node:fs';
import { lstat, mkdir, open, readdir, readFile, readlink, rm, rmdir, symlink, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { refuse } from '../base/problems.js';
import {
  claim,
  discard,
  type Files,
  flushFolder,
  hasCode,
  IS_WINDOWS,
  moveOver,
  scratchPath,
  staged,
  unlessAbsent,
} from './atomic.js';

const LATEST = 'latest';
/** A copy is replaced file by file, these first and last, so that with both in place it is whole. */
const FIRST = 'settlements.csv';
const LAST = 'manifest.json';

const latestBeside = (run: string): string => join(dirname(run), LATEST);
const outOf = (run: string): string => dirname(dirname(run));

const entryAt = (path: string): Promise<Stats | undefined> => lstat(path).catch(unlessAbsent);

/** A folder's files at any depth, by their paths within it, without the hidden ones. */
async function namesIn(folder: string): Promise<string[]> {
  const names: string[] = [];
  for (const entry of await readdir(folder, { withFileTypes: true })) {
    if (entry.name.startsWith('.')) continue;
    if (!entry.isDirectory()) names.push(entry.name);
    else names.push(...(await namesIn(join(folder, entry.name))).map((name) => join(entry.name, name)));
  }
  return names;
}

/** Whether `latest` shows the run in this folder. */
export async function isShown(run: string): Promise<boolean> {
  const latest = latestBeside(run);
  if ((await entryAt(latest))?.isSymbolicLink()) return (await readlink(latest)) === basename(run);
  for (const name of [FIRST, LAST]) {
    const [own, copy] = await Promise.all(
      [run, latest].map((each) => readFile(join(each, name)).catch(unlessAbsent)),
    );
    if (own && !copy?.equals(own)) return false;
  }
  return true;
}

/** Excel shares an open file with readers only. */
async function isLocked(file: string): Promise<boolean> {
  try {
    await (await open(file, 'r+')).close();
    return false;
  } catch (error) {
    return hasCode(error, 'EBUSY');
  }
}

/** False where the disk has no links, whichever of many codes it says that with. */
async function link(run: string): Promise<boolean> {
  const scratch = scratchPath(outOf(run));
  try {
    await symlink(basename(run), scratch, 'dir');
  } catch {
    return false;
  }
  try {
    await moveOver(scratch, latestBeside(run));
    return true;
  } finally {
    await discard(scratch);
  }
}

/** A share shows a link on its server as a folder, and writing into that would change an earlier run. */
async function leadsInto(latest: string, runs: readonly string[]): Promise<boolean> {
  const probe = basename(scratchPath(latest));
  await writeFile(join(latest, probe), '');
  const seen = await Promise.all(runs.map((run) => entryAt(join(run, probe))));
  await rm(join(latest, probe), { force: true });
  return seen.some(Boolean);
}

/** Removes a `latest` that is a link, or the small file that some backups make of one. */
async function unlinkLatest(latest: string, runs: readonly string[]): Promise<void> {
  const entry = await entryAt(latest);
  if (entry && !entry.isDirectory()) await rm(latest, { force: true });
  else if (entry && (await leadsInto(latest, runs))) await rmdir(latest);
}

async function copy(run: string, earlier: readonly string[]): Promise<void> {
  const latest = latestBeside(run);
  const names = await namesIn(run);
  const files = new Map<string, Buffer>();
  for (const name of names) files.set(name, await readFile(join(run, name)));
  await staged(outOf(run), files, async (scratch) => {
    await unlinkLatest(latest, [...earlier, run]);
    if (await claim(scratch, latest)) return;
    // Swapping the folder would leave a moment without prices, and Windows forbids it while someone is inside.
    const replace = async (name: string): Promise<void> => {
      if (!files.has(name)) return;
      await mkdir(dirname(join(latest, name)), { recursive: true });
      await moveOver(join(scratch, name), join(latest, name));
    };
    for (const name of [FIRST, ...names.filter((each) => each !== FIRST && each !== LAST)]) await replace(name);
    for (const name of new Set((await Promise.all(earlier.map(namesIn))).flat()))
      if (!files.has(name)) await rm(join(latest, name), { force: true });
    await replace(LAST);
    await flushFolder(latest);
  });
}

/** Makes `latest` show a run. Of what a copy held before, only the files of earlier runs are removed. */
export async function showAsLatest(run: string, earlier: readonly string[]): Promise<void> {
  // Windows keeps links for administrators, and cannot replace one in a single step.
  const staysCopy = IS_WINDOWS || (await entryAt(latestBeside(run)))?.isDirectory();
  if (staysCopy || !(await link(run))) await copy(run, earlier);
  await flushFolder(dirname(run));
}

/** Refuses a new run of a day whose `latest` could not follow it, since that would go on showing old prices. */
export async function requireReplaceable(
  day: string,
  files: Files,
  runsNow: () => Promise<string[]>,
): Promise<void> {
  const file = join(day, LATEST);
  if (!(await entryAt(file))?.isDirectory()) return;
  const runs = await runsNow();
  const newest = runs.at(-1);
  if (!newest && (await entryAt(join(file, LAST))))
    refuse('it is all that is left of this day, and a new run would replace it; rename it to run-001', { file });
  if (newest && (await leadsInto(file, runs))) {
    await copy(newest, runs).catch((error: unknown) => {
      if (!hasCode(error, 'ENOTEMPTY')) throw error;
      refuse('it is a link that cannot be replaced from here; remove it on the machine that has the disk', {
        file,
      });
    });
  }
  for (const held of [...files.keys()].map((name) => join(file, name))) {
    if (await isLocked(held))
      refuse('another program has it open, so latest would keep the old prices; close it and try again', {
        file: held,
      });
  }
}
