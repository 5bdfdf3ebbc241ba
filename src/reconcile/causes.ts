import type { Decimal } from '../base/decimal.js';
import { priceStepOf } from '../instruments/contract.js';
import type { AuditEntry } from '../pricing/audit.js';
import { OVERRIDDEN } from './evidence/evidence.js';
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

function lackedOffers({ steps }: AuditEntry): boolean {
  return steps.some(({ figures }) => figures?.not_supplied !== undefined);
}

/**
 * What can be said of a difference that no evidence explains; the first that holds is given. None of them shows that
 * our price is right. Scripts may match on these words.
 */
export const CAUSES: readonly (readonly [string, (difference: Difference) => boolean])[] = [
  [OVERRIDDEN, ({ entry }) => entry.override !== undefined],
  [
    'stand-in for a rule not held',
    ({ entry }) => entry.warnings?.some(({ code }) => code === 'rule-not-held') === true,
  ],
  ['public data cannot decide it', ({ entry }) => lackedOffers(entry)],
  ['rule of that date not held', ({ entry }) => !entry.edition_held],
  ['assumed annex value', ({ entry }) => entry.assumed !== undefined],
  ['inferred annex value', ({ entry }) => entry.inferred !== undefined],
  [
    'no IPCA projection, the released index was used',
    ({ entry }) =>
      figure(entry, 'pro_rata_ipca') !== undefined &&
      !Object.keys(entry.inputs).some((label) => label.startsWith('IPCA_')),
  ],
  ['within one unit of the last decimal', ({ gap, unit }) => gap.lte(unit)],
  [
    'within the rounding of its dollar pair',
    ({ entry, gap, unit }) => gap.lte(unit.plus(figure(entry, 'rounding_margin') ?? 0)),
  ],
];

export function causeWithoutEvidence(entry: AuditEntry, b3: PublishedPrice): string {
  const difference = {
    entry,
    gap: b3.price.minus(entry.settlement ?? 0).abs(),
    unit: priceStepOf(b3.maturity.contract),
  };
  const cause = CAUSES.find(([, holds]) => holds(difference))?.[0] ?? 'unexplained';
  const offers = againstOffers(b3);
  return offers ? `${cause}: ${offers}` : cause;
}
