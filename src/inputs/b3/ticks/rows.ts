import { ensure } from '../../../base/collections.js';
import { LIMITS } from '../../../base/limits.js';
import type { IsoDate } from '../../../calendar/date.js';
import { type Period, type Time, within } from '../../../calendar/time.js';
import type { Reel } from '../../../day/tape.js';
import { TradeList } from '../../../day/trade-list.js';
import { FLAG } from '../../../day/trade.js';
import { watchedPeriod, type Watchlist } from '../../../day/watchlist.js';
import type { RowReader } from '../../market/scan.js';
import { type Column, FIELD, UNREAD } from '../../market/sieve/shape.js';
import { ANY_PRICE, NOT_NEEDED, Sieve } from '../../market/sieve/sieve.js';
import type { FieldName, TickLayout } from './layout.js';
import { CANCELLATION, type Fault, isGarbled, noSymbol, type Tick, tickOf, wrongWidth } from './row.js';

const REGULAR_SESSION = 1;
const MOST_FAULTS = 50;

const TRUNCATED = {
  message: 'the file ends in the middle of a row, so it is truncated; download it again',
  code: 'truncated',
} as const;
const TOO_LONG = { message: `the line is over ${LIMITS.lineBytes / 1024} KB; download the file again` };

const [ID, ACTION, SESSION, BUYER, SELLER] = [
  FIELD.own,
  FIELD.own + 1,
  FIELD.own + 2,
  FIELD.own + 3,
  FIELD.own + 4,
];

const COLUMNS: Readonly<Record<FieldName, Column>> = {
  ticker: { kind: 'word', field: FIELD.symbol },
  action: { kind: 'word', field: ACTION },
  price: { kind: 'price', field: FIELD.price },
  quantity: { kind: 'count', field: FIELD.quantity },
  time: { kind: 'stamp', field: FIELD.time },
  id: { kind: 'count', field: ID },
  session: { kind: 'count', field: SESSION },
  date: { kind: 'word', field: FIELD.unread },
  buyer: { kind: 'word', field: BUYER },
  seller: { kind: 'word', field: SELLER },
};

/** A symbol that has a row of the trade date. */
interface Instrument extends Reel {
  /** Its place in `instruments`. */
  readonly index: number;
  /** Absent if no procedure reads its trades. */
  readonly period?: Period;
}

/** The same broker on both sides is common in ordinary trades, so that shows nothing. A corrected trade has a new number. */
function flagsOf(id: number, buyer: number, seller: number): number {
  return (
    (buyer > 0 && seller > 0 && buyer !== seller ? FLAG.indirect : 0) |
    (Math.floor(id / 10) * 10 === id ? 0 : FLAG.corrected)
  );
}

/** Reads the rows of the symbols that some procedure needs. Of any other it reads one, to see that it traded that day. */
export class TickRows implements RowReader {
  readonly sieve: Sieve | undefined;
  readonly byTicker = new Map<string, Instrument>();
  readonly faults: (Fault & { readonly line: number })[] = [];
  /** A date other than the trade date that some row carries. */
  otherDate: IsoDate | undefined;
  private latestKept: Time = -1;
  private readonly instruments: Instrument[] = [];

  /** With `readsAll`, every row is read for its time. */
  constructor(
    private readonly layout: TickLayout,
    private readonly watchlist: Watchlist,
    private readonly readsAll = false,
  ) {
    const columns = layout.names.map((name, i) =>
      name && layout.names.indexOf(name) === i ? COLUMNS[name] : UNREAD,
    );
    this.sieve = Sieve.open({ columns, delimiter: ';', decimalMark: ',', skips: !readsAll });
  }

  /** Among the day's rows that were read. */
  get latest(): Time {
    return Math.max(this.latestKept, ...(this.sieve?.dropped ?? []));
  }

  private fault(fault: Fault, line: number): boolean {
    return this.faults.push({ ...fault, line }) < MOST_FAULTS;
  }

