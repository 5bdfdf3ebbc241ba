import { open, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { errorCode, refuse } from '../base/problems.js';
import { expandFolders } from '../host/folders.js';
import { PlainFile } from '../host/plain-file.js';
import { type Source, unwrapped } from '../inputs/files/source.js';
import type { Reading } from '../inputs/reading.js';

const UNREADABLE: Readonly<Record<string, string>> = {
  ENOENT: 'no such file; check the path',
  ENOTDIR: 'no such file; check the path',
  EACCES: 'it cannot be read; check its permissions',
};

async function plainFileAt(path: string): Promise<PlainFile> {
  try {
    const status = await stat(path);
    if (!status.isFile())
      refuse(`it is ${status.isDirectory() ? 'a folder' : 'not a regular file'}; name a file`, { file: path });
    await (await open(path)).close();
    return new PlainFile(path, status.size);
  } catch (error) {
    const message = UNREADABLE[errorCode(error) ?? ''];
    if (message) refuse(message, { file: path });
    throw error;
  }
}

/** The files inside a path: itself, or the content of a gzip or zip. */
export async function openSources(path: string): Promise<Source[]> {
  const plain = await plainFileAt(path);
  return unwrapped({ name: path, base: basename(path), path, plain, chunks: () => plain.range() });
}

/** The files named, and those in the folders named. */
export async function openAll(
  paths: string | readonly string[] | undefined,
  { findings }: Reading,
): Promise<Source[]> {
  const sources: Source[] = [];
  await findings.each(await expandFolders([paths ?? []].flat()), async (path) =>
    sources.push(...(await openSources(path))),
  );
  return sources;
}
