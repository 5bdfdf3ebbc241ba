import { Decimal } from '../base/decimal.js';
import { InputError, type Warning } from '../base/problems.js';
import { listed } from '../base/wording.js';
import type { Day } from '../day/day.js';
import type { AuditEntry } from '../pricing/audit.js';
import { latestRun, readAudit, type StoredRun } from '../store/runs.js';
import { isPublishedPrior } from './stored-day.js';

/** Nothing for a damaged run, which must not stop a new one. */
async function auditIfReadable(run: StoredRun): Promise<AuditEntry[] | undefined> {
  try {
    return await readAudit(run);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Whether the next day's stored run took other prices as its prior. */
async function staleLaterDay({ catalogue }: Day, audit: readonly AuditEntry[], out: string): Promise<Warning[]> {
  const later = await latestRun(out, catalogue.calendars.trading.next(catalogue.date));
  if (!later) return [];
  const now = new Map(audit.map(({ ticker, settlement }) => [ticker, settlement]));
  const differs = (a?: string, b?: string): boolean => (a && b ? !new Decimal(a).eq(b) : a !== b);
  const stale = (await auditIfReadable(later))
    ?.filter(
      ({ ticker, previous, prior }) =>
        now.has(ticker) && !isPublishedPrior(prior) && differs(now.get(ticker), previous),
    )
    .map(({ ticker }) => ticker);
  if (stale?.length === 0) return [];
  const why = stale
    ? `was built on other prices of ${listed(stale)}`
    : 'cannot be read, and may have been built on other prices';
  return [
    { code: 'later-day-stale', message: `${later.folder} ${why}; run ${later.date} and the days after it again` },
  ];
}

/** An overrides file kept outside the day folder is easily forgotten. */
async function droppedOverrides({ catalogue, overrides }: Day, out: string): Promise<Warning[]> {
  const earlier = await latestRun(out, catalogue.date);
  const dropped = ((earlier && (await auditIfReadable(earlier))) ?? [])
    .filter(({ ticker, override }) => override && !overrides.has(ticker))
    .map(({ ticker }) => ticker);
  if (!earlier || dropped.length === 0) return [];
  const cure = `if it still holds, run again with --overrides ${earlier.folder}/inputs/overrides.csv`;
  return [
    {
      code: 'override-dropped',
      message: `${listed(dropped)}: the last run had an override that this one lacks; ${cure}`,
    },
  ];
}

/** How a new run sits with those already stored. */
export async function rerunWarnings(day: Day, audit: readonly AuditEntry[], out: string): Promise<Warning[]> {
  return [...(await droppedOverrides(day, out)), ...(await staleLaterDay(day, audit, out))];
}
