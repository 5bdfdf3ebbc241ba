import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { compareText } from '../base/collections.js';
import { errorCode } from '../base/problems.js';

export async function isFolder(path: string): Promise<boolean> {
  try {
    return (await stat(path)).isDirectory();
  } catch (error) {
    if (['ENOENT', 'ENOTDIR'].includes(errorCode(error) ?? '')) return false;
    throw error;
  }
}

export async function isFile(path: string): Promise<boolean> {
  return (await stat(path).catch(() => undefined))?.isFile() ?? false;
}

/** A folder's files by name, without the hidden ones and those that Excel and Windows leave behind. */
export async function filesIn(folder: string): Promise<string[]> {
  const names = (await readdir(folder)).filter((name) => !/^(\.|~\$|thumbs\.db$|desktop\.ini$)/i.test(name));
  const files: string[] = [];
  for (const name of names.sort(compareText))
    if (!(await isFolder(join(folder, name)))) files.push(join(folder, name));
  return files;
}

/** Files stay as they are; folders become the files in them. */
export async function expandFolders(paths: readonly string[]): Promise<string[]> {
  const expanded = await Promise.all(paths.map(async (path) => ((await isFolder(path)) ? filesIn(path) : [path])));
  return expanded.flat();
}
