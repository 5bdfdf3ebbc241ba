import { unique } from '../base/collections.js';
import { count, listed } from '../base/wording.js';
import { isMissing, type ReconciliationRow } from './row.js';
import { givenShare, matchRate, type Totals } from './totals.js';

export interface Compared {
  readonly days: readonly string[];
  readonly rows: readonly ReconciliationRow[];
  readonly totals: Totals;
  /** The annex entries behind these prices that were inferred from history. */
  readonly inferred: readonly string[];
}

/** One line, with what is wrong first. A match rate never stands without the share that was given. */
export function headlineOf({ days, rows, totals, inferred }: Compared): string {
  const { match, differs, given, missing, unexplained } = totals;
  const span = days.length === 1 ? `${days[0]}` : `${count(days.length, 'day')}, ${days[0]} to ${days.at(-1)}`;
  const lacking = unique(rows.filter(isMissing).map(({ ticker }) => ticker));
  const inBrackets = (text: string): string => text && ` (${text})`;
  const fitted = inferred.length > 0 ? `, with inferred annex values for ${listed(inferred)}` : '';
  const clauses = [
    missing > 0 &&
      `${count(missing, 'published price is', 'published prices are')} missing (${listed(lacking, 4)})`,
    differs > 0 && `${unexplained} of ${count(differs, 'difference')} unexplained`,
    `${match} of ${match + differs} computed prices match${inBrackets(matchRate(totals))}${fitted}`,
    `${given} were given${inBrackets(givenShare(totals))}, and are not counted`,
  ];
  return `${span}: ${clauses.filter(Boolean).join('; ')}`;
}
