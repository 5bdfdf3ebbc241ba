import type { Findings, Place, Warning } from '../base/problems.js';
import { MissingInput } from '../curves/price-view.js';

/** A command's CSV: its columns, and rows of text by column. */
export interface Listing {
  readonly columns: readonly string[];
  /** The columns that hold numbers. */
  readonly numeric: readonly string[];
  readonly rows: readonly Readonly<Partial<Record<string, string>>>[];
  readonly warnings: readonly Warning[];
}

/** Works out each row, reporting by file and line those that lack an input. */
export function eachRow<T extends { readonly place: Place }, R>(
  items: readonly T[],
  findings: Findings,
  compute: (item: T) => R,
): R[] {
  findings.throwIfProblems();
  const results = items.flatMap((item) => {
    try {
      return [compute(item)];
    } catch (error) {
      if (!(error instanceof MissingInput)) throw error;
      findings.problem(item.place, `this row ${error.message}; supply it`);
      return [];
    }
  });
  findings.throwIfProblems();
  return results;
}
