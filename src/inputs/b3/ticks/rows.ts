import { ensure } from '../../../base/collections.js';
import { LIMITS } from '../../../base/limits.js';
import type { IsoDate } from '../../../calendar/date.js';
import { type Period, type Time, within } from '../../../calendar/time.js';
import { AuctionSigns } from '../../../day/auction-signs.js';
import type { TickerTrades } from '../../../day/tape.js';
import { TradeList } from '../../../day/trade-list.js';
import { FLAG } from '../../../day/trade.js';
import { watchedPeriod, type Watchlist } from '../../../day/watchlist.js';
import type { AfterLine, RowReader } from '../../market/scan.js';
import { Scanner } from '../../market/scanner/scanner.js';
import { ANY_PRICE, type Column, FIELD, MARK } from '../../market/scanner/shape.js';
import { cellsIn, type FieldName, type TickLayout } from './layout.js';
import { CANCELLATION, type Fault, isGarbled, noSymbol, type Tick, tickOf, wrongWidth } from './row.js';

const REGULAR_SESSION = 1;
const MOST_FAULTS = 50;

const TRUNCATED = {
  message: 'the file ends in the middle of a row, so it is truncated; download it again',
  code: 'truncated',
} as const;
const TOO_LONG = { message: `the line is over ${LIMITS.lineBytes / 1024} KB; download the file again` };

const SESSION = FIELD.own;
const BUYER = FIELD.own + 1;
const SELLER = FIELD.own + 2;

/** The action is a mark: only a cancellation is kept whatever its time. */
const COLUMNS: Readonly<Record<FieldName, Column>> = {
  ticker: { kind: 'symbol' },
  action: { kind: 'word' },
  price: { kind: 'price', field: FIELD.price },
  quantity: { kind: 'count', field: FIELD.quantity },
  time: { kind: 'time', field: FIELD.time },
  id: { kind: 'count', field: FIELD.label },
  session: { kind: 'count', field: SESSION },
  date: { kind: 'word' },
  buyer: { kind: 'word', field: BUYER },
  seller: { kind: 'word', field: SELLER },
};

export interface TickQuery {
  readonly watchlist: Watchlist;
  /** A cancellation stamped later than this had not yet happened. */
  readonly asOf?: Time;
  /** Every row is read for its time, whatever its symbol. */
  readonly readsAll?: boolean;
}

/** A symbol that has a row of the trade date. */
interface Ticker extends TickerTrades {
  /** Its place in `tickers`. */
  readonly number: number;
  /** Absent if no procedure reads its trades. */
  readonly period?: Period;
  readonly signs: AuctionSigns;
}

/** The same broker on both sides is common in ordinary trades, so that shows nothing. A corrected trade has a new number. */
function flagsOf({ id, buyer, seller }: Omit<Tick, 'date'>): number {
  return (
    (buyer > 0 && seller > 0 && buyer !== seller ? FLAG.indirect : 0) |
    (Math.floor(id / 10) * 10 === id ? 0 : FLAG.corrected)
  );
}

/** Reads the rows of the symbols that some procedure needs. Of any other it reads one, to see that it traded that day. */
export class TickRows implements RowReader {
  readonly scanner: Scanner | undefined;
  readonly byTicker = new Map<string, Ticker>();
  readonly faults: (Fault & { readonly line: number })[] = [];
  /** A date other than the trade date that some row carries. */
  otherDate: IsoDate | undefined;
  private latestKept: Time = -1;
  private readonly tickers: Ticker[] = [];

  constructor(
    readonly layout: TickLayout,
    private readonly query: TickQuery,
    isText: boolean,
  ) {
    const { names, delimiter, decimalMark } = layout;
    const columns = names.map((name, i): Column =>
      name && names.indexOf(name) === i ? COLUMNS[name] : { kind: 'unread' },
    );
    const shape = { columns, delimiter, timeFormat: 'HHmmssSSS', skips: !query.readsAll };
    this.scanner = isText ? Scanner.open(shape) : undefined;
    this.scanner?.learnNumberMarks({ decimal: decimalMark });
  }

  /** Among the day's rows that were read. */
  get latest(): Time {
    return Math.max(this.latestKept, ...(this.scanner?.dropped ?? []));
  }

  private fault(fault: Fault, line: number): AfterLine {
    return this.faults.push({ ...fault, line }) < MOST_FAULTS ? 'next' : 'stop';
  }

