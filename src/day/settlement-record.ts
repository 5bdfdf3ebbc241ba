import type { Decimal } from '../base/decimal.js';
import type { Place } from '../base/problems.js';
import type { IsoDate } from '../calendar/date.js';
import type { Memory } from './day.js';

/** A future's line in a file of settlements, before its contract says what the numbers mean. */
export interface SettlementRecord {
  readonly date?: IsoDate;
  readonly ticker: string;
  /** The contract's own unit: a rate for the rate contracts. */
  readonly settlement?: Decimal;
  /** B3's "price" field: the PU where the contract has one. */
  readonly priceOrPu?: Decimal;
  /** Likewise, for the day before. A PU here has already been carried forward by a day's interest. */
  readonly previous?: Decimal;
  /** Zero if it did not trade; absent if the file does not say. */
  readonly traded?: number;
  /** The contracts traded on all the earlier days of a history. Set only where a maturity may be a block's key. */
  readonly tradedBefore?: number;
  readonly expiry?: IsoDate;
  /** The day's adjustment in reais, without its sign. */
  readonly adjustment?: Decimal;
  /** The day's last offers and its range, in the contract's own unit. Evidence for a reconciliation, never an input. */
  readonly lastBid?: Decimal;
  readonly lastAsk?: Decimal;
  readonly low?: Decimal;
  readonly high?: Decimal;
  /** B3 has not marked it final. */
  readonly isProvisional?: boolean;
  readonly memory?: Memory;
  readonly place: Place;
}
