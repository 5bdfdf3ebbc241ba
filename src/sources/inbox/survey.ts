import { setTimeout as pause } from 'node:timers/promises';
import { BACKUP, UNFINISHED } from '../../assembly/classify.js';
import type { Problem } from '../../base/problems.js';
import type { Reading } from '../../inputs/reading.js';
import { identify, type Identity } from './identify.js';
import { fileAt, type InboxFile } from './walk.js';

/** A file that has not changed for this long is taken to be whole, if it reads as whole. */
const QUIET_MS = 2000;

/** What is known of each file, by its key, for as long as it keeps its stamp. */
export type KnownFiles = Readonly<Record<string, Identity & { readonly stamp: string }>>;

export interface Download extends InboxFile, Identity {
  /** Met for the first time in this survey. */
  readonly isNew: boolean;
}

export interface Survey {
  readonly downloads: readonly Download[];
  /** Still being written, by its name, by its size, or because it changed while it was looked at. */
  readonly unfinished: readonly InboxFile[];
}

export const isTruncation = ({ code }: Problem): boolean => code === 'truncated';

const looksUnfinished = ({ key, size }: InboxFile): boolean => size === 0 || UNFINISHED.test(key);

export function unknownFiles(files: readonly InboxFile[], known: KnownFiles): InboxFile[] {
  return files.filter(
    (file) => !BACKUP.test(file.key) && !looksUnfinished(file) && known[file.key]?.stamp !== file.stamp,
  );
}

export function knownFrom({ downloads }: Survey): KnownFiles {
  return Object.fromEntries(
    downloads.map(({ key, stamp, sha256, holdings, problems, warnings }) => [
      key,
      { stamp, sha256, holdings, problems, warnings },
    ]),
  );
}

export async function isUnchanged({ path, key, stamp }: InboxFile): Promise<boolean> {
  return (await fileAt(path, key))?.stamp === stamp;
}

/** Identifies the files that are not known yet. */
export async function survey(
  files: readonly InboxFile[],
  known: KnownFiles,
  { numberStyle, onProgress }: Omit<Reading, 'findings'>,
): Promise<Survey> {
  const unknown = new Set(unknownFiles(files, known));
  const youngest = [...unknown].reduce(
    (least, { modified }) => Math.min(least, Math.abs(Date.now() - modified)),
    QUIET_MS,
  );
  if (youngest < QUIET_MS) await pause(QUIET_MS - youngest);

  const [downloads, unfinished]: [Download[], InboxFile[]] = [[], []];
  for (const [i, file] of files.filter(({ key }) => !BACKUP.test(key)).entries()) {
    const isNew = unknown.has(file);
    if (isNew) onProgress?.(file.key, i / files.length);
    const identity = isNew
      ? (await isUnchanged(file)) && (await identify(file, { numberStyle }))
      : known[file.key];
    const isWhole = identity && !looksUnfinished(file) && (!isNew || (await isUnchanged(file)));
    if (isWhole) downloads.push({ ...identity, ...file, isNew });
    else unfinished.push(file);
  }
  return { downloads, unfinished };
}
