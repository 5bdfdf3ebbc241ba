import { Decimal } from '../base/decimal.js';
import type { Day } from '../day/day.js';
import { type Absence, absenceOf, auditEntry, type AuditEntry } from '../pricing/audit.js';
import type { Settlement } from '../pricing/engine/settlement.js';
import type { Cause } from './cause.js';

/** Our side of a comparison, from a stored audit or from a day just settled. */
export interface OurPrice {
  readonly ticker: string;
  readonly procedure: string;
  readonly settlement?: Decimal;
  readonly pu?: Decimal;
  /** The inputs whose absence stopped its sequence. */
  readonly absent?: Cause;
  /** The annex entries that it read and that were inferred from history. */
  readonly inferred: Iterable<string>;
  /** Built when asked for: a replay shows the audit of few of its prices. */
  readonly audit: () => AuditEntry;
}

function absentInputs({ missing, missing_kind, missing_indicators }: Absence): Cause | undefined {
  return missing && { code: 'input-absent', inputs: missing, kind: missing_kind, indicators: missing_indicators };
}

export function storedPrice(entry: AuditEntry): OurPrice {
  const { ticker, procedure, inferred = [] } = entry;
  const settlement = entry.settlement ? new Decimal(entry.settlement) : undefined;
  const pu = entry.pu ? new Decimal(entry.pu) : undefined;
  return { ticker, procedure, settlement, pu, absent: absentInputs(entry), inferred, audit: () => entry };
}

export function settledPrice(day: Day, settled: Settlement): OurPrice {
  const { maturity, procedure, price, pu, inferred } = settled;
  const absent = settled.missing && absentInputs(absenceOf(settled));
  let entry: AuditEntry | undefined;
  const audit = (): AuditEntry => (entry ??= auditEntry(day, settled));
  return { ticker: maturity.ticker, procedure, settlement: price, pu, absent, inferred, audit };
}
