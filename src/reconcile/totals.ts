import { isMissing, type ReconciliationRow, type Status } from './row.js';

/** Rows by status. The missing are among the `unpriced`; the explained and the unexplained add up to `differs`. */
export type Totals = Readonly<Record<Status | 'missing' | 'explained' | 'unexplained', number>>;

export function totalsOf(rows: readonly ReconciliationRow[]): Totals {
  const totals = { match: 0, differs: 0, given: 0, unpriced: 0, unpublished: 0 };
  let missing = 0;
  let explained = 0;
  for (const row of rows) {
    totals[row.status]++;
    if (isMissing(row)) missing++;
    if (row.explained === 'yes') explained++;
  }
  return { ...totals, missing, explained, unexplained: totals.differs - explained };
}

/** Rounded down, so that 100% means all. */
export function percent(part: number, whole: number): string {
  return whole === 0 ? '' : `${(Math.floor((1000 * part) / whole) / 10).toFixed(1)}%`;
}

/** Of the prices that were computed and compared. */
export function matchRate({ match, differs }: Totals): string {
  return percent(match, match + differs);
}

/** The published prices that we have a rule for, and were asked for. */
export function owed({ match, differs, given, missing }: Totals): number {
  return match + differs + given + missing;
}

export function givenShare(totals: Totals): string {
  return percent(totals.given, owed(totals));
}
