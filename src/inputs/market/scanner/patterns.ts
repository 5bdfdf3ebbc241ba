// What a cell shows of the cells that are like it: the range of each byte, and where the digits of its time are.
import { memoized } from '../../../base/collections.js';
import { clock, HOUR, type Time } from '../../../calendar/time.js';
import { UNIT_DECIMALS } from '../../../day/units.js';
import { CLOCK, type NumberMarks, type SoundPrices } from './shape.js';

/** The lowest and the highest that each byte of a text may be. */
export interface Pattern {
  readonly lowest: string;
  readonly highest: string;
}

export const exactly = (text: string): Pattern => ({ lowest: text, highest: text });

export function anyDigits(text: string): Pattern {
  return { lowest: text.replace(/\d/g, '0'), highest: text.replace(/\d/g, '9') };
}

/** Letters and digits may stand for each other. */
export function anyText(text: string): Pattern {
  return { lowest: text.replace(/[0-:<-z]/g, '0'), highest: text.replace(/[0-:<-z]/g, 'z') };
}

export function joined(...parts: readonly Pattern[]): Pattern {
  return {
    lowest: parts.map(({ lowest }) => lowest).join(''),
    highest: parts.map(({ highest }) => highest).join(''),
  };
}

export const isPlainCount = (cell: string): boolean => /^\d{1,9}$/.test(cell);

/** Zero stays zero, and any other number stays above it. */
export function countPattern(cell: string): Pattern {
  const first = cell.search(/[1-9]/);
  if (first < 0 || !isPlainCount(cell)) return exactly(cell);
  return joined(exactly(cell.slice(0, first)), { lowest: '1', highest: '9' }, anyDigits(cell.slice(first + 1)));
}

/** A price that cells.wat can read: its sign, its whole part, the decimals that count, and the zeros after them. */
const priceExpression = memoized(
  (marks: NumberMarks | undefined): RegExp => {
    const grouped = marks?.group ? `|[1-9]\\d{0,2}(?:[${marks.group}]\\d{3}){1,2}` : '';
    return new RegExp(`^(-?)(\\d{1,9}${grouped})(?:([${marks?.decimal ?? ''}]\\d{1,6})(0{0,12}))?$`);
  },
  (marks) => `${marks?.decimal}${marks?.group}`,
);

export function isPlainPrice(cell: string, marks: NumberMarks | undefined): boolean {
  return priceExpression(marks).test(cell);
}

function areSound(low: number, high: number, { positive, nonPositive }: SoundPrices): boolean {
  return (
    (high <= 0 || (positive !== undefined && Math.max(low, 1) >= positive.low && high <= positive.high)) &&
    (low > 0 || (nonPositive !== undefined && low >= nonPositive.low && Math.min(high, 0) <= nonPositive.high))
  );
}

/** Its first digits are narrowed until every price that the pattern allows is one of those that need no check. */
export function pricePattern(cell: string, prices: SoundPrices, marks: NumberMarks | undefined): Pattern {
  const [, sign, whole = '', decimals = '', zeros = ''] = priceExpression(marks).exec(cell) ?? [];
  if (sign === undefined) return exactly(cell);
  const number = whole + decimals;
  const scale = (sign ? -1 : 1) * 10 ** (UNIT_DECIMALS - Math.max(decimals.length - 1, 0));
  const digits = number.replace(/\D/g, '');
  // A number with groups of thousands does not start with a zero.
  const leastFirst = /\D/.test(whole) ? 1 : 0;
  for (const [i, { index }] of [...number.matchAll(/\d/g)].entries()) {
    const step = 10 ** (digits.length - i - 1);
    const before = Number(digits.slice(0, i)) * 10;
    const isSound = (digit: number): boolean => {
      const least = (before + digit) * step * scale;
      const most = ((before + digit + 1) * step - 1) * scale;
      return areSound(Math.min(least, most), Math.max(least, most), prices);
    };
    let lowest = Number(digits[i]);
    let highest = lowest;
    if (!isSound(lowest)) continue;
    while (lowest > (i === 0 ? leastFirst : 0) && isSound(lowest - 1)) lowest--;
    while (highest < 9 && isSound(highest + 1)) highest++;
    const free = { lowest: `${lowest}`, highest: `${highest}` };
    return joined(
      exactly(sign + number.slice(0, index)),
      free,
      anyDigits(number.slice(index + 1)),
      exactly(zeros),
    );
  }
  return exactly(cell);
}

