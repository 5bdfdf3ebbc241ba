import { groupBy } from '../base/collections.js';
import { refuse, type Warning } from '../base/problems.js';
import { listed } from '../base/wording.js';
import { calendarsOn, type Closure } from '../calendar/calendars.js';
import { addDays, type IsoDate } from '../calendar/date.js';
import type { SettlementRecord } from '../day/settlement-record.js';
import type { Reading } from '../inputs/reading.js';
import { dateOption, readingOf } from './common.js';
import { leftOut, type PublishedOptions, readPublished } from './reconciliation.js';

export interface HistoryOptions extends PublishedOptions {
  readonly from?: string;
  readonly to?: string;
}

export interface HistoryDay {
  readonly date: IsoDate;
  readonly records: readonly SettlementRecord[];
  /** Those of the trading day before, if they were supplied. */
  readonly previous?: readonly SettlementRecord[];
}

async function recordsByDate(
  options: HistoryOptions,
  reading: Reading,
): Promise<Map<IsoDate, SettlementRecord[]>> {
  const { findings } = reading;
  const byDate = groupBy(await readPublished(options, reading), ({ date = '' }) => date);
  const [undated] = byDate.get('') ?? [];
  if (undated) findings.problem(undated.place, 'each price of a history needs its date; add a date column');
  byDate.delete('');
  if (byDate.size === 0) findings.throwIfProblems();
  if (byDate.size === 0) refuse('there is no file of settlements in it', { file: options.published.join(', ') });
  return byDate;
}

/**
 * The published trading days of a range, in order. A bad file is left out with a warning, so that one day does not
 * stop the rest. If none is good, it is an error.
 */
export async function readHistory(
  options: HistoryOptions,
  closures: readonly Closure[],
): Promise<{ days: HistoryDay[]; warnings: Warning[] }> {
  const reading = { ...readingOf(options), closures };
  const { findings } = reading;
  const byDate = await recordsByDate(options, reading);
  const all = [...byDate.keys()].sort();
  const [first = '', last = ''] = [all[0], all.at(-1)];
  const from = options.from ? dateOption(options.from, '--from') : first;
  const to = options.to ? dateOption(options.to, '--to') : last;
  const { trading } = calendarsOn(last, closures);
  const inRange = all.filter((date) => date >= from && date <= to);
  const [dates, closed] = [true, false].map((isOpen) => inRange.filter((date) => trading.isOpen(date) === isOpen));
  if (!dates?.length)
    refuse(
      `the published files run from ${first} to ${last}, and hold no trading day in the range asked; check --from and --to`,
    );
  if (closed?.length)
    findings.warn(
      'not-a-trading-day',
      `the prices of ${listed(closed)} are left out, as B3 held no session; if it did, open the day with --closures`,
    );
  const absent = trading.between(from, addDays(to, 1)).filter((date) => !byDate.has(date));
  if (absent.length > 0) findings.warn('unpublished-day', `no prices were supplied for ${listed(absent, 4)}`);
  return {
    days: dates.map((date) => ({
      date,
      records: byDate.get(date) ?? [],
      previous: byDate.get(calendarsOn(date, closures).trading.previous(date)),
    })),
    warnings: [...leftOut(findings.problems), ...findings.warnings],
  };
}
