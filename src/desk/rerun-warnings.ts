import { join } from 'node:path';
import type { SettledDay } from '../assembly/settle-day.js';
import { unique } from '../base/collections.js';
import type { Warning } from '../base/problems.js';
import { listed } from '../base/wording.js';
import type { AuditEntry } from '../pricing/audit.js';
import { KEPT } from '../store/render-run.js';
import { auditIfReadable } from '../store/run.js';
import { latestRun, type StoredRun } from '../store/runs.js';
import { staleDays, staleWarnings } from './stale-days.js';
/** An overrides file kept outside the day folder is easily forgotten. */
function droppedOverrides({ day }: SettledDay, earlier: StoredRun, before: readonly AuditEntry[]): Warning[] {
  const dropped = before
    .filter(({ ticker, override }) => override && !day.overrides.has(ticker))
    .map(({ ticker }) => ticker);
  const cure = `if it still holds, run again with --overrides ${join(earlier.folder, KEPT, 'overrides.csv')}`;
  const message = `${listed(dropped)}: the last run had an override that this one lacks; ${cure}`;
  return dropped.length > 0 ? [{ code: 'override-dropped', message }] : [];
}

/** Whoever reads `latest` would lose these contracts. */
function droppedContracts({ audit }: SettledDay, earlier: StoredRun, before: readonly AuditEntry[]): Warning[] {
  const now = new Set(audit.map(({ contract }) => contract));
  const contracts = unique(before.map(({ contract }) => contract)).filter((code) => !now.has(code));
  const message = `${listed(contracts, 12)}: ${earlier.name} had prices that this run lacks, and storing it takes them out of latest; if they are still wanted, run the day again with them`;
  return contracts.length > 0 ? [{ code: 'contract-dropped', message, contracts }] : [];
}

/** What a new run lacks of the day's latest. */
export async function droppedWarnings(settled: SettledDay, out: string): Promise<Warning[]> {
  const earlier = await latestRun(out, settled.day.catalogue.date);
  const before = earlier && (await auditIfReadable(earlier));
  return earlier && before
    ? [...droppedOverrides(settled, earlier, before), ...droppedContracts(settled, earlier, before)]
    : [];
}

/** How a new run sits with those already stored. */
export async function rerunWarnings(settled: SettledDay, out: string): Promise<Warning[]> {
  return [
    ...(await droppedWarnings(settled, out)),
    ...staleWarnings(await staleDays(settled.day.catalogue, settled.audit, out)),
  ];
}
