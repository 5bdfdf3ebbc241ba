// trades.csv, a row to a trade. A quantity of 0 with no price says that the ticker was watched and did not trade.
//
//   ticker,time,price,quantity,id,buyer,seller
//   DI1F27,16:12:00.250,14.050,500,1040,3,85
//   OC1N25,,,0,,,
import { ensure } from '../../base/collections.js';
import { type Period, type Time, within } from '../../calendar/time.js';
import { AuctionSigns } from '../../day/auction-signs.js';
import type { TickerTrades, Tape } from '../../day/tape.js';
import { NO_ID, TradeList } from '../../day/trade-list.js';
import { FLAG } from '../../day/trade.js';
import type { Units } from '../../day/units.js';
import { watchedPeriod } from '../../day/watchlist.js';
import { codeOf } from '../../instruments/ticker.js';
import { MarketChecks, type MarketContext } from '../cells/market-checks.js';
import { isRateRow } from '../cells/tickers.js';
import { timeOfDay } from '../cells/times.js';
import { MARK_READERS, profitColumn, profitFlags } from '../cells/trade-marks.js';
import type { Source } from '../files/source.js';
import { ClockCheck, type CloseTally } from '../market/clock-check.js';
import { Brokers, type TradeIds } from '../market/identifiers.js';
import { commonColumns, countColumn, type Plan, type PlannedColumn, priceColumn } from '../market/plan.js';
import { type MarketReader, scanTable } from '../market/scan-table.js';
import type { Instrument, Scanner } from '../market/scanner/scanner.js';
import { ANY_PRICE, FIELD, labelEnd, labelStart, MARK } from '../market/scanner/shape.js';
import { UnreadColumns } from '../market/unread-columns.js';
import type { Reading } from '../reading.js';
import { ifSound, type Row } from '../table/row.js';
import { type Layout, openTable, type Table } from '../table/table.js';

const LAYOUT: Layout = {
  name: 'trades',
  required: ['ticker', 'time', 'price', 'quantity'],
  optional: ['date', 'id', 'phase', 'direct', 'buyer', 'seller', 'cancelled', 'auction'],
  numbers: ['price'],
  isSmall: isRateRow,
  isLong: true,
};

const BUYER = FIELD.own;
const SELLER = FIELD.own + 1;
const FLAG_BITS = 0xff;

interface Ticker extends TickerTrades {
  /** Its place in `tickers`, from 1. The scanner's 0 stands for every symbol without a rule. */
  readonly number: number;
  readonly period?: Period;
  readonly tally?: CloseTally;
  readonly signs: AuctionSigns;
  readonly idGroup: number;
}

/** An auction may be the closing call, however late. */
function isKept({ period }: Ticker, time: Time, flags: number): boolean {
  return period !== undefined && (within(time, period) || (flags & FLAG.call) !== 0);
}

/** Where the file does not say whether a trade is direct, its brokers do. Each is 0 if it is not known. */
function withBrokers(flags: number, buyer: number, seller: number): number {
  if (flags & (FLAG.direct | FLAG.indirect) || buyer === 0 || seller === 0) return flags;
  return flags | (buyer === seller ? FLAG.direct : FLAG.indirect);
}

function marksColumn(read: (row: Row) => number): PlannedColumn {
  return { kind: 'word', explain: (row) => ({ marks: read(row) | (read(row) & FLAG.call ? MARK.keep : 0) }) };
}

/** The rows of one file. */
class TradeRows implements MarketReader {
  readonly date: string;
  readonly plan: Plan;
  readonly checks: MarketChecks;
  readonly clock: ClockCheck;
  readonly byTicker = new Map<string, Ticker>();
  private readonly tickers: (Ticker | undefined)[] = [undefined];
  private readonly brokers = new Brokers();
  private readonly markReaders: ((row: Row) => number)[];
  private readonly hasIds: boolean;

  constructor(
    private readonly table: Table,
    private readonly context: MarketContext,
    private readonly ids: TradeIds,
    private readonly unread: UnreadColumns,
  ) {
    this.date = context.catalogue.date;
    this.checks = new MarketChecks(context);
    this.clock = new ClockCheck(context);
    const { columns } = table.header;
    this.hasIds = columns.has('id');
    const marks = Object.entries(MARK_READERS).filter(([name]) => columns.has(name));
    const profit = profitColumn(table.header).map((at) => [at, (row: Row) => profitFlags(row, at)] as const);
    this.markReaders = [...marks, ...profit].map(([, read]) => read);
    const broker = (column: string, field: number): PlannedColumn => ({
      kind: 'detail',
      field,
      explain: (row) => ({ value: this.broker(row, column) }),
    });
    this.plan = {
      named: {
        ...commonColumns(table, this.date),
        ...Object.fromEntries(marks.map(([name, read]) => [name, marksColumn(read)])),
        price: priceColumn('price', FIELD.price),
        quantity: countColumn('quantity', FIELD.quantity),
        id: { kind: 'label', field: FIELD.label },
        buyer: broker('buyer', BUYER),
        seller: broker('seller', SELLER),
        cancelled: { kind: 'word', explain: (row) => (row.optional('cancelled', 'flag') ? undefined : {}) },
      },
      placed: [...unread.planned, ...profit.map(([at, read]) => [at, marksColumn(read)] as const)],
    };
  }

  private broker(row: Row, column: string): number {
    return row.has(column) ? this.brokers.numberOf(row.text(column)) : 0;
  }

  private id(row: Row, { idGroup }: Ticker): number {
    return row.has('id') ? this.ids.numberOf(idGroup, row.text('id')) : NO_ID;
  }

