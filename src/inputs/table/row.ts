import { Decimal } from '../../base/decimal.js';
import type { Place } from '../../base/problems.js';
import { quoted } from '../../base/wording.js';
import type { IsoDate } from '../../calendar/date.js';
import type { Time } from '../../calendar/time.js';
import { UNIT_DECIMALS, type Units } from '../../day/units.js';
import { maturityCode } from '../../instruments/ticker.js';
import type { NumberStyle } from '../reading.js';
import { folded } from './columns.js';
import type { DateOrder } from './date-order.js';
import { type Cell, type GridRow, isErrorValue, isFaulty, isStored, textOf } from './grid.js';
import {
  inSaoPaulo,
  isDateOrTime,
  type Moment,
  momentOfSerial,
  parseDate,
  parseMonth,
  parseMoment,
  type WrittenTime,
} from './moments.js';
import { plainNumber, wholeNumber } from './numbers.js';
import { formatOffset, isOffsetInUse, type Offsets } from './offsets.js';

/** Ends the reading of one row. The table reports it and goes on to the next. */
export class RowProblem extends Error {
  constructor(
    message: string,
    readonly column?: string,
  ) {
    super(message);
  }
}

interface Formatted<T> {
  readonly format: string;
  readonly read: (text: string) => T | undefined;
}

/** What an entry of layouts.yaml makes of one file's cells. */
export interface Translation {
  /** The symbol of every row, should the file have no column for it. */
  readonly symbol?: string;
  /** The places of the columns that `where` tests. */
  readonly filtered: readonly number[];
  /** The place of a cell whose value alone keeps this row from counting, if there is one. */
  readonly excludedBy: (row: Row, cells: readonly Cell[]) => number | undefined;
  readonly cell: (column: string, cell: Cell | undefined) => Cell | undefined;
  readonly renamed: (symbol: string) => string;
  readonly withFullYear: (symbol: string, row: Row) => string;
  readonly time?: Formatted<WrittenTime>;
  readonly date?: Formatted<IsoDate>;
  /** How far the file's clocks are ahead of UTC, in milliseconds. */
  readonly offset?: (date: IsoDate, time: Time) => number;
}

/** What the rows of one file share. */
export interface Sheet {
  readonly file: string;
  readonly columns: ReadonlyMap<string, number>;
  style: NumberStyle;
  /** Why the file is read in that style. */
  styleReason: string;
  /** Its rows so far read the same in either style, and the first that does not will decide. */
  isStyleOpen?: boolean;
  readonly dates?: DateOrder;
  readonly offsets?: Offsets;
  readonly translation?: Translation;
}

const YES_OR_NO = { yes: 'true yes y 1 sim s verdadeiro x', no: 'false no n 0 nao falso' };
const MOST_UNITS = 1e15;

type Reader = 'text' | 'code' | 'decimal' | 'positive' | 'count' | 'positiveCount' | 'date' | 'flag' | 'month';

export class Row {
  constructor(
    private readonly sheet: Sheet,
    private readonly row: GridRow,
  ) {}

  get place(): Place {
    return { file: this.sheet.file, line: this.row.line };
  }

  get line(): number {
    return this.row.line;
  }

  fail(message: string, column?: string): never {
    throw new RowProblem(message, column);
  }

  private cell(column: string): Cell | undefined {
    const { columns, translation } = this.sheet;
    const index = columns.get(column);
    if (index === undefined) return undefined;
    return translation ? translation.cell(column, this.row.cells[index]) : this.row.cells[index];
  }

  /** The place of the cell by which the desk's layout passes this row over, if it does. */
  get excludedBy(): number | undefined {
    return this.sheet.translation?.excludedBy(this, this.row.cells);
  }

  /** The text at a place in the row, for a column that has no name in the layout. */
  textAt(index: number): string {
    return textOf(this.row.cells[index]);
  }

  hasColumn(column: string): boolean {
    return this.sheet.columns.has(column);
  }

  has(column: string): boolean {
    return textOf(this.cell(column)) !== '';
  }

