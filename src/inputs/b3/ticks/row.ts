import type { ProblemCode } from '../../../base/problems.js';
import { quoted } from '../../../base/wording.js';
import type { IsoDate } from '../../../calendar/date.js';
import { clock, type Time } from '../../../calendar/time.js';
import { UNIT_DECIMALS, type Units } from '../../../day/units.js';
import { parseDate } from '../../table/moments.js';
import type { FieldName, TickLayout } from './layout.js';

export const CANCELLATION = 2;

export interface Tick {
  readonly action: number;
  readonly price: Units;
  readonly quantity: number;
  readonly time: Time;
  readonly id: number;
  readonly session: number;
  readonly date: IsoDate;
  /** 0 where it is blank, as for the farm contracts. */
  readonly buyer: number;
  readonly seller: number;
}

export interface Fault {
  readonly column?: string;
  readonly message: string;
  readonly code?: ProblemCode;
}

const WHOLE = 'a whole number';

/** Where some brokers are blank, pandas saves the others as 72.0, and R saves the blanks as NA. */
const BROKER = /^(\d{1,9}([.,]0)?|NA|)$/;

const PRICE = /^(-?\d{1,9})(?:([.,])(\d{1,6})0{0,12})?$/;

/** In the order in which they are checked. */
const SHAPES: readonly (readonly [FieldName, RegExp, string])[] = [
  ['action', /^0{0,8}[02]$/, '0 or 2'],
  ['quantity', /^(?=\d{1,9}$)0*[1-9]/, 'a quantity above zero'],
  // A spreadsheet drops the leading zero.
  ['time', /^([01]?\d|2[0-3])[0-5]\d[0-5]\d{4}$/, 'a time as HHMMSSmmm'],
  ['id', /^\d{1,15}$/, WHOLE],
  ['session', /^\d{1,9}$/, WHOLE],
  ['buyer', BROKER, WHOLE],
  ['seller', BROKER, WHOLE],
];

function badCell(
  cells: readonly string[],
  { names, headings }: TickLayout,
  name: FieldName,
  expected: string,
): Fault {
  const at = names.indexOf(name);
  return {
    column: headings[at],
    message: `${quoted(cells[at] ?? '')} is not ${expected}; download the file again`,
  };
}

export function wrongWidth(cells: readonly string[], { names, delimiter }: TickLayout): Fault {
  return {
    message: `the row ${quoted(cells.join(delimiter))} does not have the header's ${names.length} columns; download the file again`,
  };
}

/** B3's own symbols have letters, digits, hyphens and colons. */
const STRAY_MARKS = /[^A-Z0-9:-]+/;

/**
 * Whether a symbol that nobody needs may be a needed one, damaged. A mark that B3 could yet take up counts only
 * where it hides one.
 */
export function isGarbled(symbol: string, isNeeded: (ticker: string) => boolean): boolean {
  if (!STRAY_MARKS.test(symbol)) return false;
  const pieces = symbol.split(STRAY_MARKS);
  return /[^ -~]/.test(symbol) || [...pieces, pieces.join('')].some(isNeeded);
}

export function noSymbol(cells: readonly string[], layout: TickLayout): Fault {
  return badCell(cells, layout, 'ticker', 'a symbol');
}

/** The format's rules for one row. */
export function tickOf(cells: readonly string[], layout: TickLayout): Tick | Fault {
  const { names, decimalMark } = layout;
  if (cells.length !== names.length) return wrongWidth(cells, layout);
  const cell = (name: FieldName): string => cells[names.indexOf(name)]?.trim() ?? '';
  for (const [name, shape, expected] of SHAPES)
    if (!shape.test(cell(name))) return badCell(cells, layout, name, expected);
  const date = parseDate(cell('date'));
  if (!date) return badCell(cells, layout, 'date', 'a date');
  const [, whole, mark = decimalMark, fraction = ''] = PRICE.exec(cell('price')) ?? [];
  if (whole === undefined || mark !== decimalMark)
    return badCell(cells, layout, 'price', `a price with a decimal ${decimalMark === ',' ? 'comma' : 'point'}`);
  const stamp = Number(cell('time'));
  return {
    action: Number(cell('action')),
    price: Number(whole + fraction.padEnd(UNIT_DECIMALS, '0')) || 0,
    quantity: Number(cell('quantity')),
    time: clock(Math.floor(stamp / 1e7), Math.floor(stamp / 1e5) % 100) + (stamp % 1e5),
    id: Number(cell('id')),
    session: Number(cell('session')),
    date,
    buyer: parseInt(cell('buyer'), 10) || 0,
    seller: parseInt(cell('seller'), 10) || 0,
  };
}
