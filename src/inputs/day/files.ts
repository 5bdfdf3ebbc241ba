import { basename } from 'node:path';
import { ensure } from '../../base/collections.js';
import { didYouMean } from '../../base/wording.js';
import { filesIn } from '../../host/folders.js';
import { openSources } from '../../sources/files.js';
import type { Source } from '../files/source.js';
import { formatOf } from '../formats.js';
import type { Reading } from '../reading.js';
import { folded } from '../table/columns.js';
import { INPUT_NAMES, type InputName, type InputPaths } from './names.js';

export type Role = InputName | 'annex';
export type DayFiles = ReadonlyMap<Role, readonly Source[]>;

const ROLES = [...INPUT_NAMES, 'annex'] as const;
const NOTES = /^(readme|leia-?me)\b|\.md$/i;

const LEFT_BY_SYSTEMS = /^(\.|~\$|thumbs\.db$|desktop\.ini$)/i;
/** Left by an editor, or renamed to be withdrawn. */
export const BACKUP = /(~|\.(bak|bkp|old|orig))$/i;
export const UNFINISHED = /\.(tmp|part|partial|filepart|crdownload|download)$/i;

export function isIgnored(name: string): boolean {
  return NOTES.test(name) || LEFT_BY_SYSTEMS.test(name);
}

export function roleByName(name: string): Role | undefined {
  return ROLES.find((role) => folded(name).startsWith(folded(role)));
}

function roleByContent(source: Source): InputName | undefined {
  const holds = formatOf(source)?.holds;
  return holds === 'settlements' ? 'prior' : holds;
}

/** What each file of a day is for. An input named by its own flag replaces the folder's. */
export async function findDayFiles(folder: string, flags: InputPaths, { findings }: Reading): Promise<DayFiles> {
  const files = new Map<Role, Source[]>();
  const isFlagged = (role: string | undefined): boolean => (flags[role as InputName]?.length ?? 0) > 0;
  const flagged = new Set<string>();
  for (const name of INPUT_NAMES) {
    await findings.each(flags[name] ?? [], async (path) => {
      flagged.add(basename(path));
      const sources = await openSources(path);
      ensure(files, name, () => []).push(...sources);
    });
  }
  await findings.each(await filesIn(folder), async (path) => {
    const name = basename(path);
    if (isIgnored(name) || isFlagged(roleByName(name))) return;
    if (BACKUP.test(name) || UNFINISHED.test(name))
      return findings.warn(
        'unknown-file',
        `${path} looks like a backup or an unfinished download, and is ignored; remove it or rename it`,
      );
    for (const source of await openSources(path)) {
      const role = roleByContent(source) ?? roleByName(source.base) ?? roleByName(name);
      if (role && !isFlagged(role)) ensure(files, role, () => []).push(source);
      if (role || flagged.has(name)) continue;
      const hint = didYouMean(source.base.split(/[^a-z]/i)[0] ?? '', ROLES);
      findings.warn(
        'unknown-file',
        `${source.name} is not recognised${hint} and is ignored; an input's name starts with ${ROLES.join(', ')}`,
      );
    }
  });
  return files;
}