  private readonly isNeeded = (ticker: string): boolean => watchedPeriod(this.watchlist, ticker) !== undefined;

  private instrumentOf(ticker: string): Instrument {
    return ensure(this.byTicker, ticker, () => {
      const period = watchedPeriod(this.watchlist, ticker);
      const instrument = {
        index: this.instruments.length,
        period,
        list: period && new TradeList(),
        cancelled: new Map(),
      };
      this.instruments.push(instrument);
      return instrument;
    });
  }

  private teach(cells: readonly string[], tick: Tick, { index, period }: Instrument): void {
    const { sieve, layout } = this;
    layout.names.forEach((name, column) => {
      const text = cells[column] ?? '';
      if (name === 'ticker')
        sieve?.teachSymbol(text, period || this.readsAll ? index : NOT_NEEDED, period, ANY_PRICE);
      if (name === 'action')
        sieve?.teachWord(column, text, { meaning: tick.action, keeps: tick.action === CANCELLATION });
      if (name === 'date') sieve?.teachWord(column, text, { meaning: 0 });
      if (name === 'buyer' || name === 'seller') sieve?.teachWord(column, text, { meaning: tick[name] });
    });
  }

  readonly judge = (bytes: Buffer, line: number, isUnclosed: boolean): boolean => {
    const { layout, watchlist } = this;
    if (bytes.length >= LIMITS.lineBytes) {
      this.fault(TOO_LONG, line);
      return false;
    }
    const text = bytes.toString('latin1');
    if (text.trim() === '') return true;
    const [cells, column] = [text.split(';'), layout.names.indexOf('ticker')];
    if (isUnclosed && cells.length < layout.names.length) return this.fault(TRUNCATED, line);
    if (cells.length <= Math.min(column + 1, layout.names.length - 1))
      return this.fault(wrongWidth(cells, layout), line);

    const ticker = (cells[column] ?? '').trim().toUpperCase();
    const known = this.byTicker.get(ticker);
    if (known && !known.period && !this.readsAll) return true;
    if (isGarbled(ticker, this.isNeeded)) return this.fault(noSymbol(cells, layout), line);
    const tick = tickOf(cells, layout);
    if ('message' in tick) return this.isNeeded(ticker) ? this.fault(tick, line) : true;
    if (ticker === '') return this.fault(noSymbol(cells, layout), line);
    if (tick.date !== watchlist.date) {
      this.otherDate ??= tick.date;
      return true;
    }
    const instrument = known ?? this.instrumentOf(ticker);
    this.teach(cells, tick, instrument);
    const { action, session, time, price, quantity, id, buyer, seller } = tick;
    this.add(instrument, action, session, time, price, quantity, flagsOf(id, buyer, seller), id, line);
    return true;
  };

  readonly take = (records: Float64Array, at: number): boolean => {
    if (records[at + FIELD.symbol] === NOT_NEEDED) return true;
    const id = records[at + ID]!;
    this.add(
      this.instruments[records[at + FIELD.symbol]!]!,
      records[at + ACTION]!,
      records[at + SESSION]!,
      records[at + FIELD.time]! | 0,
      records[at + FIELD.price]!,
      records[at + FIELD.quantity]!,
      flagsOf(id, records[at + BUYER]!, records[at + SELLER]!),
      id,
      records[at + FIELD.line]!,
    );
    return true;
  };

  private add(
    { period, list, cancelled }: Instrument,
    action: number,
    session: number,
    time: Time,
    price: number,
    quantity: number,
    flags: number,
    id: number,
    line: number,
  ): void {
    if (time > this.latestKept) this.latestKept = time;
    if (!period) return;
    if (action === CANCELLATION) cancelled.set(id, price);
    else if (session === REGULAR_SESSION && within(time, period))
      list?.push(time, price, quantity, flags, id, line);
  }
}
