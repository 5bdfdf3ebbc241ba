import { Decimal, fixed, round } from '../base/decimal.js';
import type { IsoDate, Month } from '../calendar/date.js';
import type { ExpiryRule } from './expiry.js';
import type { FamilyName } from './families.js';

/** What one point of the price is worth. */
export interface PointValue {
  readonly amount: string;
  /**
   * `BRL`; `PTAX` or `PTAX(t-1)` for dollars at that rate; `IPCA` for units of the pro-rata index;
   * any other currency converts through B3's own dollar rate, and with `(t-1)` at the previous trading day's rates.
   */
  readonly unit: string;
}

export interface CurrencyTerms {
  readonly iso: string;
  /** Units of the currency that the price is quoted for (§2.3.4, table 1). */
  readonly notional: number;
}

export interface Contract {
  readonly code: string;
  readonly name: string;
  readonly family: FamilyName;
  /** Where its rule is written. */
  readonly section: string;
  readonly decimals: number;
  /** The grid that B3's published prices lie on, where it is coarser than the decimals. */
  readonly tick?: string;
  readonly expiry: ExpiryRule;
  readonly quotedAs?: 'rate';
  readonly unitPrice?: 'exponential' | 'linear';
  /** Set for the foreign rates, whose PU does not have two. */
  readonly puDecimals?: number;
  /** The overnight rate that carries a foreign rate's PU, as an indicator. */
  readonly carriedBy?: string;
  readonly point?: PointValue;
  /** The contract it mirrors or derives from, or the index it follows. */
  readonly underlying?: string;
  /** The FRA that gives a dollar coupon its forward rates. */
  readonly fra?: string;
  readonly currency?: CurrencyTerms;
  /** A pair against the real that is not fixed at its dollar pair's rate. */
  readonly hasOwnFixing?: boolean;
  /** Listed since version 50, with no rule or no known window. A run leaves it out unless it can be priced. */
  readonly isOptional?: boolean;
  /** The code of its roll strategy. */
  readonly roll?: string;
  /** How P1 finds its trades and P2 its offers, where contracts of one family differ. */
  readonly trades?: 'window' | 'call';
  readonly offers?: 'sampled-books' | 'best-orders' | 'weighted-orders';
  /** Where the expiry-day price of an index or crypto future comes from. */
  readonly finalPrice?: 'index-average' | 'dollar-reference' | 'supplied';
  /** The foreign price is multiplied by the first and divided by the second. */
  readonly conversion?: readonly [string, string];
}

/** Anything with a date on a curve, seen from a trade date. */
export interface Term {
  readonly expiry: IsoDate;
  /** DU */
  readonly businessDays: number;
  /** DC */
  readonly calendarDays: number;
}

export interface Maturity extends Term {
  readonly ticker: string;
  readonly contract: Contract;
  readonly month: Month;
}

/** Currencies that the market quotes in dollars per unit; the rest are quoted per dollar. */
export function isQuotedInDollars(iso: string): boolean {
  return ['AUD', 'EUR', 'GBP', 'NZD'].includes(iso);
}

/** A final settlement price is `offGrid`: it keeps its decimals. */
export function roundPrice({ decimals, tick }: Contract, value: Decimal, offGrid = false): Decimal {
  return tick === undefined || offGrid ? round(value, decimals) : value.toNearest(tick, Decimal.ROUND_HALF_UP);
}

export function formatPrice(contract: Contract, price: Decimal): string {
  return fixed(price, contract.decimals);
}

export function puDecimalsOf({ puDecimals = 2 }: Contract): number {
  return puDecimals;
}

/** The step between two prices that B3 may publish: the tick, or else the last decimal. */
export function priceStepOf({ tick, decimals }: Contract): Decimal {
  return new Decimal(tick ?? `1e-${decimals}`);
}

/** The manual's chapters 3 and 4, whose general provisions hold for each of their contracts. */
export function chapterOf({ section }: Contract): 'equities' | 'commodities' | undefined {
  return section.startsWith('§3') ? 'equities' : section.startsWith('§4') ? 'commodities' : undefined;
}
