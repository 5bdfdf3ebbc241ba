// books.csv. The rows of one ticker and time are a whole snapshot, and a quantity of 0 is an empty side.
// A row has one offer, or else a bid and an ask:
//
//   ticker,time,side,price,quantity        ticker,time,bid,bid_quantity,ask,ask_quantity
//   DI1F27,16:12:00,bid,14.045,500         DI1F27,16:12:00,14.045,500,14.055,300
import { ensure } from '../../base/collections.js';
import type { Time } from '../../calendar/time.js';
import { parametersOn } from '../../day/annex.js';
import type { Book } from '../../day/books.js';
import { familyOf } from '../../instruments/families.js';
import { codeOf } from '../../instruments/ticker.js';
import { MarketChecks, type MarketContext } from '../cells/market-checks.js';
import { SIDES } from '../cells/sides.js';
import { isRateRow } from '../cells/tickers.js';
import { timeOfDay } from '../cells/times.js';
import type { Source } from '../files/source.js';
import { ClockCheck, type CloseTally } from '../market/clock-check.js';
import { NO_LEVEL, PackedBook, SIDE_NUMBERS } from '../market/packed-book.js';
import { commonColumns, countColumn, type Plan, type PlannedColumn, priceColumn } from '../market/plan.js';
import { type MarketReader, scanTable } from '../market/scan-table.js';
import type { Instrument } from '../market/scanner/scanner.js';
import { ANY_PRICE, FIELD } from '../market/scanner/shape.js';
import { UnreadColumns } from '../market/unread-columns.js';
import type { Reading } from '../reading.js';
import { ifSound, type Row } from '../table/row.js';
import { type Layout, openTable, type Table } from '../table/table.js';

const COMMON = { name: 'books', optional: ['level', 'date'], isSmall: isRateRow, isLong: true };

const TWO_SIDED: Layout = {
  ...COMMON,
  required: ['ticker', 'time', 'bid', 'bid_quantity', 'ask', 'ask_quantity'],
  numbers: ['bid', 'ask'],
};

const LAYOUT: Layout = {
  ...COMMON,
  required: ['ticker', 'time', 'side', 'price', 'quantity'],
  numbers: ['price'],
  alternative: TWO_SIDED,
};

/** The bit of a record's marks that holds its side. */
const SIDE_BIT = 1;

const sideIn = (row: Row): number => SIDE_NUMBERS[row.choice('side', SIDES)];

/** On a row with both sides, an empty one may also be left blank. */
function quantityIn(row: Row, side: 'bid' | 'ask'): number {
  return row.has(side) || row.has(`${side}_quantity`) ? row.count(`${side}_quantity`) : 0;
}

/** The scanner takes a side for empty if both of its cells have this value. */
const BLANK = { value: -Infinity };

function sideColumns(side: 'bid' | 'ask', price: number, quantity: number): Record<string, PlannedColumn> {
  const orBlank = (name: string, column: PlannedColumn): Record<string, PlannedColumn> => ({
    [name]: { ...column, explain: (row) => (row.has(name) ? column.explain?.(row) : BLANK) },
  });
  const size = `${side}_quantity`;
  return { ...orBlank(side, priceColumn(side, price)), ...orBlank(size, countColumn(size, quantity)) };
}

interface Ticker {
  /** Its place in `tickers`. */
  readonly number: number;
  readonly book?: PackedBook;
  readonly tally?: CloseTally;
}

/** What the files of one day share. */
interface Shared {
  readonly context: MarketContext;
  readonly checks: MarketChecks;
  readonly bookOf: (ticker: string) => PackedBook;
}

/** The rows of one file. */
class BookRows implements MarketReader {
  readonly date: string;
  readonly plan: Plan;
  readonly clock: ClockCheck;
  private readonly byTicker = new Map<string, Ticker>();
  /** The first stands for every symbol without a rule. */
  private readonly tickers: Ticker[] = [{ number: 0 }];
  private readonly isTwoSided: boolean;
  private readonly hasLevels: boolean;

  constructor(
    table: Table,
    private readonly shared: Shared,
    private readonly file: number,
    private readonly unread: UnreadColumns,
  ) {
    this.date = shared.context.catalogue.date;
    this.clock = new ClockCheck(shared.context);
    this.isTwoSided = table.layout.required === TWO_SIDED.required;
    this.hasLevels = table.header.columns.has('level');
    const offers: Plan['named'] = this.isTwoSided
      ? {
          ...sideColumns('bid', FIELD.price, FIELD.quantity),
          ...sideColumns('ask', FIELD.askPrice, FIELD.askQuantity),
        }
      : {
          side: { kind: 'word', explain: (row) => ({ marks: sideIn(row) }) },
          price: priceColumn('price', FIELD.price),
          quantity: countColumn('quantity', FIELD.quantity),
        };
    this.plan = {
      named: { ...commonColumns(table, this.date), ...offers, level: { kind: 'label', field: FIELD.label } },
      placed: unread.planned,
    };
  }

