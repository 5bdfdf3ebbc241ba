import { unique } from '../base/collections.js';
import type { Warning } from '../base/problems.js';
import { listed } from '../base/wording.js';
import type { IsoDate } from '../calendar/date.js';
import { withAcceptance } from '../day/acceptance.js';
import { reconcileRun } from '../desk/reconcile-run.js';
import type { Reconciliation } from '../desk/reconciliation.js';
import { readingOf } from '../inputs/options.js';
import { failsOn, FAILURES } from '../reconcile/failure.js';
import { headlineOf } from '../reconcile/headline.js';
import { isMissing } from '../reconcile/row.js';
import { loadStored } from '../sources/stored-run.js';
import type { DayRecord } from '../store/day-record.js';
import { readRun } from '../store/run.js';
import { requireRun } from '../store/runs.js';
import { acceptedOn, type Night } from './night.js';

/** An unpriced maturity was reported by its run. One that the run never had is news. */
function notInRun({ rows }: Reconciliation): Warning[] {
  const lacking = rows.filter((row) => isMissing(row) && row.causeCode === 'not-in-run');
  const message = `B3 published ${listed(lacking.map(({ ticker }) => ticker))}, which the run lacks; add the day's instruments file`;
  return lacking.length > 0
    ? [{ code: 'missing-maturity', message, contracts: unique(lacking.map(({ contract }) => contract)) }]
    : [];
}

/** Compares a day's latest run with B3's prices. `of` is the planner's digest of the two. */
export async function applyReconcile(
  night: Night,
  date: IsoDate,
  of: string,
): Promise<{ reconciliation: Reconciliation; reconciled: DayRecord['reconciled'] }> {
  const { out, csvStyle, failOn = night.runs.on(date).record?.reconciled?.failOn } = night.request;
  const run = await readRun(await requireRun(out, date));
  const reading = { ...readingOf(night.request), closures: night.closures };
  const published = await night.prices.on(date, reading);
  reading.findings.throwIfProblems();
  const { day } = await loadStored(run);
  const compared = await reconcileRun(
    run,
    day,
    published?.records ?? [],
    { out, csvStyle },
    reading.findings.warnings,
  );
  const warnings = withAcceptance([...notInRun(compared), ...compared.warnings], await acceptedOn(night, date));
  const reconciled = {
    of,
    failOn: failOn && [...failOn],
    headline: headlineOf(compared),
    failures: FAILURES.filter((failure) => failsOn(compared, [failure])),
    warnings: warnings.filter(({ accepted }) => !accepted),
  };
  return { reconciliation: { ...compared, warnings }, reconciled };
}
