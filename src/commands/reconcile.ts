import { Findings, leftOut, type Problem, refuse, type Warning } from '../base/problems.js';
import { daysBetween, type IsoDate } from '../calendar/date.js';
import type { SettlementRecord } from '../day/settlement-record.js';
import { reconcileRun } from '../desk/reconcile-run.js';
import { COMPARISON_OPTIONS, type ComparisonOptions, type Reconciliation } from '../desk/reconciliation.js';
import { withoutOldEditions } from '../inputs/b3/editions.js';
import { firstTradeDate } from '../inputs/b3/xml-report.js';
import { readSettlements, recordsOf } from '../inputs/day/settlements.js';
import type { Source } from '../inputs/files/source.js';
import { formatOf } from '../inputs/formats.js';
import { checkOptions, type OptionTypes } from '../inputs/option-types.js';
import { readingOf, STORED_RUN_OPTIONS, type StoredRunOptions } from '../inputs/options.js';
import type { Reading } from '../inputs/reading.js';
import { sortDownloads } from '../sources/downloads.js';
import { loadStored } from '../sources/stored-run.js';
import { openRun } from '../store/run.js';

export interface ReconcileOptions extends ComparisonOptions, StoredRunOptions {}

const OPTIONS: OptionTypes<ReconcileOptions> = { ...COMPARISON_OPTIONS, ...STORED_RUN_OPTIONS };

/** A folder may hold years of reports, and each takes seconds to read. One may open with a row of the next session. */
function isOfAnotherWeek(source: Source, date: IsoDate): boolean {
  const stated = formatOf(source)?.dateOf?.(source) ?? firstTradeDate(source);
  return stated !== undefined && Math.abs(daysBetween(stated, date)) > 7;
}

/** A folder's other days are passed over, and its bad files left out, unless no file is of this day. */
async function pricesOfDay(
  date: IsoDate,
  { published }: ReconcileOptions,
  reading: Reading,
): Promise<{ records: SettlementRecord[]; warnings: Warning[] }> {
  const { findings } = reading;
  const sources = withoutOldEditions((await sortDownloads(published, 'prior', reading)).wanted);
  const ofDay: Source[] = [];
  const problems: Problem[] = [];
  for (const source of sources.length > 1 ? sources.filter((each) => !isOfAnotherWeek(each, date)) : []) {
    const alone = new Findings();
    const records = await readSettlements([source], { ...reading, findings: alone }, date);
    const isNamed = published.includes(source.path);
    if (records.some((record) => record.date === date) || (isNamed && alone.problems.length > 0))
      ofDay.push(source);
    else problems.push(...alone.problems);
  }
  const all = await readSettlements(ofDay.length > 0 ? ofDay : sources, reading, date);
  const records = recordsOf(date, all, findings);
  findings.throwIfProblems();
  return { records, warnings: [...leftOut(problems), ...findings.warnings] };
}

/** Compares a stored run with B3's prices, and writes reconciliation.csv and reconciliation.html. */
export async function reconcile(options: ReconcileOptions): Promise<Reconciliation> {
  checkOptions(options, OPTIONS);
  const run = await openRun(options);
  const { day } = await loadStored(run);
  const { records, warnings } = await pricesOfDay(run.date, options, {
    ...readingOf(options),
    closures: day.closures,
  });
  if (records.length === 0)
    refuse('there is no file of settlements in it', { file: options.published.join(', ') });
  return reconcileRun(run, day, records, options, warnings);
}
