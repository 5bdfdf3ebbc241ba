import { readdir, realpath, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { isIgnored } from '../../assembly/classify.js';
import { compareText } from '../../base/collections.js';
import { isFolder } from '../../host/folders.js';

export interface InboxFile {
  readonly path: string;
  /** From the inbox down, with forward slashes. */
  readonly key: string;
  readonly size: number;
  readonly modified: number;
  /** Changes whenever the file does. */
  readonly stamp: string;
}

/** Nothing for a file that has gone, as a download does when it is renamed. */
export async function fileAt(path: string, key: string): Promise<InboxFile | undefined> {
  const status = await stat(path).catch(() => undefined);
  if (!status?.isFile()) return undefined;
  const { size, mtimeMs: modified, ctimeMs } = status;
  return { path, key, size, modified, stamp: `${size} ${modified} ${ctimeMs}` };
}

/** Every file of an inbox, at any depth, but for those under the folders excepted. */
export async function walkInbox(inbox: string, except: readonly string[]): Promise<InboxFile[]> {
  const real = (path: string): Promise<string> => realpath(path).catch(() => path);
  const entered = new Set(await Promise.all(except.map(real)));
  const walk = async (folder: string, above: string): Promise<InboxFile[]> => {
    const names = (await readdir(folder)).filter((name) => !isIgnored(name)).sort(compareText);
    const files = await Promise.all(names.map((name) => fileAt(join(folder, name), above + name)));
    const inner: InboxFile[][] = [];
    for (const name of names.filter((_, i) => !files[i])) {
      const path = await real(join(folder, name));
      if (entered.has(path) || !(await isFolder(path))) continue;
      entered.add(path);
      inner.push(await walk(join(folder, name), `${above}${name}/`));
    }
    return [...files.filter((file) => file !== undefined), ...inner.flat()];
  };
  entered.add(await real(inbox));
  return walk(inbox, '');
}