  private tickerNamed(name: string): Ticker {
    return ensure(this.byTicker, name, () => {
      const ticker = {
        number: this.tickers.length,
        book: this.shared.bookOf(name),
        tally: this.clock.tallyOf(codeOf(name)),
      };
      this.tickers.push(ticker);
      return ticker;
    });
  }

  readonly visit = (row: Row): void => {
    const { checks } = this.shared;
    this.unread.see(row);
    const name = checks.ticker(row);
    if (name === undefined) return ifSound(() => this.clock.see(timeOfDay(row, 'time', this.date)));
    const time = timeOfDay(row, 'time', this.date);
    const offer = (
      side: number,
      quantity: number,
      column: string,
    ): Record<'side' | 'price' | 'quantity', number> => ({
      side,
      quantity,
      price: quantity > 0 ? checks.price(row, name, column) : 0,
    });
    const offers = this.isTwoSided
      ? (['bid', 'ask'] as const).map((side) => offer(SIDE_NUMBERS[side], quantityIn(row, side), side))
      : [offer(sideIn(row), row.count('quantity'), 'price')];
    const { book, tally } = this.tickerNamed(name);
    const isSeen = offers.some(({ quantity }) => quantity > 0) && time < (book?.window?.end ?? 0);
    const level = (isSeen ? row.optional('level', 'count') : undefined) ?? NO_LEVEL;
    this.clock.see(time, tally);
    for (const { side, price, quantity } of offers)
      book?.add(time, side, price, quantity, level, this.file, row.line);
  };

  readonly take = (records: Float64Array, at: number): boolean => {
    const level = this.hasLevels ? records[at + FIELD.label]! : NO_LEVEL;
    if (level < NO_LEVEL) return false;
    const { book, tally } = this.tickers[records[at + FIELD.symbol]!]!;
    const time = records[at + FIELD.time]! | 0;
    const line = records[at + FIELD.line]!;
    const side = records[at + FIELD.marks]! & SIDE_BIT;
    this.clock.see(time, tally);
    book?.add(time, side, records[at + FIELD.price]!, records[at + FIELD.quantity]!, level, this.file, line);
    if (this.isTwoSided)
      book?.add(
        time,
        SIDE_NUMBERS.ask,
        records[at + FIELD.askPrice]!,
        records[at + FIELD.askQuantity]!,
        level,
        this.file,
        line,
      );
    return true;
  };

  readonly takeHeld = this.take;

  readonly instrumentIn = (row: Row): Instrument => {
    const name = row.ticker();
    const own = this.byTicker.get(name);
    if (!own) return { number: 0, prices: ANY_PRICE };
    const period = this.clock.widened(own.book?.window, own.tally);
    return { number: own.number, period, prices: this.shared.checks.passed(name) };
  };

  readonly dropped = (time: Time): void => this.clock.see(time);
}

export async function readBooks(
  sources: readonly Source[],
  context: MarketContext,
  reading: Reading,
): Promise<Map<string, Book>> {
  const { catalogue, annex } = context;
  const { date } = catalogue;
  const { findings } = reading;
  const checks = new MarketChecks(context);
  const books = new Map<string, PackedBook>();
  const bookOf = (ticker: string): PackedBook =>
    ensure(books, ticker, () => {
      const contract = catalogue.find(ticker)?.contract;
      const window = contract && parametersOn(annex, contract.code, date)?.window;
      return new PackedBook(ticker, window, contract !== undefined && familyOf(contract).readsEveryBook === true);
    });
  await findings.each(sources.entries(), async ([file, source]) => {
    const table = await openTable(source, LAYOUT, { ...reading, date });
    if (!table) return;
    const unread = await UnreadColumns.of(table, date);
    const rows = new BookRows(table, { context, checks, bookOf }, file, unread);
    await scanTable(table, rows);
    unread.report(date, findings);
    rows.clock.report('books', source.name, findings);
    reading.onLatestRow?.(source, rows.clock.latest);
  });
  checks.reportUnknown('books', findings);
  checks.looseSymbols.forEach(bookOf);
  const files = sources.map(({ name }) => name);
  for (const book of books.values()) book.check(files, findings);
  return books;
}
