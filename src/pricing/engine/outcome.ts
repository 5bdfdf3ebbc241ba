import type { Decimal } from '../../base/decimal.js';

export type Figures = Readonly<Record<string, Decimal | number | string | undefined>>;

/** A step's answer. The audit is these values, so it cannot drift from the price. */
export type Outcome =
  Priced | { readonly kind: 'skipped' | 'refused'; readonly explanation: string; readonly figures?: Figures };

export interface Priced {
  readonly kind: 'priced';
  /** Before bounds and rounding. */
  readonly value: Decimal;
  readonly explanation: string;
  readonly figures?: Figures;
}

export function priced(value: Decimal, explanation: string, figures?: Figures): Priced {
  return { kind: 'priced', value, explanation, figures };
}

/** The step does not apply; the next one is tried. */
export function skipped(explanation: string, figures?: Figures): Outcome {
  return { kind: 'skipped', explanation, figures };
}

/** No later step may be tried: a person has to decide. */
export function refused(explanation: string): Outcome {
  return { kind: 'refused', explanation };
}

export interface Label {
  readonly procedure: string;
  /** The manual's section and equation. */
  readonly rule: string;
}
