import { join } from 'node:path';
import { type Decimal, ZERO } from '../base/decimal.js';
import type { Warning } from '../base/problems.js';
import type { SettlementRecord } from '../day/settlement-record.js';
import { readSettlements } from '../inputs/day/settlements.js';
import { formatOf } from '../inputs/formats.js';
import type { Reading } from '../inputs/reading.js';
import { type CsvStyle, toCsv } from '../outputs/csv.js';
import { type ReconciledDay, reconciliationReport } from '../outputs/html/reconciliation.js';
import { reconciliationTable } from '../outputs/reconciliation.js';
import { NO_RULE, NOT_IN_RUN, type ReconciliationRow } from '../reconcile/compare.js';
import { type Totals, totalsOf } from '../reconcile/totals.js';
import { replaceFiles } from '../store/atomic.js';
import { DEFAULT_OUT, numberOption, openAll, type ReadingOptions } from './common.js';

export interface ComparisonOptions extends ReadingOptions {
  /** Files or folders of B3's settlements. */
  readonly published: readonly string[];
  /** The folder of results; `out` by default. */
  readonly out?: string;
  /** The largest difference that counts as a match; zero by default. */
  readonly tolerance?: string;
  readonly csvStyle?: CsvStyle;
}

export interface Reconciliation {
  readonly days: readonly string[];
  readonly rows: readonly ReconciliationRow[];
  readonly totals: Totals;
  /** False if a file or a day could not be read, or a maturity that was run has no price. */
  readonly isComplete: boolean;
  readonly warnings: readonly Warning[];
  /** The paths of the two files written. */
  readonly csv: string;
  readonly report: string;
}

export function toleranceOf({ tolerance }: ComparisonOptions): Decimal {
  return numberOption(tolerance, '--tolerance') ?? ZERO;
}

/** A folder of downloads also holds trades and indicators, which are passed over. Named outright, they are refused. */
export async function readPublished(
  { published }: ComparisonOptions,
  reading: Reading,
): Promise<SettlementRecord[]> {
  const sources = (await openAll(published, reading)).filter((source) => {
    const format = formatOf(source);
    return !format || format.holds === 'settlements' || published.includes(source.path);
  });
  return readSettlements(sources, reading);
}

export const BAD_INPUT_CODE = 'bad-input';

export async function writeReconciliation(
  days: readonly ReconciledDay[],
  warnings: readonly Warning[],
  { out = DEFAULT_OUT, csvStyle }: ComparisonOptions,
): Promise<Reconciliation> {
  const rows = days.flatMap((day) => day.rows);
  const [csv, report] = ['reconciliation.csv', 'reconciliation.html'];
  await replaceFiles(
    out,
    new Map([
      [csv, toCsv(reconciliationTable(rows), csvStyle)],
      [report, reconciliationReport(days, warnings)],
    ]),
  );
  const hasGap = rows.some(
    ({ status, cause }) => status === 'unpriced' && cause !== NO_RULE && cause !== NOT_IN_RUN,
  );
  const isComplete = !hasGap && !warnings.some(({ code }) => code === BAD_INPUT_CODE);
  return {
    days: days.map(({ date }) => date),
    rows,
    totals: totalsOf(rows),
    isComplete,
    warnings,
    csv: join(out, csv),
    report: join(out, report),
  };
}
