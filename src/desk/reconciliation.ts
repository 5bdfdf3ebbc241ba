import { join } from 'node:path';
import { unique } from '../base/collections.js';
import { type Decimal, ZERO } from '../base/decimal.js';
import { BAD_INPUT_CODE, refuse, type Warning } from '../base/problems.js';
import type { Catalogue } from '../day/catalogue.js';
import type { SettlementRecord } from '../day/settlement-record.js';
import { CSV_STYLE, type OptionTypes, TEXT, TEXTS } from '../inputs/option-types.js';
import { contractOption, contractsOption, DEFAULT_OUT, numberOption } from '../inputs/options.js';
import { codeOf } from '../instruments/ticker.js';
import { type CsvStyle, toCsv } from '../outputs/csv.js';
import type { PackedDays } from '../outputs/html/reconciliation-days.js';
import { reconciliationReport } from '../outputs/html/reconciliation.js';
import { reconciliationText } from '../outputs/reconciliation-text.js';
import { monthsTable, reconciliationTable } from '../outputs/reconciliation.js';
import type { ComparedDay } from '../reconcile/compare.js';
import { warningsOf } from '../reconcile/doubts.js';
import { type Drift, driftWarning } from '../reconcile/drift.js';
import type { Compared } from '../reconcile/headline.js';
import { summaryOf } from '../reconcile/summary.js';
import { PUBLISHED_OPTIONS, type PublishedOptions } from '../sources/downloads.js';
import { replaceFiles } from '../store/atomic.js';

export interface ComparisonOptions extends PublishedOptions {
  /** The folder of results; `out` by default. */
  readonly out?: string;
  /** The largest difference that counts as a match; zero by default. */
  readonly tolerance?: string;
  /** Compare these contracts alone. */
  readonly only?: readonly string[];
  readonly csvStyle?: CsvStyle;
}

export const COMPARISON_OPTIONS: OptionTypes<ComparisonOptions> = {
  ...PUBLISHED_OPTIONS,
  out: TEXT,
  tolerance: TEXT,
  only: TEXTS,
  csvStyle: CSV_STYLE,
};

/** The options of a comparison whose published prices have been read. */
export type ReportOptions = Omit<ComparisonOptions, 'published'>;

export interface Reconciliation extends Compared {
  /** False if a file or a day could not be read, or a maturity that was run has no price. */
  readonly isComplete: boolean;
  /** Lasting changes in how well a contract's rule fits. Each is a warning too. */
  readonly drifts: readonly Drift[];
  readonly warnings: readonly Warning[];
  /** What the command prints. */
  readonly summary: string;
  /** The paths of the two files written. */
  readonly csv: string;
  readonly report: string;
  /** The folder that keeps a copy of both, named for the date or the range. */
  readonly kept: string;
}

export function toleranceOf({ tolerance }: ReportOptions): Decimal {
  return numberOption(tolerance, '--tolerance') ?? ZERO;
}

/** The codes of `--only`. One that selects nothing would pass every check, so it is refused. */
export function contractsAsked(
  { only }: ReportOptions,
  catalogue: Catalogue,
  records: readonly SettlementRecord[],
): string[] | undefined {
  if (!only) return undefined;
  const published = new Set(records.map(({ ticker }) => codeOf(ticker)));
  const codes = contractsOption(only).map((written) => {
    const code = contractOption(written, catalogue);
    return published.has(code)
      ? code
      : refuse(`--only ${code} has no published price; supply a file that has it, or leave it out`);
  });
  return unique(codes);
}

interface Outcome {
  readonly days: readonly ComparedDay[];
  readonly packs: readonly PackedDays[];
  readonly warnings: readonly Warning[];
  /** Under `out`: the date, or a name for the range. */
  readonly folder: string;
}

/** Writes the files into their own folder, where they stay, and into `out`, where the next comparison replaces them. */
export async function writeReconciliation(
  outcome: Outcome,
  { out = DEFAULT_OUT, csvStyle }: ReportOptions,
): Promise<Reconciliation> {
  const summary = summaryOf(outcome.days);
  const { days, rows, totals, inferred, drifts, missing } = summary;
  const doubts = warningsOf(outcome.days.flatMap((day) => day.doubts));
  const said = [...drifts.map(driftWarning), ...outcome.warnings, ...doubts];
  const warnings = [...new Map(said.map((warning) => [warning.message, warning])).values()];
  const csv = 'reconciliation.csv';
  const report = 'reconciliation.html';
  const kept = join(out, outcome.folder);
  const files = new Map([
    [csv, toCsv(reconciliationTable(rows), csvStyle)],
    [report, reconciliationReport(summary, warnings, outcome.packs)],
  ]);
  await replaceFiles(out, files);
  if (days.length > 1) files.set('months.csv', toCsv(monthsTable(summary), csvStyle));
  await replaceFiles(kept, files);
  return {
    days,
    rows,
    totals,
    inferred,
    drifts,
    isComplete:
      missing.every(({ row }) => row.causeCode === 'not-in-run') &&
      !warnings.some(({ code }) => code === BAD_INPUT_CODE),
    warnings,
    summary: reconciliationText(summary, warnings).join('\n'),
    csv: join(out, csv),
    report: join(out, report),
    kept,
  };
}
