import { groupBy, unique } from '../base/collections.js';
import { isMissing, isOutOfScope, type ReconciliationRow, type Status } from './row.js';

/** Rows by status. The missing are among the `unpriced`; the explained and the unexplained add up to `differs`. */
export type Totals = Readonly<Record<Status | 'missing' | 'explained' | 'unexplained', number>>;

export function totalsOf(rows: readonly ReconciliationRow[]): Totals {
  const totals = { match: 0, differs: 0, given: 0, unpriced: 0, unpublished: 0 };
  let [missing, explained] = [0, 0];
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

/** The three summaries, each a heading row and then its rows, as the terminal and the report both show them. */
export function summaryTables(
  rows: readonly ReconciliationRow[],
): Record<'contracts' | 'procedures' | 'causes', string[][]> {
  const ruled = rows.filter((row) => !isOutOfScope(row));
  const table = (heading: string, groups: Iterable<[string, ReconciliationRow[]]>): string[][] => [
    [heading, 'Match', 'Differs', 'Rate', 'Given', 'Unpriced', 'Unpublished'],
    ...[...groups].map(([label, group]) => {
      const totals = totalsOf(group);
      return [
        label,
        `${totals.match}`,
        `${totals.differs}`,
        matchRate(totals),
        `${totals.given}`,
        `${totals.unpriced}`,
        `${totals.unpublished}`,
      ];
    }),
  ];
  const labelOf = ({ contract }: ReconciliationRow): string => (contract.length === 5 ? 'stocks' : contract);
  // An absent input is counted by its name, whatever its date or maturity.
  const causeOf = ({ status, cause }: ReconciliationRow): string =>
    `${status}\t${cause.replace(/^(input absent: [A-Z][A-Z_3]+) .*| (of|for|before|after) [A-Z].*|\.[A-Z](?= )/, '$1')}`;
  const causes = [
    ...groupBy(
      rows.filter(({ cause }) => cause),
      causeOf,
    ),
  ].sort(
    ([a, x], [b, y]) =>
      (a.split('\t')[0] ?? '').localeCompare(b.split('\t')[0] ?? '', 'en') || y.length - x.length,
  );
  return {
    contracts: table('Contract', groupBy(ruled, labelOf)),
    procedures: table(
      'Procedure',
      [
        ...groupBy(
          ruled.filter(({ procedure }) => procedure),
          ({ procedure }) => procedure,
        ),
      ].sort(([a], [b]) => (a < b ? -1 : 1)),
    ),
    causes: [
      ['Status', 'Cause', 'Prices', 'Contracts'],
      ...causes.map(([key, group]) => [
        ...key.split('\t'),
        `${group.length}`,
        unique(group.map(labelOf)).join(' '),
      ]),
    ],
  };
}
