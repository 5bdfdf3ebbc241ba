import { randomBytes } from 'node:crypto';
import { mkdir, open, readdir, rename, rm } from 'node:fs/promises';
import { hostname } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { errorCode, refuse } from '../base/problems.js';
import { isFolder } from '../host/folders.js';

export type Files = ReadonlyMap<string, string | Buffer>;

export const IS_WINDOWS = process.platform === 'win32';

/** A virus scanner or an indexer holds a new file for a moment, and Windows will not move it meanwhile. */
const PAUSES_MS = [10, 20, 50, 100, 200, 400, 800, 1600];

export function hasCode(error: unknown, ...codes: string[]): boolean {
  return codes.includes(errorCode(error) ?? '');
}

/** What Windows and its shares answer while another program has a file open. */
function isHeld(error: unknown): boolean {
  return hasCode(error, 'EBUSY', 'EPERM', 'EACCES');
}

const PREFIX = `.incomplete-${hostname().replace(/\W/g, '_')}-`;

/** A name beside the results that no other process will pick, and that tells whose it is. */
export function scratchPath(out: string): string {
  return join(out, `${PREFIX}${process.pid}-${randomBytes(4).toString('hex')}`);
}

export function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
}

/** Scratch that cannot be removed now is left for a later run, and fails nothing. */
export async function discard(scratch: string): Promise<void> {
  await rm(scratch, { recursive: true, force: true }).catch(() => {});
}

/** Windows refuses to make the root of a drive or a share, though it is there. */
async function makeFolder(folder: string): Promise<void> {
  if (!(await isFolder(folder))) await mkdir(folder, { recursive: true });
}

/** Makes the output folder, and removes what killed runs of this machine left in it. */
async function prepare(out: string): Promise<void> {
  try {
    await makeFolder(out);
  } catch (error) {
    if (hasCode(error, 'EEXIST', 'ENOTDIR')) refuse('it is a file; give --out a folder', { file: out });
    throw error;
  }
  const abandoned = (await readdir(out)).filter(
    (name) => name.startsWith(PREFIX) && !isAlive(Number.parseInt(name.slice(PREFIX.length))),
  );
  await Promise.all(abandoned.map((name) => discard(join(out, name))));
}

async function synced(path: string, flags: string, content?: string | Buffer): Promise<void> {
  const handle = await open(path, flags);
  try {
    if (content !== undefined) await handle.writeFile(content);
    await handle.sync();
  } finally {
    await handle.close();
  }
}

/** Flushes a folder's entries to the disk. Windows and many shares have no such call, and journal them instead. */
export async function flushFolder(folder: string): Promise<void> {
  try {
    await synced(folder, 'r');
  } catch (error) {
    if (!hasCode(error, 'EPERM', 'EACCES', 'EISDIR', 'EINVAL', 'ENOTSUP', 'ENOSYS', 'EBADF')) throw error;
  }
}

async function patiently<T>(act: () => Promise<T>): Promise<T> {
  for (const ms of PAUSES_MS) {
    try {
      return await act();
    } catch (error) {
      if (!isHeld(error)) throw error;
      await pause(ms);
    }
  }
  return act();
}

/** Puts a file in another's place in one step. */
export async function moveOver(from: string, to: string): Promise<void> {
  try {
    await patiently(() => rename(from, to));
  } catch (error) {
    if (isHeld(error) && error instanceof Error)
      error.message = `${to} cannot be replaced (${errorCode(error)}); close the program that has it open, or check its permissions`;
    throw error;
  }
}

/** Gives a folder a name, unless another has it. A rename cannot replace a folder that has files, so it needs no lock. */
export function claim(folder: string, name: string): Promise<boolean> {
  return patiently(async () => {
    try {
      await rename(folder, name);
      return true;
    } catch (error) {
      // Windows gives one code for a name that is taken and for a folder that is held.
      if (hasCode(error, 'ENOTEMPTY', 'EEXIST') || (isHeld(error) && (await isFolder(name)))) return false;
      throw error;
    }
  });
}

/** Writes files into a scratch folder and hands it over to be renamed. On failure nothing is left. */
export async function staged<T>(out: string, files: Files, publish: (folder: string) => Promise<T>): Promise<T> {
  await prepare(out);
  const folder = scratchPath(out);
  try {
    const folders = new Set([folder, ...[...files.keys()].map((name) => dirname(join(folder, name)))]);
    for (const each of folders) await mkdir(each, { recursive: true });
    const writes = await Promise.allSettled(
      [...files].map(([name, content]) => synced(join(folder, name), 'wx', content)),
    );
    for (const write of writes) if (write.status === 'rejected') throw write.reason;
    await Promise.all([...folders].map(flushFolder));
    return await publish(folder);
  } finally {
    await discard(folder);
  }
}

/** Replaces files directly under `out`, each whole or not at all. */
export function replaceFiles(out: string, files: Files): Promise<void> {
  return staged(out, files, async (folder) => {
    for (const name of files.keys()) await moveOver(join(folder, name), join(out, name));
  });
}

/** Writes one file of the user's choosing, whole or not at all. */
export async function replaceFile(file: string, content: string | Buffer): Promise<void> {
  await makeFolder(dirname(file)).catch((error: unknown) => {
    if (hasCode(error, 'EEXIST', 'ENOTDIR'))
      refuse('a file stands where its folder would be; choose another place', { file });
    throw error;
  });
  await replaceFiles(dirname(file), new Map([[basename(file), content]]));
}

export function unlessAbsent(error: unknown): undefined {
  if (hasCode(error, 'ENOENT', 'ENOTDIR')) return undefined;
  throw error;
}
