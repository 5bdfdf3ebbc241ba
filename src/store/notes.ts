// <out>/.nightly holds the lock, and notes that save time. Losing them changes nothing.
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { replaceFiles, unlessAbsent } from './atomic.js';

/** Notes of another layout are dropped, but for what `store/legacy.ts` takes from them. */
const LAYOUT = 2;

export const notesFolder = (out: string): string => join(out, '.nightly');

export async function readNotes<Notes>(out: string, name: string, layout = LAYOUT): Promise<Notes | undefined> {
  const text = await readFile(join(notesFolder(out), `${name}.json`), 'utf8').catch(unlessAbsent);
  try {
    const stored = JSON.parse(text ?? 'null') as { layout?: number; notes: Notes } | null;
    return stored?.layout === layout ? stored.notes : undefined;
  } catch {
    return undefined;
  }
}

export function writeNotes(out: string, name: string, notes: unknown): Promise<void> {
  return replaceFiles(notesFolder(out), new Map([[`${name}.json`, JSON.stringify({ layout: LAYOUT, notes })]]));
}
