import { setTimeout as pause } from 'node:timers/promises';
import { BACKUP, UNFINISHED } from '../../assembly/classify.js';
import type { Reading } from '../../inputs/reading.js';
import { identify, type Identity, purposesOfPath } from './identify.js';
import type { Layouts } from './layouts.js';
import { type InboxFile, isUnchanged, type Walked } from './walk.js';

/** A file that has not changed for this long is taken to be whole, if it reads as whole. */
const QUIET_MS = 2000;

/** What is known of each file, by its key, for as long as it keeps its stamp. */
export type KnownFiles = Readonly<
  Record<string, Identity & { readonly stamp: string; readonly layouts?: string }>
>;

export interface SurveyedFile extends InboxFile, Identity {
  /** Met for the first time in this survey. */
  readonly isNew: boolean;
  readonly layouts: Layouts;
}

export interface Listed extends Walked {
  readonly layoutsOf: (key: string) => Layouts;
}

export interface Survey extends Walked {
  readonly downloads: readonly SurveyedFile[];
  /** Still being written, by its name, by its size, or because it changed while it was looked at. */
  readonly unfinished: readonly (InboxFile & Pick<Identity, 'meantFor' | 'problems'>)[];
}

const looksUnfinished = ({ key, size }: InboxFile): boolean => size === 0 || UNFINISHED.test(key);

export function unknownFiles({ files, layoutsOf }: Listed, known: KnownFiles): InboxFile[] {
  const isKnown = ({ key, stamp }: InboxFile): boolean =>
    known[key]?.stamp === stamp && (known[key].layouts ?? '') === layoutsOf(key).stamp;
  return files.filter((file) => !isKnown(file) && !BACKUP.test(file.key) && !looksUnfinished(file));
}

export function knownFrom({ downloads }: Survey): KnownFiles {
  return Object.fromEntries(
    downloads.map(({ key, stamp, layouts, sha256, holdings, warnings, problems, meantFor }) => [
      key,
      { stamp, layouts: layouts.stamp || undefined, sha256, holdings, warnings, problems, meantFor },
    ]),
  );
}

/** Field by field, since spreading takes a tenth of a night on ten years of files. */
function surveyed(file: InboxFile, identity: Identity, layouts: Layouts, isNew: boolean): SurveyedFile {
  const { path, key, size, modified, uid, stamp } = file;
  const { sha256, holdings, warnings, problems, meantFor } = identity;
  return { path, key, size, modified, uid, stamp, sha256, holdings, warnings, problems, meantFor, layouts, isNew };
}

/** Identifies the files that are not known yet. */
export async function survey(
  walked: Listed,
  known: KnownFiles,
  { onProgress, ...reading }: Omit<Reading, 'findings'>,
): Promise<Survey> {
  const unknown = new Set(unknownFiles(walked, known));
  const youngest = [...unknown].reduce(
    (least, { modified }) => Math.min(least, Math.abs(Date.now() - modified)),
    QUIET_MS,
  );
  if (youngest < QUIET_MS) await pause(QUIET_MS - youngest);

  const downloads: SurveyedFile[] = [];
  const unfinished: Survey['unfinished'][number][] = [];
  for (const [i, file] of walked.files.entries()) {
    if (BACKUP.test(file.key)) continue;
    const isNew = unknown.has(file);
    if (isNew) onProgress?.(file.key, i / walked.files.length);
    const identity = isNew
      ? isUnchanged(file) && (await identify(file, walked.layoutsOf(file.key), reading))
      : known[file.key];
    if (identity && !looksUnfinished(file) && (!isNew || isUnchanged(file)))
      downloads.push(surveyed(file, identity, walked.layoutsOf(file.key), isNew));
    else unfinished.push({ ...file, meantFor: await purposesOfPath(file.key) });
  }
  return { ...walked, downloads, unfinished };
}