  private tickerNamed(name: string): Ticker {
    return ensure(this.byTicker, name, () => {
      const period = watchedPeriod(this.context.watchlist, name);
      const ticker = {
        number: this.tickers.length,
        period,
        tally: this.clock.tallyOf(codeOf(name)),
        list: period && new TradeList(),
        cancelled: new Map(),
        signs: new AuctionSigns(),
        idGroup: this.ids.groupOf(name),
      };
      this.tickers.push(ticker);
      return ticker;
    });
  }

  /** A row that is no trade still shows how far the file goes. Gives its time, if that is sound. */
  private seeTime(row: Row): Time | undefined {
    const time = row.has('time') ? ifSound(() => timeOfDay(row, 'time', this.date)) : undefined;
    if (time !== undefined) this.clock.see(time);
    return time;
  }

  /** A cancelled row also takes out the live row with its id. */
  private cancel(row: Row, ticker: string, own: Ticker): void {
    const { asOf = Infinity, onCancelledRow } = this.table.reading;
    const time = this.seeTime(row);
    if (time !== undefined && time > asOf) return;
    const id = this.id(row, own);
    const price = row.has('price') ? ifSound(() => row.units('price')) : undefined;
    if (id !== NO_ID) own.cancelled.set(id, price);
    onCancelledRow?.({
      ticker,
      id: id === NO_ID ? undefined : this.ids.nameOf(id),
      line: row.line,
      time,
      price,
      quantity: ifSound(() => row.optional('quantity', 'count')),
    });
  }

  private flagsFor(own: Ticker, time: Time, price: Units, marks: number, buyer: number, seller: number): number {
    return withBrokers(marks, buyer, seller) | own.signs.see(time, price, buyer, seller);
  }

  readonly visit = (row: Row): void => {
    this.unread.see(row);
    const name = this.checks.ticker(row);
    if (name === undefined) return void this.seeTime(row);
    const own = this.tickerNamed(name);
    if (row.optional('cancelled', 'flag')) return this.cancel(row, name, own);
    if (!row.has('price') && row.optional('quantity', 'count') === 0) return void this.seeTime(row);

    const time = timeOfDay(row, 'time', this.date);
    const price = this.checks.price(row, name);
    const quantity = row.positiveCount('quantity');
    const marks = this.markReaders.reduce((sum, read) => sum | read(row), 0);
    this.clock.see(time, own.tally);
    if (!isKept(own, time, marks)) return;
    const id = this.id(row, own);
    const flags = this.flagsFor(own, time, price, marks, this.broker(row, 'buyer'), this.broker(row, 'seller'));
    own.list?.push(time, price, quantity, flags, id, row.line);
  };

  readonly take = (records: Float64Array, at: number, scanner: Scanner): boolean => {
    const own = this.tickers[records[at + FIELD.symbol]!];
    const time = records[at + FIELD.time]! | 0;
    const marks = records[at + FIELD.marks]! & FLAG_BITS;
    this.clock.see(time, own?.tally);
    if (!own || !isKept(own, time, marks)) return true;
    const buyer = records[at + BUYER]!;
    const seller = records[at + SELLER]!;
    if (Number.isNaN(buyer + seller)) return false;
    const label = this.hasIds ? records[at + FIELD.label]! : NO_ID;
    const id =
      label < NO_ID ? this.ids.numberIn(own.idGroup, scanner.text, labelStart(label), labelEnd(label)) : label;
    if (id === undefined) return false;
    const price = records[at + FIELD.price]!;
    const flags = this.flagsFor(own, time, price, marks, buyer, seller);
    own.list?.push(time, price, records[at + FIELD.quantity]!, flags, id, records[at + FIELD.line]!);
    return true;
  };

  readonly instrumentIn = (row: Row): Instrument => {
    const name = row.ticker();
    const own = this.byTicker.get(name);
    if (!own) return { number: 0, prices: ANY_PRICE };
    return {
      number: own.number,
      period: this.clock.widened(own.period, own.tally),
      prices: this.checks.passed(name),
    };
  };

  readonly dropped = (time: Time): void => this.clock.see(time);
}

/** Profit lists the newest trade first. Trades that share a stamp are then in reverse too, and the last one may count. */
function inOrderOfTime(lists: readonly (TradeList | undefined)[]): (list: TradeList) => TradeList {
  const isNewestFirst =
    lists.some((list) => list?.timesRise === false) && lists.every((list) => list?.timesFall ?? true);
  return (list) => (isNewestFirst ? TradeList.of(list.filter().reverse()) : list);
}

/** Reads one file into `tape`, which stays empty if no row is of a contract. */
export async function readOwnTrades(
  source: Source,
  context: MarketContext,
  reading: Reading,
  tape: Tape,
  ids: TradeIds,
): Promise<void> {
  const { date } = context.catalogue;
  const { findings } = reading;
  const table = await openTable(source, LAYOUT, { ...reading, date });
  if (!table) return;
  const unread = await UnreadColumns.of(table, date, profitColumn(table.header));
  const rows = new TradeRows(table, context, ids, unread);
  await scanTable(table, rows);
  unread.report(date, findings);
  rows.checks.reportUnknown(source.name, findings);
  rows.clock.report('trades', source.name, findings);
  tape.latest = rows.clock.latest;
  const ordered = inOrderOfTime([...rows.byTicker.values()].map(({ list }) => list));
  for (const [ticker, { list, cancelled }] of rows.byTicker)
    tape.byTicker.set(ticker, { list: list && ordered(list), cancelled });
  for (const symbol of rows.checks.looseSymbols)
    tape.byTicker.set(symbol, { list: new TradeList(), cancelled: new Map() });
}
