import { Findings, refuse, type Warning } from '../base/problems.js';
import type { Day } from '../day/day.js';
import type { SettlementRecord } from '../day/settlement-record.js';
import { recordsOf } from '../inputs/day/settlements.js';
import { packDays, withTrails } from '../outputs/html/reconciliation-days.js';
import { compareDay } from '../reconcile/compare.js';
import { storedPrice } from '../reconcile/our-price.js';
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

async function compareRun(
  run: StoredRun,
  day: Day,
  records: readonly SettlementRecord[],
  options: ReportOptions,
  warnings: readonly Warning[],
): Promise<Reconciliation> {
  const [tolerance, manifest] = [toleranceOf(options), await readManifest(run)];
  const ours = (await readAudit(run)).map(storedPrice);
  const only = contractsAsked(options, day.catalogue, records);
  const compared = compareDay({ day, ours, records, tolerance, only, askedFor: manifest.only });
  if (!only && compared.rows.every(({ procedure, published }) => !procedure || !published))
    refuse(`it has none of the maturities of ${run.folder}; supply a file that does`, {
      file: records[0]?.place.file,
    });
  const packs = [packDays([withTrails(compared, ours, true)])];
  return writeReconciliation({ days: [compared], packs, warnings, folder: run.date }, options);
}

/** Compares a stored run with the published records of its day. `warnings` are those of reading them. */
export async function reconcileRun(
  run: StoredRun,
  records: readonly SettlementRecord[],
  options: ReportOptions,
  warnings: readonly Warning[] = [],
): Promise<Reconciliation> {
  return compareRun(run, await openKeptDay(run, readingOf({})), records, options, warnings);
}

/** Compares a stored run with B3's prices, and writes reconciliation.csv and reconciliation.html. */
export async function reconcile(options: ReconcileOptions): Promise<Reconciliation> {
  const [date, reading] = [dateOption(options.date), readingOf(options)];
  const run = await requireRun(options.out ?? DEFAULT_OUT, date, options.run);
  const day = await openKeptDay(run, readingOf({}));
  const all = await readPublished(options, { ...reading, closures: day.closures }, date);
  // A folder may hold many days; its other files matter only if none is of this one.
  const records = recordsOf(
    date,
    all,
    all.some((record) => record.date === date) ? new Findings() : reading.findings,
  );
  reading.findings.throwIfProblems();
  if (records.length === 0)
    refuse('there is no file of settlements in it', { file: options.published.join(', ') });
  return compareRun(run, day, records, options, reading.findings.warnings);
}
