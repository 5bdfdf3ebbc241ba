import { refuse, unlessRefused, type Warning } from '../base/problems.js';
import { mayHaveWrongTimes, wrongTimes } from '../calibrate/wrong-times.js';
import type { Day } from '../day/day.js';
import type { SettlementRecord } from '../day/settlement-record.js';
import { packDays, withTrails } from '../outputs/html/reconciliation-days.js';
import { compareDay, type ComparedDay } from '../reconcile/compare.js';
import { storedPrice } from '../reconcile/our-price.js';
import { publishedPrices } from '../reconcile/published-price.js';
import { isMissing } from '../reconcile/row.js';
import { loadStored, withOriginals } from '../sources/stored-run.js';
import type { Run } from '../store/run.js';
import {
  contractsAsked,
  type Reconciliation,
  type ReportOptions,
  toleranceOf,
  writeReconciliation,
} from './reconciliation.js';

/** The run's copy holds little more than the assumed times, so the original trades are read if they are still there. */
async function checkTimes(
  run: Run,
  day: Day,
  records: readonly SettlementRecord[],
  { rows }: ComparedDay,
): Promise<Warning[]> {
  const missed = new Set(
    rows.filter((row) => row.status === 'differs' || isMissing(row)).map(({ ticker }) => ticker),
  );
  if (!mayHaveWrongTimes(day, missed)) return [];
  const whole = await unlessRefused(withOriginals(run, ['trades']).then((sources) => loadStored(run, sources)));
  const prices = new Map(
    [...publishedPrices(records, day.catalogue)].map(([ticker, { price }]) => [ticker, price]),
  );
  return wrongTimes({ ...(whole?.day ?? day), mode: { kind: 'published', prices, traded: new Set() } }, missed);
}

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
  const ofTimes = await checkTimes(run, day, records, compared);
  return writeReconciliation(
    { days: [compared], packs, warnings: [...ofTimes, ...warnings], folder: run.date },
    options,
  );
}
