import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { IsoDate } from '../calendar/date.js';
import type { KnownFiles } from '../sources/inbox/survey.js';
import { hasCode, replaceFiles } from './atomic.js';

/** Notes of another layout are dropped. That costs time and nothing else: every day is settled again and compared. */
const LAYOUT = 1;

export interface DayNote {
  /** A digest of all that the day was last settled from. */
  readonly settled?: string;
  /** The digest of its annex, which stands on a pass that is given none. */
  readonly annex?: string;
  /** A run was about to be stored, and its warnings may never have reached the log. */
  readonly isUnreported?: boolean;
  /** What it was found to lack, and a digest of all that it was tried with. */
  readonly waiting?: { readonly tried: string; readonly what: string };
  /** A digest of the run and the published prices that were last compared, and what would have failed them. */
  readonly reconciled?: string;
  readonly failOn?: string;
}

interface Notes {
  inbox: {
    /** The version and options under which the files were read. */
    readonly readBy: string;
    readonly files: KnownFiles;
    /** By slot, the digests that it has held. They outlast their files, so that pruning the inbox reruns nothing. */
    readonly held: Readonly<Record<string, readonly string[]>>;
  };
  days: Record<IsoDate, DayNote>;
}

export const notesFolder = (out: string): string => join(out, '.nightly');

export async function readNotes<Name extends keyof Notes>(
  out: string,
  name: Name,
): Promise<Notes[Name] | undefined> {
  try {
    const text = await readFile(join(notesFolder(out), `${name}.json`), 'utf8');
    const stored = JSON.parse(text) as { layout?: number; notes: Notes[Name] } | null;
    return stored?.layout === LAYOUT ? stored.notes : undefined;
  } catch (error) {
    if (error instanceof SyntaxError || hasCode(error, 'ENOENT', 'ENOTDIR')) return undefined;
    throw error;
  }
}

export function writeNotes<Name extends keyof Notes>(out: string, name: Name, notes: Notes[Name]): Promise<void> {
  return replaceFiles(notesFolder(out), new Map([[`${name}.json`, JSON.stringify({ layout: LAYOUT, notes })]]));
}
