import type { Decimal } from '../decimal.js';
import type { Catalogue } from '../instruments/catalogue.js';
import type { Contract, Maturity } from '../instruments/contract.js';
import type { Rules } from '../rules/editions.js';
import type { Memory } from './day.js';
import type { Inquiry } from './inquiry.js';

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

/** Prices that the result must lie between; `through` names the roll that implies them, if one does. */
export type Bounds = (q: Inquiry) => { readonly bid?: Decimal; readonly ask?: Decimal; readonly through?: string };

export interface Label {
  readonly procedure: string;
  /** The manual's section and equation. */
  readonly rule: string;
}

export interface Step extends Label {
  /** Steps that are not for this maturity or this day are left out of the audit. */
  readonly when?: (q: Inquiry) => boolean;
  /**
   * Set where a given price may stand in for the step. `market` is the maturity's own trades or
   * offers, and makes it a pivot; `quote` is any other observation.
   */
  readonly observes?: 'market' | 'quote';
  readonly bounds?: readonly Bounds[];
  /** Final settlement prices keep their decimals, off the trading grid. */
  readonly offGrid?: boolean;
  readonly apply: (q: Inquiry) => Outcome;
}

/** The same steps, tried only where the condition holds too. */
export function onlyWhen(condition: (q: Inquiry) => boolean, steps: readonly Step[]): Step[] {
  return steps.map((step) => ({ ...step, when: (q) => condition(q) && (step.when?.(q) ?? true) }));
}

/** Maturities that are settled together. Each step is tried on all of them before the next. */
export interface Stage {
  readonly name?: string;
  /** A maturity belongs to the first stage of its contract that covers it. */
  readonly covers?: (maturity: Maturity) => boolean;
  /** Contracts (`DI1`) or stages (`DOL/front`) to settle first. Earlier stages of the contract always are. */
  readonly needs?: readonly string[];
  readonly steps: readonly Step[];
  /** Reworks a price, whichever step gave it. */
  readonly finish?: { readonly rule: string; readonly apply: (q: Inquiry, price: Decimal) => Priced | undefined };
  readonly remember?: (q: Inquiry, price: Decimal) => Memory;
}

export interface Setting {
  readonly contract: Contract;
  readonly rules: Rules;
  readonly catalogue: Catalogue;
  /** The contract's open maturities, by expiry. */
  readonly maturities: readonly Maturity[];
}

/** A family's sequence of procedures. */
export type Sequence = (setting: Setting) => readonly Stage[];