  /** Text that is only passed on, so that it may say anything, even `#N/A`. */
  freeText(column: string): string {
    const cell = this.cell(column);
    if (isFaulty(cell)) this.fail(cell.fault, column);
    return textOf(cell) || this.fail(`${column} is empty; fill it in or remove the row`, column);
  }

  text(column: string): string {
    const text = this.freeText(column);
    return isErrorValue(text)
      ? this.fail(`${quoted(text)} is a spreadsheet's error value; mend the cell and save the file again`, column)
      : text;
  }

  /** The result of reading a column that may be empty. */
  optional<Kind extends Reader>(column: string, kind: Kind): ReturnType<Row[Kind]> | undefined {
    return this.has(column) ? (this[kind](column) as ReturnType<Row[Kind]>) : undefined;
  }

  code(column: string): string {
    return this.text(column).toUpperCase();
  }

  /** Part of a cell, read in the file's number style. */
  plain(text: string, column: string): string {
    const { style, styleReason } = this.sheet;
    const cell = this.cell(column);
    if (isStored(cell) && isDateOrTime(cell))
      this.fail('the cell holds a date or a time, not a number; format it as a number and type it again', column);
    const number = plainNumber(text, isStored(cell) ? 'en' : style);
    if (number !== undefined) return number;
    const isOtherStyle = plainNumber(text, style === 'en' ? 'br' : 'en') !== undefined;
    if (isOtherStyle)
      this.fail(`${quoted(text)} mixes number styles, as ${styleReason}; use one decimal mark throughout`, column);
    return this.fail(
      `${quoted(text)} is not a number; write it as ${style === 'en' ? '1234.56' : '1234,56'}`,
      column,
    );
  }

  /** The unit after a number, typed there or added by the cell's format. */
  unit(column: string): '%' | 'bp' | '' {
    const cell = this.cell(column);
    const shown = isStored(cell) ? (cell.shownAs ?? '') : textOf(cell);
    return shown.endsWith('%') ? '%' : /bps?$/i.test(shown) ? 'bp' : '';
  }

  isPercent(column: string): boolean {
    return this.unit(column) === '%';
  }

  decimal(column: string): Decimal {
    return new Decimal(this.plain(this.text(column), column));
  }

  positive(column: string): Decimal {
    const value = this.decimal(column);
    return value.gt(0) ? value : this.fail(`${column} must be above zero; correct it`, column);
  }

  units(column: string): Units {
    const number = this.plain(this.text(column), column);
    const [, whole, fraction = ''] = /^(-?\d{1,9})(?:\.(\d{0,6}))?$/.exec(number) ?? [];
    if (whole !== undefined) return Number(whole + fraction.padEnd(UNIT_DECIMALS, '0')) || 0;
    const units = new Decimal(number).toSignificantDigits(15).times(10 ** UNIT_DECIMALS);
    return units.isInteger() && units.abs().lt(MOST_UNITS)
      ? units.toNumber()
      : this.fail(`${number} is not a price that B3 quotes; use at most ${UNIT_DECIMALS} decimals`, column);
  }

  /** A whole number that is not negative. `1.000` with a decimal point is refused: it may mean a thousand. */
  count(column: string): number {
    const text = this.text(column);
    if (typeof this.cell(column) === 'string' && /^\d{1,12}$/.test(text)) return Number(text);
    if (this.isPercent(column)) this.fail(`${column} is a percentage; write it as a whole number`, column);
    // With an exponent, either mark can only be the decimal one.
    const number = /\de/i.test(text) ? plainNumber(text.replace(',', '.'), 'en') : undefined;
    return (
      wholeNumber(number ?? this.plain(text, column)) ??
      this.fail(`${quoted(text)} is not a whole number; write it in digits alone`, column)
    );
  }

  positiveCount(column: string): number {
    return this.count(column) || this.fail(`${column} is zero; correct it or remove the row`, column);
  }

  date(column: string): IsoDate {
    const cell = this.cell(column);
    const text = this.text(column);
    const stated = this.sheet.translation?.date;
    const date =
      (stated ? stated.read(text) : parseDate(text)) ??
      (isStored(cell) && Number(text) > 20_000 ? momentOfSerial(cell)?.date : undefined);
    if (!stated) this.sheet.dates?.see(text, this.line);
    const cure = stated ? `layouts.yaml gives the format ${stated.format}` : 'write YYYY-MM-DD or DD/MM/YYYY';
    return date ?? this.fail(`${quoted(text)} is not a date; ${cure}`, column);
  }

