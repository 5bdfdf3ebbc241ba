import type { Place } from '../../base/problems.js';
import type { NumberStyle } from '../reading.js';
import type { MappedInput } from './inputs.js';
import type { Rewrites } from './wildcards.js';

/** A heading of the desk's file, and where layouts.yaml names it. */
export interface Heading {
  readonly heading: string;
  readonly place: Place;
}

/** One entry of layouts.yaml: how to read some files that a desk's own systems write. */
export interface Mapping {
  readonly input: MappedInput;
  /** Patterns for the names of its files. */
  readonly files: readonly string[];
  /** The headings of a file that has no header. */
  readonly header?: readonly string[];
  /** By our name for the column. */
  readonly columns: ReadonlyMap<string, Heading>;
  readonly ignore: readonly string[];
  /** A row counts if each of these columns matches one of its patterns. */
  readonly where: readonly (Heading & { readonly patterns: readonly string[] })[];
  /** By our name for the column. */
  readonly values: ReadonlyMap<string, Rewrites>;
  readonly tickers: Rewrites;
  /** The ticker of every row, as the entry states it. */
  readonly ticker?: string;
  /** What the first star of `files` matched in the name of this file. */
  readonly starred?: string;
  readonly timeFormat?: string;
  readonly zone?: string;
  readonly dateFormat?: string;
  readonly numbers?: NumberStyle;
  /** A file may hold many days, and the rows of the others are passed over. */
  readonly skipsOtherDays: boolean;
  readonly place: Place;
  /** All that the entry says about reading a file. Comments, spacing and the order of its keys do not change it. */
  readonly text: string;
}
