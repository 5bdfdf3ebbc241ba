import { LIMITS } from '../../../limits.js';
import { FLAG } from '../../../market/tape.js';
import { UNIT_DECIMALS } from '../../../market/units.js';
import type { Interest } from '../../interest.js';
import { parseDate } from '../../table/moments.js';
import { FIELD, type TickLayout } from './layout.js';
import { type Listing, MOST_SYMBOL_BYTES, SymbolTable } from './symbols.js';

export const LF = 10;
const [CR, COMMA, MINUS, ZERO, SEMICOLON] = [13, 44, 45, 48, 59];
const [NEW_TRADE, CANCELLATION, REGULAR_SESSION] = [0, 2, 1];
const SCALES = Array.from({ length: UNIT_DECIMALS + 1 }, (_, decimals) => 10 ** (UNIT_DECIMALS - decimals));

/** The scanner reads whole words, so this many bytes must follow the last line in its buffer. */
export const PADDING = 32;
export const MOST_FAULTS = 50;

/** A bad row. Its line counts from the start of the part being scanned. */
export interface Fault {
  readonly part: number;
  readonly line: number;
  /** The column at fault, or none where the row as a whole is. */
  readonly column?: number;
  readonly text: string;
  readonly isTooLong?: boolean;
}

/** Flags the first byte of a word that equals the repeated byte of `pattern`. */
function matches(word: number, pattern: number): number {
  const x = word ^ pattern;
  return (x - 0x01010101) & ~x & 0x80808080;
}

function firstFlagged(flags: number): number {
  return (31 - Math.clz32(flags & -flags)) >>> 3;
}

const [LINE_FEEDS, SEMICOLONS] = [0x0a0a0a0a, 0x3b3b3b3b];

/**
 * Reads B3's trade-by-trade rows from bytes. Most rows are of symbols that no procedure needs:
 * for those it finds the symbol and the end of the line, four bytes at a time, and nothing else.
 */
export class TickScanner {
  readonly symbols: SymbolTable;
  readonly faults: Fault[] = [];
  /** A date other than the trade date that some row carries. */
  otherDate: string | undefined;
  private readonly fields: Uint8Array;
  private readonly tickerColumn: number;
  private readonly today: Buffer;

  constructor(
    layout: TickLayout,
    private readonly interest: Interest,
  ) {
    this.symbols = new SymbolTable(interest);
    this.fields = Uint8Array.from(layout.fields);
    this.tickerColumn = layout.fields.indexOf(FIELD.ticker);
    this.today = Buffer.from(interest.date);
  }

  /** Scans whole lines from `start` to `end`, which follows a line feed. Returns the lines, counted on from `line`. */
  scan(bytes: Buffer, start: number, end: number, part: number, line: number): number {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const { symbols, tickerColumn } = this;
    for (let row = start; row < end;) {
      line++;
      let at = row;
      let found = matches(view.getInt32(at, true), LINE_FEEDS);
      while (found === 0) found = matches(view.getInt32((at += 4), true), LINE_FEEDS);
      const stop = at + firstFlagged(found);

      at = row;
      for (let column = 0; column < tickerColumn && at < stop; column++) {
        found = matches(view.getInt32(at, true), SEMICOLONS);
        while (found === 0 && at < stop) found = matches(view.getInt32((at += 4), true), SEMICOLONS);
        at += found === 0 ? 0 : firstFlagged(found) + 1;
      }
      let listing: Listing | undefined;
      if (at < stop) {
        const a = view.getInt32(at, true);
        const b = view.getInt32(at + 4, true);
        let c: number;
        if ((found = matches(a, SEMICOLONS)) !== 0) {
          if (at + firstFlagged(found) < stop) listing = symbols.find(a & (((found & -found) >>> 7) - 1), 0, 0);
        } else if ((found = matches(b, SEMICOLONS)) !== 0) {
          if (at + 4 + firstFlagged(found) < stop)
            listing = symbols.find(a, b & (((found & -found) >>> 7) - 1), 0);
        } else if ((found = matches((c = view.getInt32(at + 8, true)), SEMICOLONS)) !== 0) {
          if (at + 8 + firstFlagged(found) < stop)
            listing = symbols.find(a, b, c & (((found & -found) >>> 7) - 1));
        }
      }

      if (stop - row > LIMITS.lineBytes) this.fault({ part, line, text: '', isTooLong: true });
      else if (listing === undefined) this.unplaced(bytes, row, at, stop, part, line);
      else if (listing.period !== undefined || !listing.isOfTheDay)
        this.read(listing, bytes, row, stop, part, line);
      row = stop + 1;
    }
    return line;
  }