  private writtenTime(column: string): WrittenTime {
    const cell = this.cell(column);
    const text = this.text(column);
    const stated = this.sheet.translation?.time;
    const serial = isStored(cell) && Number(text) % 1 !== 0 ? momentOfSerial(cell) : undefined;
    const written = serial ?? (stated ? stated.read(text) : parseMoment(text));
    if (written) return written;
    const cure = /^\d\d:\d\d[.,]\d$/.test(text)
      ? 'Excel dropped the hours, so export it again with the column formatted as hh:mm:ss,000'
      : stated
        ? `layouts.yaml gives the format ${stated.format}`
        : 'write HH:MM:SS, with .fff if you have it';
    return this.fail(`${quoted(text)} is not a time; ${cure}`, column);
  }

  /** In São Paulo. A time of another zone that has no date is taken to be of `today`, or else of the row's date. */
  moment(column: string, today?: IsoDate): Moment {
    const { offset, ...written } = this.writtenTime(column);
    const moment = { ...written, isDated: written.date !== undefined };
    const { translation, offsets } = this.sheet;
    if (offset === undefined && !translation?.offset) return moment;
    if (offset !== undefined && !isOffsetInUse(offset))
      this.fail(
        `no place has the offset ${formatOffset(offset)} today; if these are São Paulo's times, export them without it`,
        column,
      );
    const date = moment.date ?? today ?? this.optional('date', 'date');
    if (date === undefined)
      return this.fail(`${quoted(this.text(column))} needs a date to be taken to São Paulo time; add one`, column);
    const ofZone = translation?.offset?.(date, moment.time);
    if (offset !== undefined && offset !== ofZone) offsets?.see(offset, date, this.line);
    return { ...moment, ...inSaoPaulo(date, moment.time, offset ?? ofZone ?? 0) };
  }

  /** `words` lists, for each answer, the folded words that mean it. */
  choice<T extends string>(column: string, words: Readonly<Record<T, string>>): T {
    const text = this.text(column);
    const word = /^[a-z]+$/.test(text) ? text : folded(text);
    for (const answer in words) if (answer === word || words[answer].split(' ').includes(word)) return answer;
    return this.fail(`${quoted(text)} is not understood; write ${Object.keys(words).join(' or ')}`, column);
  }

  flag(column: string): boolean {
    return this.choice(column, YES_OR_NO) === 'yes';
  }

  /** `F26`, `jan/26`, `2026-01`, or a date in the month: as `2026-01`. */
  month(column: string): string {
    const text = this.text(column);
    const month = parseMonth(text);
    if (month) return month;
    const isDate = isStored(this.cell(column)) || parseDate(text) !== undefined;
    return isDate
      ? this.date(column).slice(0, 7)
      : this.fail(`${quoted(text)} is not a month; write it as F26 or 2026-01`, column);
  }

  /** The ticker column, or the contract and maturity columns together. */
  private symbol(): string {
    const { columns, translation } = this.sheet;
    if (columns.has('ticker')) return this.text('ticker');
    if (!columns.has('contract') && translation?.symbol !== undefined) return translation.symbol;
    const contract = this.code('contract').split(/\s/)[0] ?? '';
    if (!columns.has('maturity')) return contract;
    const maturity = this.code('maturity').replaceAll(' ', '');
    const isCode = /^([A-Z]\d\d){2}$/.test(maturity) || (translation && /^([A-Z]\d){1,2}$/.test(maturity));
    return contract + (isCode ? maturity : maturityCode(this.month('maturity')));
  }

  ticker(): string {
    const { translation } = this.sheet;
    const symbol = this.symbol();
    const ticker = (translation?.renamed(symbol) ?? symbol).toUpperCase().replaceAll(' ', '');
    return translation?.withFullYear(ticker, this) ?? ticker;
  }
}

/** What a cell gives, or nothing if it is bad: for one that no price depends on. */
export function ifSound<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof RowProblem) return undefined;
    throw error;
  }
}
