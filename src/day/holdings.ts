import type { Decimal } from '../base/decimal.js';
import type { Place } from '../base/problems.js';
import type { Maturity } from '../instruments/contract.js';

/** Contracts that an account held at the open, or traded during the day. */
export interface Holding {
  readonly account: string;
  readonly maturity: Maturity;
  /** Positive for a purchase of what is quoted, which for DI1 is the rate. */
  readonly quantity: number;
  readonly place: Place;
}

export interface Fill extends Holding {
  /** As it is quoted: a rate for the rate contracts. */
  readonly price: Decimal;
}
