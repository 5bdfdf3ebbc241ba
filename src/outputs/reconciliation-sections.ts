import { groupBy, unique } from '../base/collections.js';
import { count, listed } from '../base/wording.js';
import type { Fault } from '../reconcile/compare.js';
import { groupOf, type Summary, type Tally } from '../reconcile/summary.js';
import { givenShare, matchRate, owed, percent, type Totals } from '../reconcile/totals.js';

/** A table of the summary, as the terminal and the page both show it. */
export interface Section {
  readonly title: string;
  readonly head: readonly string[];
  readonly body: readonly (readonly string[])[];
  /** The columns that hold figures. */
  readonly figures: readonly number[];
  readonly notes?: readonly string[];
}

const money = (reais: number | undefined): string => reais?.toFixed(2).replace(/\B(?=(\d{3})+\.)/g, ',') ?? '';
const columnsFrom = (first: number, head: readonly string[]): number[] => [...head.keys()].slice(first);
const beyond = (most: number, all: readonly unknown[]): string[] =>
  all.length > most ? [`And ${all.length - most} more, in reconciliation.csv.`] : [];

/** The rows name their causes by number, so that a cause of a thousand rows is said once. */
function footnotes(faults: readonly Fault[]): { mark: (fault: Fault) => string; notes: string[] } {
  const kinds = groupBy(faults, ({ heading }) => heading);
  const order = [...kinds.keys()];
  return {
    mark: ({ heading }) => `[${order.indexOf(heading) + 1}]`,
    notes: [...kinds].map(([kind, group], i) => {
      const contracts = listed(unique(group.map(({ row }) => groupOf(row))), 12);
      return `[${i + 1}] ${kind} (${count(group.length, 'price')} of ${contracts})`;
    }),
  };
}

export function missingSection({ missing }: Summary, most: number): Section {
  const { mark, notes } = footnotes(missing);
  const groups = [...groupBy(missing, (fault) => `${groupOf(fault.row)} ${mark(fault)}`).values()];
  const body = groups.slice(0, most).map((group) => {
    const [largest] = group as [Fault];
    const dates = unique(group.map(({ row }) => row.date)).sort();
    const tickers = listed(unique(group.map(({ row }) => row.ticker)), 8);
    return [listed(dates, 1), tickers, `${group.length}`, money(largest.reais), mark(largest)];
  });
  const unlisted = groups.slice(most).flat();
  return {
    title: 'Missing: B3 published a price, and we have none',
    head: ['Date', 'Tickers', 'Prices', 'Largest, R$', 'Cause'],
    body,
    figures: [2, 3],
    notes: [...beyond(0, unlisted), ...notes],
  };
}

export function unexplainedSection({ unexplained }: Summary, most: number): Section {
  const { mark, notes } = footnotes(unexplained);
  const body = unexplained.slice(0, most).map((fault) => {
    const { date, ticker, procedure, computed, published, field } = fault.row;
    return [
      date,
      ticker,
      procedure,
      field === 'pu' ? `PU ${computed}` : computed,
      published,
      money(fault.reais),
      mark(fault),
    ];
  });
  return {
    title: 'Unexplained differences, largest first',
    head: ['Date', 'Ticker', 'Procedure', 'Computed', 'Published', 'R$ a contract', 'Cause'],
    body,
    figures: [3, 4, 5],
    notes: [...beyond(most, unexplained), ...notes],
  };
}

function tallySection(label: string, tallies: readonly Tally[]): Section {
  const head = [
    label,
    'Match',
    'Differs',
    'Rate',
    'Given',
    'Unpriced',
    'Unpublished',
    'Unexplained',
    'Share given',
  ];
  const body = tallies.map(({ label, totals }) => {
    const { match, differs, given, unpriced, unpublished, unexplained } = totals;
    const cells = [
      label,
      match,
      differs,
      matchRate(totals),
      given,
      unpriced,
      unpublished,
      unexplained,
      givenShare(totals),
    ];
    return cells.map(String);
  });
  return { title: `By ${label.toLowerCase()}`, head, body, figures: columnsFrom(1, head) };
}

/** The causes of the missing and the unexplained have been said already. */
function otherCauses({ causes }: Summary): Section {
  const body = causes
    .filter(({ isFault }) => !isFault)
    .map(({ status, explained, cause, prices, contracts }) => [
      explained ? 'explained' : status,
      cause,
      `${prices}`,
      listed(contracts, 12),
    ]);
  return {
    title: 'Explained, given or not compared',
    head: ['Status', 'Cause', 'Prices', 'Contracts'],
    body,
    figures: [2],
  };
}

export function tallySections(summary: Summary): Section[] {
  return [
    tallySection('Contract', summary.contracts),
    tallySection('Procedure', summary.procedures),
    otherCauses(summary),
  ];
}

export const SHARES = ['given', 'match', 'explained', 'unexplained', 'missing'] as const;

function sharesOf(totals: Totals): string[] {
  return SHARES.map((name) => percent(totals[name], owed(totals)));
}

/** Each share is of all the month's published prices. */
export function monthSection(contracts: Summary['contracts']): Section {
  const head = ['Contract', 'Month', 'Prices', 'Given', 'Matched', 'Explained', 'Unexplained', 'Missing'];
  const body = contracts.flatMap(({ label, months }) =>
    months.map(({ label: month, totals }) => [label, month, `${owed(totals)}`, ...sharesOf(totals)]),
  );
  return { title: 'By contract and month', head, body, figures: columnsFrom(2, head) };
}
