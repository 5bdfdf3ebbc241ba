// What B3's consolidated file and its daily bulletin have in common: one row for each instrument, under other headings.
import { type Decimal, truncate } from '../../base/decimal.js';
import type { SettlementRecord } from '../../day/settlement-record.js';
import { countIn, type DownloadLayout, isSentence, symbolIn } from '../table/download.js';
import type { Row } from '../table/row.js';

/** The heading of each field. */
export interface PriceColumns {
  readonly date?: string;
  readonly ticker: string;
  /** The PU, where the contract has one. */
  readonly price: string;
  readonly rate: string;
  readonly contracts: string;
  readonly previous?: string;
  readonly adjustment?: string;
  readonly bid?: string;
  readonly ask?: string;
  readonly low: string;
  readonly high: string;
}

export function priceLayout(name: string, columns: PriceColumns): DownloadLayout {
  const { date, ticker, price, rate, contracts, ...others } = columns;
  return {
    name,
    required: [...(date ? [date] : []), ticker, price, rate, contracts],
    optional: Object.values(others),
    numbers: [price, rate, ...Object.values(others)],
    isSmall: (_, column) => column === rate,
    isRemark: isSentence,
  };
}

/** Nothing for a share, an option, a roll or a strategy, which have no settlement. */
export function priceRecord(row: Row, columns: PriceColumns): SettlementRecord | undefined {
  if (!row.has(columns.price) && !row.has(columns.rate)) return undefined;
  const number = (column?: string): Decimal | undefined => (column ? row.optional(column, 'decimal') : undefined);
  const previous = number(columns.previous);
  const adjustment = number(columns.adjustment);
  return {
    date: columns.date && row.date(columns.date),
    ticker: symbolIn(row, columns.ticker),
    settlement: number(columns.rate),
    priceOrPu: number(columns.price),
    previous: previous?.isZero() ? undefined : previous,
    adjustment: adjustment && truncate(adjustment.abs(), 2),
    traded: countIn(row, columns.contracts) ?? 0,
    lastBid: number(columns.bid),
    lastAsk: number(columns.ask),
    low: number(columns.low),
    high: number(columns.high),
    place: row.place,
  };
}
