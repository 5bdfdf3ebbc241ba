import type { Decimal } from '../../base/decimal.js';
import type { Catalogue } from '../../day/catalogue.js';
import type { Memory } from '../../day/day.js';
import type { Contract, Maturity } from '../../instruments/contract.js';
import type { Rules } from '../../rules/editions.js';
import type { Inquiry } from './inquiry.js';
import type { Label, Outcome, Priced } from './outcome.js';

/** Prices that the result must lie between, or nothing if the bound does not apply. `through` names the roll that implies them. */
export type Bounds = (
  q: Inquiry,
) => { readonly bid?: Decimal; readonly ask?: Decimal; readonly through?: string } | undefined;

export interface Step extends Label {
  /** Steps that are not for this maturity or this day are left out of the audit. */
  readonly when?: (q: Inquiry) => boolean;
  /**
   * Set where a given price may stand in for the step. `market` is the maturity's own trades or
   * offers, and makes it a pivot; `outside` is any other observation.
   */
  readonly observes?: 'market' | 'outside';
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
  /** Warns of what holds for every price of the stage, given the procedure that set it. */
  readonly remark?: (q: Inquiry, procedure: string) => void;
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

export type SequenceOf = (contract: Contract) => Sequence;
