import { Findings, refuse, type Warning } from '../base/problems.js';
import type { SettlementRecord } from '../day/settlement-record.js';
import { recordsOf } from '../inputs/day/settlements.js';
import { packedDay } from '../outputs/html/reconciliation.js';
import { compareDay } from '../reconcile/compare.js';
import { readManifest } from '../store/manifest.js';
import { readAudit, requireRun, type StoredRun } from '../store/runs.js';
import { dateOption, DEFAULT_OUT, readingOf, type StoredRunOptions } from './common.js';
import { openKeptDay } from './open-day.js';
import {
  type ComparisonOptions,
  contractsAsked,
  readPublished,
  type Reconciliation,
  type ReportOptions,
  toleranceOf,
  writeReconciliation,
} from './reconciliation.js';

export interface ReconcileOptions extends ComparisonOptions, StoredRunOptions {}

/** Compares a stored run with the published records of its day. `warnings` are those of reading them. */
export async function reconcileRun(
  run: StoredRun,
  records: readonly SettlementRecord[],
  options: ReportOptions,
  warnings: readonly Warning[] = [],
): Promise<Reconciliation> {
  const { date } = run;
  const [tolerance, manifest] = [toleranceOf(options), await readManifest(run)];
  const [audit, { catalogue }] = [await readAudit(run), await openKeptDay(run, readingOf({}))];
  const only = contractsAsked(options, catalogue, records);
  const isAsked = ({ contract }: { contract: string }): boolean => only?.includes(contract) ?? true;
  const askedFor = manifest.only && [...manifest.only, ...(only ?? [])];
  const rows = compareDay({ catalogue, audit, records, tolerance, isFromPublished: false, askedFor }).filter(
    isAsked,
  );
  if (!only && rows.every(({ procedure, published }) => !procedure || !published))
    refuse(`it has none of the maturities of ${run.folder}; supply a file that does`, {
      file: records[0]?.place.file,
    });
  return writeReconciliation(
    [{ date, rows, packed: packedDay(date, audit.filter(isAsked), rows) }],
    warnings,
    date,
    options,
  );
}

/** Compares a stored run with B3's prices, and writes reconciliation.csv and reconciliation.html. */
export async function reconcile(options: ReconcileOptions): Promise<Reconciliation> {
  const [date, reading] = [dateOption(options.date), readingOf(options)];
  const run = await requireRun(options.out ?? DEFAULT_OUT, date, options.run);
  const all = await readPublished(options, reading);
  // A folder may hold many days; its other files matter only if none is of this one.
  const records = recordsOf(
    date,
    all,
    all.some((record) => (record.date ?? date) === date) ? new Findings() : reading.findings,
  );
  reading.findings.throwIfProblems();
  if (records.length === 0)
    refuse('there is no file of settlements in it', { file: options.published.join(', ') });
  return reconcileRun(run, records, options, reading.findings.warnings);
}
