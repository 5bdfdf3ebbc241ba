import { refuse, type Warning } from '../base/problems.js';
import type { Day } from '../day/day.js';
import type { SettlementRecord } from '../day/settlement-record.js';
import { packDays, withTrails } from '../outputs/html/reconciliation-days.js';
import { compareDay } from '../reconcile/compare.js';
import { storedPrice } from '../reconcile/our-price.js';
import { Run } from '../store/run.js';
import {
  contractsAsked,
  type Reconciliation,
  type ReportOptions,
  toleranceOf,
  writeReconciliation,
} from './reconciliation.js';

/** Compares a stored run with the published records of its day. `warnings` are those of reading them. */
export async function reconcileRun(
  run: Run,
  day: Day,
  records: readonly SettlementRecord[],
  options: ReportOptions,
  warnings: readonly Warning[],
): Promise<Reconciliation> {
  const tolerance = toleranceOf(options);
  const ours = (await run.audit()).map(storedPrice);
  const only = contractsAsked(options, day.catalogue, records);
  const compared = compareDay({ day, ours, records, tolerance, only, askedFor: run.manifest.only });
  if (!only && compared.rows.every(({ procedure, published }) => !procedure || !published))
    refuse(`it has none of the maturities of ${run.folder}; supply a file that does`, {
      file: records[0]?.place.file,
    });
  const packs = [packDays([withTrails(compared, ours, true)])];
  return writeReconciliation({ days: [compared], packs, warnings, folder: run.date }, options);
}
