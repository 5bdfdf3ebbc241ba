import { ensure } from '../../../base/collections.js';
import { LIMITS } from '../../../base/limits.js';
import type { Period } from '../../../calendar/time.js';
import { TradeList } from '../../../day/tape.js';
import { FLAG } from '../../../day/trade.js';
import { watchedPeriod, type Watchlist } from '../../../day/watchlist.js';
import type { TickLayout } from './layout.js';
import { CANCELLATION, SEMICOLON, SOUND, TickFields, WRONG_WIDTH } from './row.js';
import { NOT_NEEDED, RECORD, Sieve } from './sieve.js';

const REGULAR_SESSION = 1;
export const MOST_FAULTS = 50;

/** A bad row. Its line counts from the start of the part being scanned. */
export interface Fault {
  readonly part: number;
  readonly line: number;
  /** The FIELD at fault, or none where the row as a whole is. */
  readonly field?: number;
  readonly text: string;
  readonly isTooLong?: boolean;
}

/** A symbol met in the file. */
interface MetSymbol {
  readonly ticker: string;
  /** Absent if no procedure reads its trades. */
  readonly period: Period | undefined;
  readonly trades: TradeList | undefined;
  readonly cancelled: number[];
  /** It has a row of the trade date. */
  isOfTheDay: boolean;
}

/** Reads the rows of the symbols that some procedure needs. Of any other it reads one, to see that it traded that day. */
export class TickScanner {
  readonly symbols: MetSymbol[] = [];
  readonly faults: Fault[] = [];
  readonly row: TickFields;
  private readonly sieve: Sieve;
  private readonly marks = new Map<string, number>();
  private part = 0;

  constructor(
    { fields }: TickLayout,
    private readonly watchlist: Watchlist,
  ) {
    this.sieve = new Sieve(fields);
    this.row = new TickFields(this.sieve, fields, watchlist.date);
  }

  /** Where the text to be scanned goes. */
  get text(): Buffer {
    return this.sieve.text;
  }

  /** Scans whole lines of `text` from `start` to `end`, which follows a line feed. Returns the lines, counted on from `line`. */
  scan(start: number, end: number, part: number, line: number): number {
    this.part = part;
    return this.sieve.sift(start, end, line, (records) => this.takeAll(records));
  }

  private takeAll(records: number): void {
    const { kept } = this.sieve;
    for (let record = 0; record < records * RECORD.words; record += RECORD.words) {
      const mark = kept[record + RECORD.mark]!;
      if (mark > 0) this.take(this.symbols[mark - 1]!, record);
      else this.meet(record);
    }
  }

  private fault(record: number, field = WRONG_WIDTH, isTooLong = false): void {
    const [start, stop, line = 0] = this.sieve.kept.subarray(record, record + RECORD.mark);
    const what =
      field === WRONG_WIDTH
        ? { text: this.text.toString('latin1', start, stop) }
        : { field, text: this.row.textOf(record, field) };
    const isBlankLine = field === WRONG_WIDTH && !isTooLong && what.text.trim() === '';
    if (this.faults.length < MOST_FAULTS && !isBlankLine)
      this.faults.push({ part: this.part, line, isTooLong, ...what });
  }

  /** A row whose symbol the sieve does not know yet, or could not find. */
  private meet(record: number): void {
    const { text, kept, column: tickerColumn } = this.sieve;
    const [start, stop] = [kept[record + RECORD.start]!, kept[record + RECORD.stop]!];
    if (stop - start >= LIMITS.lineBytes) return this.fault(record, WRONG_WIDTH, true);
    let [from, to] = [start, start - 1];
    for (let column = 0; column <= tickerColumn && to < stop; column++) {
      for (from = ++to; to < stop && text[to] !== SEMICOLON;) to++;
    }
    if (to >= stop) return this.fault(record);
    const ticker = text.toString('latin1', from, to).trim().toUpperCase();
    const mark = ensure(this.marks, ticker, () => {
      const period = watchedPeriod(this.watchlist, ticker);
      return this.symbols.push({
        ticker,
        period,
        trades: period && new TradeList(),
        cancelled: [],
        isOfTheDay: false,
      });
    });
    const symbol = this.symbols[mark - 1]!;
    this.take(symbol, record);
    if (symbol.period || symbol.isOfTheDay) this.sieve.mark(from, to, symbol.period ? mark : NOT_NEEDED);
  }

  private take(symbol: MetSymbol, record: number): void {
    const { period, trades } = symbol;
    const { row } = this;
    const verdict = row.read(record);
    if (verdict !== SOUND) return period && this.fault(record, verdict);
    if (!row.isOfTheDay) return;
    symbol.isOfTheDay = true;
    if (period === undefined || trades === undefined) return;
    const { id, time } = row;
    if (row.action === CANCELLATION) symbol.cancelled.push(id);
    else if (row.session === REGULAR_SESSION && time >= period.start && time < period.end) {
      const isRenumbered = Math.floor(id / 10) * 10 !== id;
      trades.push(
        time,
        row.price,
        row.quantity,
        (row.hasTwoBrokers ? FLAG.indirect : 0) | (isRenumbered ? FLAG.corrected : 0),
        id,
      );
    }
  }
}
