import type { Decimal } from '../decimal.js';
import type { AuditEntry } from '../outputs/audit.js';

/** docs/reconciliation.md gives the evidence for each. Scripts may match on these words. */
export const CAUSES = {
  override: 'overridden by the desk',
  noBooks: 'no book data, P2 may have applied',
  noRolls: 'no roll data, P1 may have applied',
  notHeld: 'rule of that date not held',
  assumed: 'assumed annex value',
  lastDecimal: 'within one unit of the last decimal',
  inherited: 'depends on a price that differs',
  unexplained: 'unexplained',
} as const;

export interface Evidence {
  readonly entry: AuditEntry;
  /** The difference in the contract's own quote, in units of its last decimal. */
  readonly units: Decimal;
  /** A price it read is not B3's. */
  readonly readsDifference: boolean;
}

/** The first cause for which the audit holds evidence. */
export function causeOf({ entry, units, readsDifference }: Evidence): string {
  const unseen = entry.steps.find(({ figures }) => figures?.not_supplied !== undefined);
  if (entry.override) return CAUSES.override;
  if (readsDifference) return CAUSES.inherited;
  if (unseen) return unseen.procedure === 'P2' ? CAUSES.noBooks : CAUSES.noRolls;
  if (!entry.edition_held || entry.warnings?.some(({ code }) => code === 'rule-not-held')) return CAUSES.notHeld;
  if (entry.assumed) return CAUSES.assumed;
  return units.abs().lte(1) ? CAUSES.lastDecimal : CAUSES.unexplained;
}
