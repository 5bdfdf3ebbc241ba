// What a row shows of the rows that are like it: the bytes that each cell may have, and where its digits are.
import { clock, SECOND, type Time } from '../../../calendar/time.js';
import { UNIT_DECIMALS } from '../../../day/units.js';
import type { Column, PriceRange, Shape } from './shape.js';

const CLOCK = /(?<!\d)(\d)(\d):(\d\d):(\d\d)(?:[.,](\d+))?/;

/** In a pattern `#` is any digit, `+` is 1 to 9, and a digit is any up to that one. `=` is the row's own byte. */
export const RANGES: Readonly<Record<string, { readonly lowest: number; readonly span: number } | undefined>> = {
  '#': { lowest: 48, span: 9 },
  '+': { lowest: 49, span: 8 },
  '3': { lowest: 48, span: 3 },
  '5': { lowest: 48, span: 5 },
};

const same = (text: string): string => '='.repeat(text.length);
const anyDigits = (text: string): string => text.replace(/\D/g, '=').replace(/\d/g, '#');

/** What else may stand in a cell without changing what the sieve would say of it, but for its time and price. */
export function patternOf(cell: string, { kind, takesNumbers }: Column, { groupMark }: Shape): string {
  if (kind === 'word') return takesNumbers && /^\d+$/.test(cell) ? anyDigits(cell) : same(cell);
  if (kind === 'count') {
    const first = cell.search(/[1-9]/);
    return first < 0 ? same(cell) : `${same(cell.slice(0, first))}+${anyDigits(cell.slice(first + 1))}`;
  }
  if (kind === 'price' && groupMark && cell.includes(groupMark)) return anyDigits(cell).replace('#', '+');
  if (kind !== 'clock') return anyDigits(cell);
  const [[written = ''], before] = [CLOCK.exec(cell) ?? [], cell.slice(0, cell.search(CLOCK))];
  const digits = `${written.startsWith('2') ? '=3' : '=#'}=5#=5#${anyDigits(written.slice(8))}`;
  return (same(before) + digits).padEnd(cell.length, '=');
}

/** Eight digits of a cell. */
export interface Digits {
  /** Where the first is in the cell. */
  readonly from: number;
  /** From there; nothing for a zero. */
  readonly places: readonly (number | undefined)[];
}

/** They are H:MM:SS.fff. `plus` is the tens of hours and the offset from São Paulo, by the `time` that the cell gave. */
export function timeDigits(cell: string, time: Time): Digits & { readonly plus: number } {
  const [, , hours, minutes, seconds, fraction = ''] = CLOCK.exec(cell) ?? [];
  return {
    from: cell.search(CLOCK) + 1,
    places: [0, 2, 3, 5, 6, ...[8, 9, 10].map((place, i) => (i < fraction.length ? place : undefined))],
    plus: Math.floor(time / SECOND) * SECOND - clock(Number(hours), Number(minutes), Number(seconds)),
  };
}

/** The first eight. The price is in the range, whatever digits follow, if they make one of `count` numbers from `least`. */
export function priceDigits(
  cell: string,
  { low, high }: PriceRange,
  { decimalMark }: Shape,
): Digits & Readonly<Record<'least' | 'count', number>> {
  const digits = [...cell.matchAll(/\d/g)].map(({ index }) => index);
  const [written, mark] = [digits.length, (cell + decimalMark).indexOf(decimalMark)];
  const unit = 10 ** (UNIT_DECIMALS + digits.filter((place) => place < mark).length - Math.min(written, 8));
  const [smallest, largest] = cell.startsWith('-') ? [-high, -low] : [low, high];
  const least = Math.min(Math.max(Math.ceil(smallest / unit), 0), 1e8);
  const most = Math.min(Math.floor((largest - (written > 8 ? unit - 1 : 0)) / unit), 1e8);
  return {
    from: 0,
    places: Array.from({ length: 8 }, (_, i) => digits[i - Math.max(8 - written, 0)]),
    least,
    count: Math.max(most - least + 1, 0),
  };
}

/** An empty side of a book has no price to check. */
export const NO_PRICE: ReturnType<typeof priceDigits> = { from: 0, places: [], least: 0, count: 1 };
