import type { Place } from '../base/problems.js';
import type { IsoDate } from '../calendar/date.js';
import type { Indicator } from '../day/indicators.js';
import type { SettlementRecord } from '../day/settlement-record.js';
import type { Tape } from '../day/tape.js';
import type { Watchlist } from '../day/watchlist.js';
import type { Source } from './files/source.js';
import type { Reading } from './reading.js';

export type IndicatorSink = (indicator: Indicator, place: Place) => void;

interface Recognised {
  /** Told by its content: `start` is the first 4,096 characters, and `head` the first 256 KB. */
  readonly matches: (start: string, head: string) => boolean;
  /** The one trading day that the file is of, where its head says so. */
  readonly dateOf?: (source: Source) => IsoDate | undefined;
}

export interface TradesFormat extends Recognised {
  readonly holds: 'trades';
  readonly read: (source: Source, watchlist: Watchlist, reading: Reading, tape: Tape) => Promise<void>;
}

export interface SettlementsFormat extends Recognised {
  readonly holds: 'settlements';
  readonly read: (source: Source, reading: Reading) => Promise<SettlementRecord[]>;
}

export interface IndicatorsFormat extends Recognised {
  readonly holds: 'indicators';
  readonly read: (source: Source, reading: Reading, add: IndicatorSink) => Promise<unknown>;
}

/** A future as B3's register has it. */
export interface Listing {
  /** The register's own date. */
  readonly date: IsoDate;
  readonly ticker: string;
  readonly expiry?: IsoDate;
  readonly firstTradingDay?: IsoDate;
  readonly place: Place;
}

export interface InstrumentsFormat extends Recognised {
  readonly holds: 'instruments';
  readonly read: (source: Source, reading: Reading) => Promise<Listing[]>;
}

/** A format that someone else publishes. */
export type Format = TradesFormat | SettlementsFormat | IndicatorsFormat | InstrumentsFormat;
