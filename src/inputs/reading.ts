import type { Findings } from '../base/problems.js';
import type { Closure } from '../calendar/calendars.js';
import type { IsoDate } from '../calendar/date.js';

/** `br` is `5.847,377`; `en` is `5,847.377`. */
export type NumberStyle = 'br' | 'en';

/** What every reader is handed. */
export interface Reading {
  readonly findings: Findings;
  /** The trade date. A desk's own layout needs it for a year of one digit, and to pass over other days. */
  readonly date?: IsoDate;
  /** For the files whose own evidence does not settle it. */
  readonly numberStyle?: NumberStyle;
  /** For a file whose date is worked out by counting days. */
  readonly closures?: readonly Closure[];
  /** Told how far a long file has been read, from 0 to 1 where the size is known. */
  readonly onProgress?: (label: string, done?: number) => void;
}
