import { Decimal } from '../base/decimal.js';
import type { Day } from '../day/day.js';
import { auditEntry, type AuditEntry } from '../pricing/audit.js';
import type { Settlement } from '../pricing/engine/settlement.js';

/** Our side of a comparison, from a stored audit or from a day just settled. */
export interface OurPrice {
  readonly ticker: string;
  readonly procedure: string;
  readonly settlement?: Decimal;
  readonly pu?: Decimal;
  readonly missing?: readonly string[];
  /** The annex entries that it read and that were inferred from history. */
  readonly inferred: Iterable<string>;
  /** Built when asked for: a replay shows the audit of few of its prices. */
  readonly audit: () => AuditEntry;
}

export function storedPrice(entry: AuditEntry): OurPrice {
  const { ticker, procedure, missing, inferred = [] } = entry;
  const [settlement, pu] = [entry.settlement, entry.pu].map((text) => (text ? new Decimal(text) : undefined));
  return { ticker, procedure, settlement, pu, missing, inferred, audit: () => entry };
}

export function settledPrice(day: Day, settled: Settlement): OurPrice {
  const { maturity, procedure, price, pu, missing, inferred } = settled;
  let entry: AuditEntry | undefined;
  const audit = (): AuditEntry => (entry ??= auditEntry(day, settled));
  return { ticker: maturity.ticker, procedure, settlement: price, pu, missing, inferred, audit };
}
