// What the scanner is told of a file, and how it lays out what it learns and reads. The .wat files use the same offsets.
import type { Units } from '../../../day/units.js';

/**
 * How the scanner reads a column.
 * - `unread`: any text. `blank`: it must be empty, as after a trailing delimiter.
 * - `word`: one of few values, each of which the reader must have explained. `symbol` is the word for the ticker, or for
 *   a part of it. `detail` is a word that only a kept row needs, and is NaN while it is unknown.
 * - `price` and `count`: numbers. One that is not in its plainest form is learnt like a word.
 * - `label`: an id or a level. It is -1 if it is empty, and below that if it is no number; see `labelStart`.
 * - `time`: in a form that has been learnt from an earlier row.
 */
export const KINDS = ['unread', 'blank', 'word', 'symbol', 'detail', 'price', 'count', 'label', 'time'] as const;
export type Kind = (typeof KINDS)[number];

/** As many as `TradeIds` takes for a number, and `Row.count` for a book's level. */
export const LABEL_DIGITS = { id: 15, level: 12 } as const;

/** Where a label that is no number lies in the scanner's text, until the next part of the file is read. */
export const labelStart = (label: number): number => Math.floor(-label / 2 ** 16);
export const labelEnd = (label: number): number => labelStart(label) + (-label & 0xffff);

/** A row's record, of eight bytes a field. The fields from `own` on are each layout's to name. */
export const FIELD = {
  line: 0,
  start: 1,
  price: 2,
  quantity: 3,
  askPrice: 4,
  askQuantity: 5,
  time: 6,
  symbol: 7,
  marks: 8,
  /** Two 32-bit numbers: the symbol's word, and the marks again. */
  internal: 9,
  unread: 10,
  label: 11,
  own: 12,
} as const;
export const RECORD_FIELDS = 16;

/** A row has the marks of all its words. The low eight bits are each layout's to name. */
export const MARK = { keep: 0x100, passOver: 0x200, otherDay: 0x400, unsure: 0x800 } as const;

/** The bytes of a word. Only a symbol has a period, and the prices that have passed above zero and from zero down. */
export const WORD = {
  next: 0,
  scope: 4,
  value: 8,
  marks: 16,
  length: 20,
  period: 24,
  prices: 32,
  text: 64,
} as const;

/**
 * The bytes of a clock, which starts both a form of time and a stencil. `picks` are the places of the digits HHMMSS0fff,
 * counted from `from`. `outside` is the mark of a time that falls on another day. The pattern comes last.
 */
export const CLOCK = { picks: 0, from: 16, shift: 20, outside: 24, pattern: 64 } as const;

export interface Column {
  readonly kind: Kind;
  /** Where its value goes, if it has one. */
  readonly field?: number;
  /** For a word: only its first bytes count. */
  readonly prefix?: number;
}

/** What the text of a cell means. */
export interface Word {
  readonly value?: number;
  readonly marks?: number;
}

/** A file's rows, as its header shows them. */
export interface Shape {
  readonly columns: readonly Column[];
  readonly delimiter: string;
  /** In luxon's tokens, where the times are not in one of our usual forms. */
  readonly timeFormat?: string;
  /** Only for books. There a quantity of zero is sound, and the last rows before a symbol's period are held for this. */
  readonly takeHeld?: (records: Float64Array, at: number) => void;
  /** The rows of a symbol that is passed over are not even split into cells. */
  readonly skips?: boolean;
}

export interface NumberMarks {
  readonly decimal: string;
  /** Between thousands, in a layout that allows one. */
  readonly group?: string;
}

export interface PriceRange {
  readonly low: Units;
  readonly high: Units;
}

/** The prices that need no check. A rate of zero or less may be plausible, where a fraction just above it is not. */
export interface SoundPrices {
  readonly positive?: PriceRange;
  readonly nonPositive?: PriceRange;
}

export const ANY_PRICE: SoundPrices = {
  positive: { low: 1, high: Infinity },
  nonPositive: { low: -Infinity, high: 0 },
};