  private readonly isNeeded = (ticker: string): boolean =>
    watchedPeriod(this.query.watchlist, ticker) !== undefined;

  private tickerNamed(name: string): Ticker {
    return ensure(this.byTicker, name, () => {
      const period = watchedPeriod(this.query.watchlist, name);
      const ticker = {
        number: this.tickers.length,
        period,
        list: period && new TradeList(),
        cancelled: new Map(),
        signs: new AuctionSigns(),
      };
      this.tickers.push(ticker);
      return ticker;
    });
  }

  private explain(scanner: Scanner, cells: readonly string[], tick: Tick, { number, period }: Ticker): void {
    const { names } = this.layout;
    if (!period && !this.query.readsAll) return scanner.learnToPassOver(cells, names.indexOf('ticker'));
    scanner.learnSymbol(cells, { number, period, prices: ANY_PRICE });
    names.forEach((name, column) => {
      const text = cells[column] ?? '';
      if (name === 'time') scanner.learnTime(text, tick.time);
      if (name === 'action')
        scanner.learnWord(column, text, { marks: tick.action === CANCELLATION ? MARK.keep : 0 });
      if (name === 'date') scanner.learnWord(column, text, {});
      if (name === 'buyer' || name === 'seller') scanner.learnWord(column, text, { value: tick[name] });
    });
  }

  readonly readLine = (bytes: Buffer, line: number, isUnclosed: boolean): AfterLine => {
    const { names, delimiter } = this.layout;
    if (bytes.length >= LIMITS.lineBytes) {
      this.fault(TOO_LONG, line);
      return 'stop';
    }
    const cells = cellsIn(bytes.toString('latin1').replace(/\r$/, ''), delimiter);
    const isCut = isUnclosed && cells.length < names.length && cells.join('').trim() !== '';
    return isCut ? this.fault(TRUNCATED, line) : this.readCells(cells, line);
  };

  readCells(cells: readonly string[], line: number): AfterLine {
    const { layout, query, scanner } = this;
    if (cells.every((cell) => cell.trim() === '')) return 'next';
    const column = layout.names.indexOf('ticker');
    if (cells.length <= Math.min(column + 1, layout.names.length - 1))
      return this.fault(wrongWidth(cells, layout), line);

    const name = (cells[column] ?? '').trim().toUpperCase();
    const known = this.byTicker.get(name);
    if (known && !known.period && !query.readsAll) return 'next';
    if (isGarbled(name, this.isNeeded)) return this.fault(noSymbol(cells, layout), line);
    const tick = tickOf(cells, layout);
    if ('message' in tick) return this.isNeeded(name) ? this.fault(tick, line) : 'next';
    if (name === '') return this.fault(noSymbol(cells, layout), line);
    if (tick.date !== query.watchlist.date) {
      this.otherDate ??= tick.date;
      return 'next';
    }
    const ticker = known ?? this.tickerNamed(name);
    if (scanner) this.explain(scanner, cells, tick, ticker);
    this.add(ticker, tick, line);
    return 'next';
  }

  readonly take = (records: Float64Array, at: number): boolean => {
    const tick = {
      action: records[at + FIELD.marks]! & MARK.keep ? CANCELLATION : 0,
      session: records[at + SESSION]!,
      time: records[at + FIELD.time]! | 0,
      price: records[at + FIELD.price]!,
      quantity: records[at + FIELD.quantity]!,
      id: records[at + FIELD.label]!,
      buyer: records[at + BUYER]!,
      seller: records[at + SELLER]!,
    };
    this.add(this.tickers[records[at + FIELD.symbol]!]!, tick, records[at + FIELD.line]!);
    return true;
  };

  private add({ period, list, cancelled, signs }: Ticker, tick: Omit<Tick, 'date'>, line: number): void {
    const { action, session, time, price, quantity, id, buyer, seller } = tick;
    if (time > this.latestKept) this.latestKept = time;
    if (!period) return;
    if (action === CANCELLATION) {
      if (time <= (this.query.asOf ?? Infinity)) cancelled.set(id, price);
    } else if (session === REGULAR_SESSION && within(time, period)) {
      list?.push(time, price, quantity, flagsOf(tick) | signs.see(time, price, buyer, seller), id, line);
    }
  }
}
