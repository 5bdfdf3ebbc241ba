import { join } from 'node:path';
import type { Warning } from '../base/problems.js';
import { listed } from '../base/wording.js';
import type { Day } from '../day/day.js';
import type { AuditEntry } from '../pricing/audit.js';
import { KEPT } from '../store/kept-inputs.js';
import { auditIfReadable, latestRun } from '../store/runs.js';
import { staleDays, staleWarnings } from './stale-days.js';

/** An overrides file kept outside the day folder is easily forgotten. */
async function droppedOverrides({ catalogue, overrides }: Day, out: string): Promise<Warning[]> {
  const earlier = await latestRun(out, catalogue.date);
  const dropped = ((earlier && (await auditIfReadable(earlier))) ?? [])
    .filter(({ ticker, override }) => override && !overrides.has(ticker))
    .map(({ ticker }) => ticker);
  if (!earlier || dropped.length === 0) return [];
  const cure = `if it still holds, run again with --overrides ${join(earlier.folder, KEPT, 'overrides.csv')}`;
  return [
    {
      code: 'override-dropped',
      message: `${listed(dropped)}: the last run had an override that this one lacks; ${cure}`,
    },
  ];
}

/** How a new run sits with those already stored. */
export async function rerunWarnings(day: Day, audit: readonly AuditEntry[], out: string): Promise<Warning[]> {
  return [...(await droppedOverrides(day, out)), ...staleWarnings(await staleDays(day.catalogue, audit, out))];
}
