// <out>/<date>/nightly.json says what the day's latest run was found to follow from. Without it, the run's manifest says
// nearly as much, but not which files were pruned and which withdrawn.
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import * as v from 'valibot';
import type { IsoDate } from '../calendar/date.js';
import { FAILURES } from '../reconcile/failure.js';
import { replaceFiles, unlessAbsent } from './atomic.js';
import { WARNINGS } from './manifest.js';

const FILE = 'nightly.json';
const LAYOUT = 1;

const HELD = v.object({
  digest: v.string(),
  /** Their keys in the inbox. */
  files: v.array(v.string()),
  /** They have left, and the run's copy serves. */
  isPruned: v.optional(v.boolean()),
  /** Others that were pruned while these stayed. */
  alsoPruned: v.optional(v.array(v.string())),
});

const RECORD = v.object({
  layout: v.literal(LAYOUT),
  /** When the run that was checked was stored, and when the one that it overrides was. */
  created: v.string(),
  made: v.string(),
  only: v.optional(v.array(v.string())),
  inputs: v.record(v.string(), HELD),
  /** A digest of its kept inputs, and one of the indicators that it could read. */
  kept: v.string(),
  figures: v.optional(v.string()),
  reconciled: v.optional(
    v.object({
      /** A digest of the two sets of prices. */
      of: v.string(),
      failOn: v.optional(v.array(v.picklist(FAILURES))),
      headline: v.string(),
      failures: v.array(v.picklist(FAILURES)),
      warnings: WARNINGS,
    }),
  ),
});

export type Held = v.InferOutput<typeof HELD>;
export type DayRecord = Omit<v.InferOutput<typeof RECORD>, 'layout'>;

/** Nothing if there is none that this version can read. The day is then settled again and compared. */
export async function readDayRecord(out: string, date: IsoDate): Promise<DayRecord | undefined> {
  const text = await readFile(join(out, date, FILE), 'utf8').catch(unlessAbsent);
  const { success, output } = v.safeParse(v.pipe(v.string(), v.parseJson(), RECORD), text);
  return success ? output : undefined;
}

export function writeDayRecord(out: string, date: IsoDate, record: DayRecord): Promise<void> {
  return replaceFiles(
    join(out, date),
    new Map([[FILE, `${JSON.stringify({ layout: LAYOUT, ...record }, undefined, 2)}\n`]]),
  );
}
