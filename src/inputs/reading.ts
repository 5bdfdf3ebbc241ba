import type { Findings } from '../base/problems.js';
import type { Closure } from '../calendar/calendars.js';
import type { IsoDate } from '../calendar/date.js';
import type { Time } from '../calendar/time.js';
import type { Units } from '../day/units.js';

/** `br` is `5.847,377`; `en` is `5,847.377`. */
export type NumberStyle = 'br' | 'en';

/** A row of our trades layout that is marked as cancelled, with those of its cells that are sound. */
export interface CancelledRow {
  readonly ticker: string;
  readonly id?: string;
  readonly line: number;
  readonly time?: Time;
  readonly price?: Units;
  readonly quantity?: number;
}

/** What every reader is handed. */
export interface Reading {
  readonly findings: Findings;
  /** The trade date. A desk's own layout needs it for a year of one digit, and to pass over other days. */
  readonly date?: IsoDate;
  /** For the files whose own evidence does not settle it. */
  readonly numberStyle?: NumberStyle;
  /** For a file whose date is worked out by counting days. */
  readonly closures?: readonly Closure[];
  /** A cancellation that is stamped later than this is passed over. */
  readonly asOf?: Time;
  /** Told the time of the last row in each file of books, or -1 if it has none. */
  readonly onLatestRow?: (file: { readonly name: string; readonly path: string }, time: Time) => void;
  readonly onCancelledRow?: (row: CancelledRow) => void;
  /** Told how far a long file has been read, from 0 to 1 where the size is known. */
  readonly onProgress?: (label: string, done?: number) => void;
}
