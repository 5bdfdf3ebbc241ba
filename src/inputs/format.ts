import type { Place } from '../base/problems.js';
import type { IsoDate } from '../calendar/date.js';
import type { Indicator } from '../day/indicators.js';
import type { SettlementRecord } from '../day/settlement-record.js';
import type { Tape } from '../day/tape.js';
import type { Watchlist } from '../day/watchlist.js';
import type { Source } from './files/source.js';
import type { Reading } from './reading.js';
import type { Headers } from './table/headings.js';

export type IndicatorSink = (indicator: Indicator, place: Place) => void;

interface Recognised {
  /**
   * Tells the format by its content. `start` is the first 4,096 characters, `head` is the first 256 KB, and `headers`
   * are the early lines that may head a table. A workbook shows the first rows of its sheets, with tabs between cells.
   */
  readonly matches: (start: string, head: string, headers: Headers) => boolean;
  /** A desk may well give a table of its own the same headings, so a name that is one of our inputs outranks them. */
  readonly hasCommonHeadings?: boolean;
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
  /** For a format that spreads a day over several files: reads all those of one date. */
  readonly readPages?: (sources: readonly Source[], reading: Reading) => Promise<SettlementRecord[]>;
}

export interface IndicatorsFormat extends Recognised {
  readonly holds: 'indicators';
  readonly read: (source: Source, reading: Reading, add: IndicatorSink) => Promise<unknown>;
}

/** A future as B3's register has it. */
export interface Listing {
  /** The register's own date. The bulletin's table has one only in its name, if at all. */
  readonly date?: IsoDate;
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
