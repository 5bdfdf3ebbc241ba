import { randomBytes } from 'node:crypto';
import { mkdir, open, readdir, rename, rm } from 'node:fs/promises';
import { hostname } from 'node:os';
import { dirname, join } from 'node:path';
import { errorCode, refuse } from '../base/problems.js';

export type Files = ReadonlyMap<string, string | Buffer>;

const PREFIX = `.incomplete-${hostname().replace(/\W/g, '_')}-`;

/** A name beside the results that no other process will pick, and that tells whose it is. */
export function scratchPath(out: string): string {
  return join(out, `${PREFIX}${process.pid}-${randomBytes(4).toString('hex')}`);
}

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
}

/** Makes the output folder, and removes what killed runs of this machine left in it. */
async function prepare(out: string): Promise<void> {
  try {
    await mkdir(out, { recursive: true });
  } catch (error) {
    if (['EEXIST', 'ENOTDIR'].includes(errorCode(error) ?? ''))
      refuse('it is a file; give --out a folder', { file: out });
    throw error;
  }
  const abandoned = (await readdir(out)).filter(
    (name) => name.startsWith(PREFIX) && !isAlive(Number.parseInt(name.slice(PREFIX.length))),
  );
  await Promise.all(abandoned.map((name) => rm(join(out, name), { recursive: true, force: true })));
}

/** Flushes a file or a folder's entries to the disk. */
export async function flush(path: string, content?: string | Buffer): Promise<void> {
  const handle = await open(path, content === undefined ? 'r' : 'wx');
  try {
    if (content !== undefined) await handle.writeFile(content);
    await handle.sync();
  } finally {
    await handle.close();
  }
}

/** Writes files into a scratch folder and hands it over to be renamed. On failure nothing is left. */
export async function staged<T>(out: string, files: Files, publish: (folder: string) => Promise<T>): Promise<T> {
  await prepare(out);
  const folder = scratchPath(out);
  try {
    const folders = new Set([folder, ...[...files.keys()].map((name) => dirname(join(folder, name)))]);
    for (const each of folders) await mkdir(each, { recursive: true });
    const writes = await Promise.allSettled(
      [...files].map(([name, content]) => flush(join(folder, name), content)),
    );
    for (const write of writes) if (write.status === 'rejected') throw write.reason;
    await Promise.all([...folders].map((each) => flush(each)));
    return await publish(folder);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

/** Replaces files directly under `out`, each whole or not at all. */
export function replaceFiles(out: string, files: Files): Promise<void> {
  return staged(out, files, async (folder) => {
    for (const name of files.keys()) await rename(join(folder, name), join(out, name));
  });
}
