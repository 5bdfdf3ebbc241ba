import type { Decimal } from '../base/decimal.js';
import type { AuditEntry } from '../pricing/audit.js';

export interface Evidence {
  readonly entry: AuditEntry;
  /** The size of the difference, in the contract's own quote. */
  readonly gap: Decimal;
  /** The contract's last decimal, or its tick. */
  readonly unit: Decimal;
  /** A price it read is not B3's. */
  readonly readsDifference: boolean;
}

function figure({ steps }: AuditEntry, name: string): string | number | undefined {
  return steps.at(-1)?.figures?.[name];
}

function lackedOffers({ steps }: AuditEntry, procedure: string): boolean {
  return steps.some((step) => step.procedure === procedure && step.figures?.not_supplied !== undefined);
}

/** Each cause with the evidence for it; the first that holds is given. Scripts may match on these words. */
export const CAUSES: readonly (readonly [string, (evidence: Evidence) => boolean])[] = [
  ['overridden by the desk', ({ entry }) => entry.override !== undefined],
  ['depends on a price that differs', ({ readsDifference }) => readsDifference],
  [
    'stand-in for a rule not held',
    ({ entry }) => entry.warnings?.some(({ code }) => code === 'rule-not-held') === true,
  ],
  ['no book data, P2 may have applied', ({ entry }) => lackedOffers(entry, 'P2')],
  ['no roll data, P1 may have applied', ({ entry }) => lackedOffers(entry, 'P1')],
  ['rule of that date not held', ({ entry }) => !entry.edition_held],
  ['assumed annex value', ({ entry }) => entry.assumed !== undefined],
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

export function causeOf(evidence: Evidence): string {
  return CAUSES.find(([, holds]) => holds(evidence))?.[0] ?? 'unexplained';
}
