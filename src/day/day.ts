import type { Decimal } from '../base/decimal.js';
import type { Closure } from '../calendar/calendars.js';
import type { Maturity } from '../instruments/contract.js';
import type { Acceptance } from './acceptance.js';
import type { Annex } from './annex.js';
import type { Book } from './books.js';
import type { Catalogue } from './catalogue.js';
import { Coverage } from './coverage.js';
import type { Exclusion, Override } from './decisions.js';
import type { Indicators } from './indicators.js';
import type { Order } from './orders.js';
import type { IndexValue } from './settlement-index.js';
import type { Tape } from './tape.js';

/** What one day hands to the next besides its price. Each is a column of settlements.csv. */
export const MEMORY = ['open_interest', 'carry', 'roll_carry', 'spread'] as const;
export type Memory = Partial<Record<(typeof MEMORY)[number], Decimal>>;

export interface Prior extends Memory {
  /** Absent if the maturity was open yesterday but unpriced. */
  readonly settlement?: Decimal;
  readonly pu?: Decimal;
  /** The PU carried to today, where a report of today's states it. */
  readonly carriedPu?: Decimal;
}

/** One informant's casado for a DAP maturity (§1.8). */
export interface Informant {
  readonly ticker: string;
  readonly informant: string;
  readonly casado: Decimal;
  readonly volume?: number;
}

/** A share's corporate event, effective on the trade date (§3.9.3). */
export interface CorporateEvent {
  readonly contract: string;
  readonly cash?: Decimal;
  readonly factor?: Decimal;
  readonly renamedFrom?: string;
}

/** A participant's SCS position (§2.2). */
export interface Position {
  readonly account: string;
  readonly ticker: string;
  readonly couponValue: Decimal;
  readonly finalValue: Decimal;
}

/** The day is recomputed from B3's prices, so that one difference does not cascade into those that depend on it. */
export interface FromPublished {
  readonly kind: 'published';
  readonly prices: ReadonlyMap<string, Decimal>;
  /** Those that may have been set by their own trades. */
  readonly traded: ReadonlySet<string>;
}

/** A trial that lists the indicators which a day needs. An absent one counts as 1, so that no step stops at it. */
interface ListingNeeds {
  readonly kind: 'needs';
  /** A price for every maturity, for the steps that depend on one. */
  readonly prices: ReadonlyMap<string, Decimal>;
}

/** What a day's prices are worked out from. Only `market` gives prices to be used. */
export type Mode = { readonly kind: 'market' } | FromPublished | ListingNeeds;

/** Everything that a day's prices depend on. */
export interface Day {
  readonly mode: Mode;
  readonly catalogue: Catalogue;
  readonly closures: readonly Closure[];
  readonly annex: Annex;
  readonly maturities: readonly Maturity[];
  readonly prior: ReadonlyMap<string, Prior>;
  readonly indicators: Indicators;
  readonly given: ReadonlyMap<string, Decimal>;
  readonly overrides: ReadonlyMap<string, Override>;
  readonly exclusions: readonly Exclusion[];
  /** B3's prices of the maturities that expire today. Once the day is settled, only those that were used. */
  readonly finals: ReadonlyMap<string, Decimal>;
  /** Absent when no trades were supplied, which is not the same as a day without trades. */
  readonly tape?: Tape;
  readonly books: ReadonlyMap<string, Book>;
  readonly orders: ReadonlyMap<string, readonly Order[]>;
  readonly informants: readonly Informant[];
  readonly indexValues: ReadonlyMap<string, readonly IndexValue[]>;
  readonly events: readonly CorporateEvent[];
  readonly positions: readonly Position[];
  /** The standing warnings that the desk knows of. */
  readonly accepted: readonly Acceptance[];
  /** Present when the trades or books are a stored run's copy, which holds only some periods. */
  readonly coverage?: Coverage;
}

/** The inputs of a day on which nothing was observed or arbitrated. */
export const NOTHING_OBSERVED = {
  given: new Map(),
  overrides: new Map(),
  exclusions: [],
  finals: new Map(),
  books: new Map(),
  orders: new Map(),
  informants: [],
  indexValues: new Map(),
  events: [],
  positions: [],
  accepted: [],
} as const satisfies Partial<Day>;
