import { Findings, refuse } from '../base/problems.js';
import { recordsOf } from '../inputs/day/settlements.js';
import { packedDay } from '../outputs/html/reconciliation.js';
import { compareDay } from '../reconcile/compare.js';
import { readManifest } from '../store/manifest.js';
import { readAudit, requireRun } from '../store/runs.js';
import { dateOption, DEFAULT_OUT, readingOf, type StoredRunOptions } from './common.js';
import { openKeptDay } from './open-day.js';
import {
  type ComparisonOptions,
  readPublished,
  type Reconciliation,
  toleranceOf,
  writeReconciliation,
} from './reconciliation.js';

export interface ReconcileOptions extends ComparisonOptions, StoredRunOptions {}

/** Compares a stored run with B3's prices, and writes reconciliation.csv and reconciliation.html. */
export async function reconcile(options: ReconcileOptions): Promise<Reconciliation> {
  const [date, tolerance, reading] = [dateOption(options.date), toleranceOf(options), readingOf(options)];
  const run = await requireRun(options.out ?? DEFAULT_OUT, date, options.run);
  await readManifest(run);
  const all = await readPublished(options, reading);
  // A folder may hold many days; its other files matter only if none is of this one.
  const records = recordsOf(
    date,
    all,
    all.some((record) => (record.date ?? date) === date) ? new Findings() : reading.findings,
  );
  reading.findings.throwIfProblems();
  const [audit, { catalogue }] = [await readAudit(run), await openKeptDay(run, readingOf({}))];
  const rows = compareDay({ catalogue, audit, records, tolerance, isFromPublished: false });
  if (rows.every(({ procedure, published }) => !procedure || !published))
    refuse(`it has none of the maturities of ${run.folder}; supply a file that does`, {
      file: options.published.join(', '),
    });
  return writeReconciliation(
    [{ date, rows, packed: packedDay(date, audit, rows) }],
    reading.findings.warnings,
    options,
  );
}
