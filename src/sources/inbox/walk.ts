// Every night looks at every file of years of downloads, and the synchronous calls are several times quicker.
import { readdirSync, realpathSync, type Stats, statSync } from 'node:fs';
import { join, sep } from 'node:path';
import { isIgnored } from '../../assembly/classify.js';
import { compareText } from '../../base/collections.js';
import { errorCode } from '../../base/problems.js';

export interface InboxFile {
  readonly path: string;
  /** From the inbox down, with forward slashes. */
  readonly key: string;
  readonly size: number;
  readonly modified: number;
  /** Its owner. */
  readonly uid: number;
  /** Changes whenever the file does. */
  readonly stamp: string;
}

export interface Walked {
  readonly files: readonly InboxFile[];
  /** By key, as are the unreadable ones. */
  readonly folders: ReadonlySet<string>;
  readonly unreadable: readonly Pick<InboxFile, 'path' | 'key'>[];
}

/** Nothing for a file that has gone, as a download does when it is renamed. */
function statusAt(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return path;
  }
}

const stampOf = ({ size, mtimeMs, ctimeMs }: Stats): string => `${size} ${mtimeMs} ${ctimeMs}`;

export function isUnchanged({ path, stamp }: InboxFile): boolean {
  const status = statusAt(path);
  return status !== undefined && stampOf(status) === stamp;
}

/** Every file of an inbox, at any depth, but for those under the folders excepted. */
export function walkInbox(inbox: string, except: readonly string[]): Walked {
  const entered = new Set([inbox, ...except].map(realPath));
  const files: InboxFile[] = [];
  const folders = new Set<string>();
  const unreadable: Pick<InboxFile, 'path' | 'key'>[] = [];
  const walk = (folder: string, realFolder: string, above: string): void => {
    const start = join(folder, sep);
    const entries = readdirSync(folder, { withFileTypes: true }).filter(({ name }) => !isIgnored(name));
    for (const entry of entries.sort((a, b) => compareText(a.name, b.name))) {
      const { name } = entry;
      const path = start === `.${sep}` ? name : start + name;
      const key = above + name;
      const status = entry.isDirectory() ? undefined : statusAt(path);
      if (status?.isFile())
        files.push({
          path,
          key,
          size: status.size,
          modified: status.mtimeMs,
          uid: status.uid,
          stamp: stampOf(status),
        });
      if (!(status ?? entry).isDirectory()) continue;
      const real = entry.isDirectory() ? join(realFolder, name) : realPath(path);
      if (entered.has(real)) continue;
      entered.add(real);
      folders.add(key);
      try {
        walk(path, real, `${key}/`);
      } catch (error) {
        if (errorCode(error) === undefined) throw error;
        unreadable.push({ path, key });
      }
    }
  };
  walk(inbox, realPath(inbox), '');
  return { files, folders, unreadable };
}
