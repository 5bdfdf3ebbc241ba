import { unique } from '../base/collections.js';
import type { Warning } from '../base/problems.js';
import { listed } from '../base/wording.js';
import type { IsoDate } from '../calendar/date.js';
import { withAcceptance } from '../day/acceptance.js';
import { reconcileRun } from '../desk/reconcile-run.js';
import type { Reconciliation } from '../desk/reconciliation.js';
import { readingOf } from '../inputs/options.js';
import { isMissing } from '../reconcile/row.js';
import { loadStored } from '../sources/stored-run.js';
import type { DayNote } from '../store/nightly-notes.js';
import { readLatestRun } from '../store/run.js';
import { digestOf } from './due-day.js';
import { acceptedOn, type Night } from './night.js';

/** An unpriced maturity was reported by its run. One that the run never had is news. */
function notInRun({ rows }: Reconciliation): Warning[] {
  const lacking = rows.filter((row) => isMissing(row) && row.causeCode === 'not-in-run');
  const message = `B3 published ${listed(lacking.map(({ ticker }) => ticker))}, which the run lacks; add the day's instruments file`;
  return lacking.length > 0
    ? [{ code: 'missing-maturity', message, contracts: unique(lacking.map(({ contract }) => contract)) }]
    : [];
}

/** Compares a day's latest run with B3's prices, if either is new. */
export async function reconcileDay(
  night: Night,
  date: IsoDate,
): Promise<{ reconciliation: Reconciliation; note: DayNote } | undefined> {
  const { request, inbox, history } = night;
  const run = inbox.find('published', date).length > 0 ? await readLatestRun(request.out, date) : undefined;
  if (!run) return undefined;
  const noted = night.noteOn(date);
  const note = {
    reconciled: digestOf(run.name, history.of('published', date)),
    failOn: request.failOn?.join() ?? noted.failOn,
  };
  if (note.reconciled === noted.reconciled && note.failOn === noted.failOn && !night.isAfresh(date))
    return undefined;
  night.beginWork();

  const reading = { ...readingOf(request), closures: night.closures };
  const published = await night.prices.on(date, reading);
  reading.findings.throwIfProblems();
  const options = { out: request.out, csvStyle: request.csvStyle };
  const compared = await reconcileRun(
    run,
    (await loadStored(run)).day,
    published?.records ?? [],
    options,
    reading.findings.warnings,
  );
  const warnings = withAcceptance([...notInRun(compared), ...compared.warnings], await acceptedOn(night, date));
  return { reconciliation: { ...compared, warnings }, note };
}
