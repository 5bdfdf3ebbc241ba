import type { Units } from '../../../day/units.js';

/**
 * How a column is read. A `word` has few values, each of which the sieve is taught once. A `count` is up to nine digits.
 * A `label` is a number that only a kept row needs: -1 if it is empty, and NaN if it is anything else.
 */
export const KINDS = ['unread', 'word', 'price', 'count', 'label', 'clock', 'stamp'] as const;
export type Kind = (typeof KINDS)[number];
/** As many as `TradeIds` takes for a number, and `Row.count` for a book's level. */
export const LABEL_DIGITS = { id: 15, level: 12 } as const;

/** A kept row's record. The fields from `own` on are each layout's to name. */
export const FIELD = { line: 0, start: 1, price: 2, quantity: 3, time: 4, symbol: 5, unread: 6, own: 7 } as const;
/** Those of books, which the sieve needs to hold a row. */
export const BOOK_FIELD = { side: FIELD.own, level: FIELD.own + 1 } as const;
export const RECORD_FIELDS = 16;

/** In a word's slot; see imports.wat. */
export const SLOT = { meaning: 32, keeps: 36, period: 40, prices: 48 } as const;

export interface Column {
  readonly kind: Kind;
  readonly field: number;
  /** For a word: any number is sound there, so a row that is dropped need not have one that was taught. */
  readonly takesNumbers?: boolean;
}

export const UNREAD: Column = { kind: 'unread', field: FIELD.unread };

/** A file's rows, as its header shows them. */
export interface Shape {
  readonly columns: readonly Column[];
  readonly delimiter: string;
  readonly decimalMark: string;
  /** Between thousands, in a layout that allows one. */
  readonly groupMark?: string;
  /** Only for books. There a quantity of zero is sound, and the last rows before a symbol's period are held for this. */
  readonly takeHeld?: (records: Float64Array, at: number) => void;
  /** The rows of some symbols will be passed over unread. */
  readonly skips?: boolean;
}

export interface PriceRange {
  readonly low: Units;
  readonly high: Units;
}