/** The times that are written like one cell. */
export interface TimeForm extends Pattern {
  /** Where the hour starts in the cell. */
  readonly from: number;
  /** From there, the places of the digits HHMMSS0fff; nothing for a zero. */
  readonly picks: readonly (number | undefined)[];
  /** What is added to those digits to give São Paulo's time since the trade date's midnight. */
  readonly shift: number;
}

const WITH_COLONS = /(?<!\d)(\d\d?)(:)(\d\d):(\d\d)(?:([.,:])(\d+))?/;

/** The groups are the hour, the mark after it, the minute, the second, the mark after that, and the fraction. */
function clockExpression(format: string | undefined): RegExp | undefined {
  if (format === undefined) return WITH_COLONS;
  // A lone S is a count of milliseconds, in which .5 is not half a second.
  if (/(?<!S)S(?!S)/.test(format)) return undefined;
  if (/[Hh]:mm:ss/.test(format)) return WITH_COLONS;
  const [, mark, fraction = ''] = /(?:^H|HH)mmss([.,]?)(S*)$/.exec(format) ?? [];
  const digits = `\\d{${fraction.length}}`;
  return mark === undefined
    ? undefined
    : new RegExp(`(\\d\\d?)()(\\d\\d)(\\d\\d)([.,]{${mark.length}})(${digits})$`);
}

/** `time` is what the reader made of the cell. Everything around the digits, such as a date or an offset, stays as it is. */
export function timeForm(cell: string, time: Time, format: string | undefined): TimeForm | undefined {
  const match = clockExpression(format)?.exec(cell);
  if (!match) return undefined;
  const [written, hour = '', colon = '', minute, second, mark = '', fraction = ''] = match;
  const after = cell.slice(match.index + written.length);
  const shift =
    time - clock(Number(hour), Number(minute), Number(second)) - Number(fraction.padEnd(3, '0').slice(0, 3));
  if (shift % (HOUR / 4) !== 0) return undefined;
  const sixty = joined(exactly(colon), { lowest: '00', highest: '59' });
  // The hours of a twelve-hour clock do not count on from zero.
  const hours = /[AP]M/i.test(cell) ? exactly(hour) : anyDigits(hour);
  const minuteAt = hour.length + colon.length;
  const secondAt = minuteAt + 2 + colon.length;
  const fractionAt = [0, 1, 2].map((i) => (i < fraction.length ? secondAt + 2 + mark.length + i : undefined));
  const hourAt = hour.length === 2 ? [0, 1] : [undefined, 0];
  return {
    ...joined(
      exactly(cell.slice(0, match.index)),
      hours,
      sixty,
      sixty,
      anyDigits(mark + fraction),
      exactly(after),
    ),
    from: match.index,
    picks: [...hourAt, minuteAt, minuteAt + 1, secondAt, secondAt + 1, undefined, ...fractionAt],
    shift,
  };
}

/** Writes a clock and the pattern after it, as `$fits` and `$timeIn` read them. Past its end, any byte fits. */
export function writeClock(memory: Buffer, at: number, { lowest, highest, from, picks, shift }: TimeForm): void {
  // A place past a vector's end picks a zero.
  for (let i = 0; i < 16; i++) memory[at + CLOCK.picks + i] = picks[i] ?? 16;
  memory.writeInt32LE(from, at + CLOCK.from);
  memory.writeInt32LE(shift, at + CLOCK.shift);
  for (let i = 0; i < Math.ceil(lowest.length / 32) * 32; i++) {
    const place = at + CLOCK.pattern + i + (i & ~31);
    memory[place] = i < lowest.length ? lowest.charCodeAt(i) : 0;
    memory[place + 32] = i < lowest.length ? highest.charCodeAt(i) - lowest.charCodeAt(i) : 255;
  }
}
