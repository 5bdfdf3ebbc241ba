import { groupBy, unique } from '../base/collections.js';
import { NO_RULE, type ReconciliationRow, type Status } from './compare.js';

export type Totals = Readonly<Record<Status, number>>;

export function totalsOf(rows: readonly ReconciliationRow[]): Totals {
  const totals = { match: 0, differs: 0, given: 0, unpriced: 0, unpublished: 0 };
  for (const { status } of rows) totals[status]++;
  return totals;
}

/** Of the prices that were computed and compared. Rounded down, so that 100% means all. */
export function matchRate({ match, differs }: Totals): string {
  return match + differs === 0 ? '' : `${(Math.floor((1000 * match) / (match + differs)) / 10).toFixed(1)}%`;
}

/** The three summaries, each a heading row and then its rows, as the terminal and the report both show them. */
export function summaryTables(
  rows: readonly ReconciliationRow[],
): Record<'contracts' | 'procedures' | 'causes', string[][]> {
  const ruled = rows.filter(({ cause }) => cause !== NO_RULE);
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