  /** A blank line or a symbol too long to be a future's is passed over; anything else is a damaged row. */
  private unplaced(bytes: Buffer, row: number, symbol: number, stop: number, part: number, line: number): void {
    if (bytes.subarray(Math.min(symbol + MOST_SYMBOL_BYTES, stop), stop).includes(SEMICOLON)) return;
    const text = bytes.toString('latin1', row, stop).trim();
    if (text !== '') this.fault({ part, line, text });
  }

  private fault(fault: Fault): void {
    if (this.faults.length < MOST_FAULTS) this.faults.push(fault);
  }

  /** Reads a row in full. One of a symbol that is not needed is read only to see whether it is of the day. */
  private read(listing: Listing, bytes: Buffer, row: number, lineFeed: number, part: number, line: number): void {
    const { fields, today } = this;
    const stop = bytes[lineFeed - 1] === CR ? lineFeed - 1 : lineFeed;
    let action = 0, price = 0, quantity = 0, clock = 0, id = 0, session = 0, buyer = -1, seller = -1; // prettier-ignore
    let isToday = false;
    let bad = -1;
    let badAt = row;
    let at = row;
    let column = 0;
    for (; column < fields.length && at <= stop; column++, at++) {
      const field = fields[column];
      const from = at;
      let isValid = true;
      if (field === FIELD.other || field === FIELD.ticker || field === FIELD.date) {
        while (at < stop && bytes[at] !== SEMICOLON) at++;
        if (field === FIELD.date) {
          isToday = at - from === today.length;
          for (let i = 0; isToday && i < today.length; i++) isToday = bytes[from + i] === today[i];
          if (!isToday) {
            const date = parseDate(bytes.toString('latin1', from, at));
            isValid = date !== undefined;
            isToday = date === this.interest.date;
            if (!isToday) this.otherDate ??= date;
          }
        }
      } else {
        const isNegative = field === FIELD.price && bytes[at] === MINUS;
        if (isNegative) at++;
        const first = at;
        let value = 0;
        let digit: number;
        while ((digit = bytes[at]! - ZERO) >= 0 && digit <= 9) {
          value = value * 10 + digit;
          at++;
        }
        const digits = at - first;
        isValid = digits > 0 && digits <= (field === FIELD.id ? 15 : 9);
        if (field === FIELD.price) {
          let decimals = 0;
          if (bytes[at] === COMMA) {
            for (at++; (digit = bytes[at]! - ZERO) >= 0 && digit <= 9; at++, decimals++)
              value = value * 10 + digit;
            isValid &&= decimals > 0 && decimals <= UNIT_DECIMALS;
          }
          price = (isNegative ? 0 - value : value) * (SCALES[decimals] ?? 0);
        } else if (field === FIELD.action) isValid &&= (action = value) === NEW_TRADE || value === CANCELLATION;
        else if (field === FIELD.quantity) isValid &&= (quantity = value) > 0;
        // HHMMSSmmm; a spreadsheet drops the leading zero.
        else if (field === FIELD.time)
          isValid &&= digits >= 8 && (clock = value) < 24e7 && value % 1e7 < 6e6 && value % 1e5 < 6e4;
        else if (field === FIELD.id) id = value;
        else if (field === FIELD.session) session = value;
        else {
          // Brokers are blank for the farm contracts.
          isValid ||= digits === 0;
          if (field === FIELD.buyer) buyer = digits > 0 ? value : -1;
          else seller = digits > 0 ? value : -1;
        }
        for (; at < stop && bytes[at] !== SEMICOLON; at++) isValid = false;
      }
      if (!isValid && bad < 0) [bad, badAt] = [column, from];
    }

    const { period, trades } = listing;
    if (column < fields.length || at <= stop || bad >= 0) {
      if (period === undefined) return;
      const text = bytes.toString('latin1', row, stop);
      const isWhole = column === fields.length && at > stop;
      this.fault(
        isWhole
          ? { part, line, column: bad, text: text.slice(badAt - row).split(';', 1)[0] ?? '' }
          : { part, line, text },
      );
      return;
    }
    if (!isToday) return;
    listing.isOfTheDay = true;
    if (period === undefined || trades === undefined) return;
    if (action === CANCELLATION) listing.cancelled.push(id);
    const time = Math.floor(clock / 1e7) * 3_600_000 + Math.floor((clock % 1e7) / 1e5) * 60_000 + (clock % 1e5);
    if (action !== NEW_TRADE || session !== REGULAR_SESSION || time < period.start || time >= period.end) return;
    // The same broker on both sides is common in ordinary trades, so it does not mark a direct one.
    const flags =
      (buyer >= 0 && seller >= 0 && buyer !== seller ? FLAG.indirect : 0) | (id % 10 === 0 ? 0 : FLAG.corrected);
    trades.push(time, price, quantity, flags, id);
  }
}
