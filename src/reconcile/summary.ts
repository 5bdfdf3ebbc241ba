import { compareText, groupBy, unique } from '../base/collections.js';
import { causeHeading } from './cause.js';
import type { ComparedDay, Fault } from './compare.js';
import { type Drift, driftsOf } from './drift.js';
import type { Compared } from './headline.js';
import { isFault, isOutOfScope, type ReconciliationRow } from './row.js';
import { type Totals, totalsOf } from './totals.js';

export interface Tally {
  readonly label: string;
  readonly totals: Totals;
}

export interface CauseTally {
  readonly status: ReconciliationRow['status'];
  readonly explained: ReconciliationRow['explained'];
  readonly cause: string;
  readonly prices: number;
  readonly contracts: readonly string[];
  /** Its prices are among the missing or the unexplained. */
  readonly isFault: boolean;
}

/** All that the text and the page say of a comparison. */
export interface Summary extends Compared {
  /** Both are largest in reais first. */
  readonly missing: readonly Fault[];
  readonly unexplained: readonly Fault[];
  readonly drifts: readonly Drift[];
  readonly causes: readonly CauseTally[];
  readonly contracts: readonly (Tally & { readonly months: readonly Tally[] })[];
  readonly procedures: readonly Tally[];
}

/** Stock futures are hundreds of contracts under one rule. */
export function groupOf({ contract }: ReconciliationRow): string {
  return contract.length === 5 ? 'stocks' : contract;
}

function tallies(rows: readonly ReconciliationRow[], labelOf: (row: ReconciliationRow) => string): Tally[] {
  return [...groupBy(rows, labelOf)]
    .filter(([label]) => label)
    .map(([label, group]) => ({ label, totals: totalsOf(group) }))
    .sort((a, b) => compareText(a.label, b.label));
}

function causesOf(days: readonly ComparedDay[]): CauseTally[] {
  const caused = days.flatMap(({ rows, causes }) =>
    rows.flatMap((row) => {
      const cause = causes.get(row.ticker);
      return cause ? { row, heading: causeHeading(cause) } : [];
    }),
  );
  const groups = groupBy(caused, ({ row, heading }) => `${row.status} ${row.explained} ${heading}`);
  const causes = [...groups.values()].flatMap((group) =>
    group.slice(0, 1).map(({ row, heading }) => ({
      status: row.status,
      explained: row.explained,
      cause: heading,
      prices: group.length,
      contracts: unique(group.map((each) => groupOf(each.row))),
      isFault: group.some((each) => isFault(each.row)),
    })),
  );
  return causes.sort((a, b) => compareText(a.status + a.explained, b.status + b.explained) || b.prices - a.prices);
}

export function summaryOf(days: readonly ComparedDay[]): Summary {
  const rows = days.flatMap((day) => day.rows);
  const inScope = rows.filter((row) => !isOutOfScope(row));
  const faults = days.flatMap((day) => day.faults).sort((a, b) => (b.reais ?? -1) - (a.reais ?? -1));
  return {
    days: days.map(({ date }) => date),
    rows,
    totals: totalsOf(rows),
    inferred: unique(days.flatMap((day) => day.inferred)),
    missing: faults.filter(({ row }) => row.status === 'unpriced'),
    unexplained: faults.filter(({ row }) => row.status === 'differs'),
    drifts: driftsOf(rows),
    causes: causesOf(days),
    contracts: [...groupBy(inScope, groupOf)].map(([label, own]) => ({
      label,
      totals: totalsOf(own),
      months: tallies(own, ({ date }) => date.slice(0, 7)),
    })),
    procedures: tallies(inScope, ({ procedure }) => procedure),
  };
}
