import { join } from 'node:path';
import { unique } from '../base/collections.js';
import { type Decimal, ZERO } from '../base/decimal.js';
import { refuse, type Warning } from '../base/problems.js';
import { didYouMean } from '../base/wording.js';
import type { Catalogue } from '../day/catalogue.js';
import type { SettlementRecord } from '../day/settlement-record.js';
import { readSettlements } from '../inputs/day/settlements.js';
import { formatOf } from '../inputs/formats.js';
import type { Reading } from '../inputs/reading.js';
import { codeOf } from '../instruments/ticker.js';
import { type CsvStyle, toCsv } from '../outputs/csv.js';
import { type ReconciledDay, reconciliationReport } from '../outputs/html/reconciliation.js';
import { reconciliationTable } from '../outputs/reconciliation.js';
import type { Compared } from '../reconcile/headline.js';
import { isMissing, NOT_IN_RUN } from '../reconcile/row.js';
import { totalsOf } from '../reconcile/totals.js';
import { replaceFiles } from '../store/atomic.js';
import { DEFAULT_OUT, numberOption, openAll, type ReadingOptions } from './common.js';

export interface ComparisonOptions extends ReadingOptions {
  /** Files or folders of B3's settlements. */
  readonly published: readonly string[];
  /** The folder of results; `out` by default. */
  readonly out?: string;
  /** The largest difference that counts as a match; zero by default. */
  readonly tolerance?: string;
  /** Compare these contracts alone. */
  readonly only?: readonly string[];
  readonly csvStyle?: CsvStyle;
}

/** The options of a comparison whose published prices have been read. */
export type ReportOptions = Omit<ComparisonOptions, 'published'>;

export interface Reconciliation extends Compared {
  /** False if a file or a day could not be read, or a maturity that was run has no price. */
  readonly isComplete: boolean;
  readonly warnings: readonly Warning[];
  /** The paths of the two files written. */
  readonly csv: string;
  readonly report: string;
  /** The folder that keeps a copy of both, named for the date or the range. */
  readonly kept: string;
}

export function toleranceOf({ tolerance }: ReportOptions): Decimal {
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

/** The codes of `--only`. One that selects nothing would pass every check, so it is refused. */
export function contractsAsked(
  { only }: ReportOptions,
  catalogue: Catalogue,
  records: readonly SettlementRecord[],
): string[] | undefined {
  if (!only) return undefined;
  if (only.length === 0) refuse('--only names no contract; write codes such as DI1,DOL');
  const published = new Set(records.map(({ ticker }) => codeOf(ticker)));
  return unique(only.map((written) => written.trim().toUpperCase())).map((code) => {
    if (!catalogue.contract(code))
      refuse(
        `--only ${code} is not a contract with a rule${didYouMean(code, catalogue.codes)}; write codes such as DI1,DOL`,
      );
    return published.has(code)
      ? code
      : refuse(`--only ${code} has no published price; supply a file that has it, or leave it out`);
  });
}

export const BAD_INPUT_CODE = 'bad-input';

/** Writes the files into `<out>/<folder>`, where they stay, and into `<out>`, where the next comparison replaces them. */
export async function writeReconciliation(
  days: readonly ReconciledDay[],
  warnings: readonly Warning[],
  folder: string,
  { out = DEFAULT_OUT, csvStyle }: ReportOptions,
): Promise<Reconciliation> {
  const rows = days.flatMap((day) => day.rows);
  const [csv, report, kept] = ['reconciliation.csv', 'reconciliation.html', join(out, folder)];
  const files = new Map([
    [csv, toCsv(reconciliationTable(rows), csvStyle)],
    [report, reconciliationReport(days, warnings)],
  ]);
  await replaceFiles(out, files);
  await replaceFiles(kept, files);
  const hasGap = rows.some((row) => isMissing(row) && row.cause !== NOT_IN_RUN);
  return {
    days: days.map(({ date }) => date),
    rows,
    totals: totalsOf(rows),
    inferred: unique(days.flatMap(({ inferred = [] }) => inferred)),
    isComplete: !hasGap && !warnings.some(({ code }) => code === BAD_INPUT_CODE),
    warnings,
    csv: join(out, csv),
    report: join(out, report),
    kept,
  };
}
