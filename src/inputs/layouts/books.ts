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
import { type MarketLayout, type PlainColumn, scanTable } from '../market/scan-table.js';
import { NO_LEVEL, Shelf, SIDE_NUMBERS } from '../market/shelf.js';
import { BOOK_FIELD, FIELD } from '../market/sieve/shape.js';
import { ANY_PRICE, type Sieve, type Word } from '../market/sieve/sieve.js';
import type { Reading } from '../reading.js';
import { ifSound, type Row } from '../table/row.js';
import type { Layout } from '../table/table.js';

const LAYOUT: Layout = {
  name: 'books',
  required: ['ticker', 'time', 'side', 'price', 'quantity'],
  optional: ['level', 'date'],
  numbers: ['price'],
  isSmall: isRateRow,
};

const { side: SIDE, level: LEVEL } = BOOK_FIELD;

const sideOf = (row: Row): number => SIDE_NUMBERS[row.choice('side', SIDES)];

interface Instrument {
  /** Its place in `books`. */
  readonly index: number;
  readonly shelf?: Shelf;
  readonly tally?: CloseTally;
}

/** The rows of one file. */
class BookRows implements MarketLayout {
  readonly layout = LAYOUT;
  readonly isBooks = true;
  readonly date: string;
  readonly clock: ClockCheck;
  private readonly byTicker = new Map<string, Instrument>();
  /** The first stands for every symbol without a rule. */
  private readonly books: Instrument[] = [{ index: 0 }];
  private hasLevels = false;

  readonly columns: Readonly<Record<string, PlainColumn>> = {
    side: { kind: 'word', field: SIDE, wordOf: (row): Word => ({ meaning: sideOf(row) }) },
    level: { kind: 'label', field: LEVEL },
  };

  constructor(
    context: MarketContext,
    private readonly checks: MarketChecks,
    private readonly shelfOf: (ticker: string) => Shelf,
    private readonly file: number,
  ) {
    this.date = context.catalogue.date;
    this.clock = new ClockCheck(context);
  }

  private bookOf(ticker: string): Instrument {
    return ensure(this.byTicker, ticker, () => {
      const book = {
        index: this.books.length,
        shelf: this.shelfOf(ticker),
        tally: this.clock.tallyOf(codeOf(ticker)),
      };
      this.books.push(book);
      return book;
    });
  }

  readonly visit = (row: Row): void => {
    const ticker = this.checks.ticker(row);
    if (ticker === undefined) return ifSound(() => this.clock.see(timeOfDay(row, 'time', this.date)));
    const [time, side, quantity] = [timeOfDay(row, 'time', this.date), sideOf(row), row.count('quantity')];
    const price = quantity > 0 ? this.checks.price(row, ticker) : 0;
    const { shelf, tally } = this.bookOf(ticker);
    const isSeen = quantity > 0 && time < (shelf?.window?.end ?? 0);
    const level = (isSeen ? row.optional('level', 'count') : undefined) ?? NO_LEVEL;
    this.clock.see(time, tally);
    shelf?.add(time, side, price, quantity, level, this.file, row.line);
  };

  readonly take = (records: Float64Array, at: number): boolean => {
    const { shelf, tally } = this.books[records[at + FIELD.symbol]!]!;
    const time = records[at + FIELD.time]! | 0;
    const level = this.hasLevels ? records[at + LEVEL]! : NO_LEVEL;
    if (Number.isNaN(level)) return false;
    this.clock.see(time, tally);
    shelf?.add(
      time,
      records[at + SIDE]!,
      records[at + FIELD.price]!,
      records[at + FIELD.quantity]!,
      level,
      this.file,
      records[at + FIELD.line]!,
    );
    return true;
  };

  readonly teach = (row: Row, text: string, sieve: Sieve): void => {
    const ticker = row.ticker();
    const book = this.byTicker.get(ticker);
    this.hasLevels = row.hasColumn('level');
    if (book)
      sieve.teachSymbol(
        text,
        book.index,
        this.clock.widened(book.shelf?.window, book.tally),
        this.checks.passed(ticker),
      );
    else sieve.teachSymbol(text, 0, undefined, ANY_PRICE);
  };

  readonly dropped = (time: Time): void => this.clock.see(time);
}

export async function readBooks(
  sources: readonly Source[],
  context: MarketContext,
  reading: Reading,
): Promise<Map<string, Book>> {
  const [{ catalogue, annex }, { findings }] = [context, reading];
  const [checks, shelves] = [new MarketChecks(context), new Map<string, Shelf>()];
  const shelfOf = (ticker: string): Shelf =>
    ensure(shelves, ticker, () => {
      const contract = catalogue.find(ticker)?.contract;
      return new Shelf(
        ticker,
        contract && parametersOn(annex, contract.code, catalogue.date)?.window,
        contract !== undefined && familyOf(contract).readsEveryBook === true,
      );
    });
  await findings.each(sources.entries(), async ([file, source]) => {
    const rows = new BookRows(context, checks, shelfOf, file);
    await scanTable(source, rows, reading);
    rows.clock.report('books', source.name, findings);
  });
  checks.reportUnknown('books', findings);
  const files = sources.map(({ name }) => name);
  for (const shelf of shelves.values()) shelf.check(files, findings);
  return shelves;
}
