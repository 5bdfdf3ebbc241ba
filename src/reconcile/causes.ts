import type { Decimal } from '../base/decimal.js';
import { priceStepOf } from '../instruments/contract.js';
import type { AuditEntry } from '../pricing/audit.js';
import type { Cause, PlainCode } from './cause.js';
import { againstOffers } from './evidence/last-offers.js';
import type { PublishedPrice } from './published-price.js';

interface Difference {
  readonly entry: AuditEntry;
  /** Its size, in the contract's own quote. */
  readonly gap: Decimal;
  /** The contract's last decimal, or its tick. */
  readonly unit: Decimal;
}

function figure({ steps }: AuditEntry, name: string): string | number | undefined {
  return steps.at(-1)?.figures?.[name];
}

function hasWarning({ warnings = [] }: AuditEntry, wanted: string): boolean {
  return warnings.some(({ code }) => code === wanted);
}

function lackedOffers({ steps }: AuditEntry): boolean {
  return steps.some(({ figures }) => figures?.not_supplied !== undefined);
}

/**
 * What can be said of a difference that no evidence explains; the first that holds is given. None of them shows that
 * our price is right.
 */
export const CAUSES: readonly (readonly [PlainCode, (difference: Difference) => boolean])[] = [
  ['overridden', ({ entry }) => entry.override !== undefined],
  ['stand-in', ({ entry }) => hasWarning(entry, 'rule-not-held')],
  ['older-rule', ({ entry }) => hasWarning(entry, 'older-rule')],
  ['no-offers', ({ entry }) => lackedOffers(entry)],
  ['rule-not-held', ({ entry }) => !entry.edition_held],
  ['assumed-annex', ({ entry }) => entry.assumed !== undefined],
  ['inferred-annex', ({ entry }) => entry.inferred !== undefined],
  ['no-projection', ({ entry }) => figure(entry, 'ipca_projection') === 'none'],
  ['pu-only', ({ entry, gap }) => entry.pu !== undefined && gap.isZero()],
  ['last-decimal', ({ gap, unit }) => gap.lte(unit)],
  ['pair-rounding', ({ entry, gap, unit }) => gap.lte(unit.plus(figure(entry, 'rounding_margin') ?? 0))],
  ['from-prices', ({ entry }) => hasWarning(entry, 'rule-from-prices')],
];

export function causeWithoutEvidence(entry: AuditEntry, b3: PublishedPrice): Cause {
  const difference = {
    entry,
    gap: b3.price.minus(entry.settlement ?? 0).abs(),
    unit: priceStepOf(b3.maturity.contract),
  };
  const code = CAUSES.find(([, holds]) => holds(difference))?.[0] ?? 'unexplained';
  return { code, against: againstOffers(b3) };
}
