import { unique } from '../../base/collections.js';
import type { NumberStyle } from '../reading.js';
import type { Row } from './row.js';

export interface Layout {
  readonly name: string;
  /** `a|b` means either. */
  readonly required: readonly string[];
  readonly optional?: readonly string[];
  /** Another set of columns that holds the same, tried if the file does not have these. */
  readonly alternative?: Layout;
  /** The columns that show the file's number style. */
  readonly numbers?: readonly string[];
  /** Whether this cell is known to be under a thousand, which settles `14.890`. */
  readonly isSmall?: (row: Row, column: string) => boolean;
  /** For B3's own layouts: the style is fixed, and other columns are expected. */
  readonly style?: NumberStyle;
  /** Someone else publishes it, with many columns that we do not read. */
  readonly isPublished?: boolean;
  /** It may have millions of rows, so only the first are searched for the number style. */
  readonly isLong?: boolean;
  /** A program wrote it, so a short row means that the file was cut. */
  readonly isRectangular?: boolean;
  /** Ignoring a column would change prices: a near miss of a known one is an error, and any other a warning. */
  readonly isClosed?: boolean;
}

export function columnsOf({ required, optional = [] }: Layout): string[] {
  const own = [...required.flatMap((column) => column.split('|')), ...optional];
  return unique(own.includes('ticker') ? [...own, 'contract', 'maturity'] : own);
}
