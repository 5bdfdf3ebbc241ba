import type { Decimal } from '../base/decimal.js';
import type { Month } from '../calendar/date.js';
import type { Period } from '../calendar/time.js';
import type { Contract } from '../instruments/contract.js';
import type { SpreadLimit } from './spread.js';

/** A liquidity group. The first whose `through` covers the expiry month applies. */
export interface Group {
  readonly through?: Month;
  readonly minQuantity: number;
  readonly minTrades: number;
  readonly maxSpread?: SpreadLimit;
}

/** A harvest or off-season block. Maturities are `K25`, or `K` for that month of each year in turn. */
export interface Block {
  readonly maturities: readonly string[];
  readonly key?: string;
}

/** One contract's, or one roll's, entry in the annex. */
export interface Parameters {
  readonly assumed: boolean;
  /** What was fitted to published prices, and on which days. */
  readonly inferred?: string;
  readonly window?: Period;
  readonly call?: Period;
  readonly settlementWindow?: Period;
  readonly minBooks?: number;
  readonly minExposureSeconds: number;
  readonly countCallTrades: boolean;
  readonly groups: readonly Group[];
  readonly maxMove?: SpreadLimit;
  readonly minInformants?: number;
  readonly minInformantVolume?: number;
  readonly blocks?: readonly Block[];
  /** By month code. */
  readonly seasonality?: Readonly<Record<string, Decimal | undefined>>;
  /** The months priced by the window average under the July 2017 criteria. */
  readonly averaged?: readonly Month[];
}

/** The Anexo de Parâmetros Mensais. */
export interface Annex {
  readonly month: Month;
  readonly parameters: ReadonlyMap<string, Parameters>;
  /** Contracts that the annex itself defines. */
  readonly contracts: readonly Contract[];
}
