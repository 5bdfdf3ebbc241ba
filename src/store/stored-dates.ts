import { readdir } from 'node:fs/promises';
import type { IsoDate } from '../calendar/date.js';
import { isFolder } from '../host/folders.js';
import { runsOf } from './runs.js';

/** The days that have a run, oldest first. */
export async function storedDates(out: string): Promise<IsoDate[]> {
  const names = (await isFolder(out)) ? (await readdir(out)).filter((name) => /^\d{4}-\d\d-\d\d$/.test(name)) : [];
  const runs = await Promise.all(names.sort().map((date) => runsOf(out, date)));
  return runs.flatMap(([first]) => first?.date ?? []);
}
