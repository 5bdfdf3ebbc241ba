import type { SettledDay } from '../assembly/settle-day.js';
import type { Warning } from '../base/problems.js';
import type { AuditEntry } from '../pricing/audit.js';
import { type SettlementRow, settlementRows } from './settlements.js';
export interface SettleResult {
  readonly date: string;
  /** If false, B3 held no session, and there are no prices. */
  readonly isTradingDay: boolean;
  readonly settlements: readonly SettlementRow[];
  readonly audit: readonly AuditEntry[];
  /** Maturities left without a price. */
  readonly unpriced: number;
  readonly warnings: readonly Warning[];
}

export interface RunResult extends SettleResult {
  /** The new run's folder, if one was stored. With `asOf`, that of the provisional prices. */
  readonly folder?: string;
  /** With `asOf`: the maturities whose prices nothing still to come can change. */
  readonly firm?: readonly string[];
}

export const NO_SESSION = { isTradingDay: false, settlements: [], audit: [], unpriced: 0, warnings: [] } as const;

export function resultOf(
  { day, priced, audit, unpriced, warnings }: SettledDay,
  settlements: readonly SettlementRow[] = settlementRows(priced),
): SettleResult {
  return { date: day.catalogue.date, isTradingDay: true, settlements, audit, unpriced, warnings };
}
