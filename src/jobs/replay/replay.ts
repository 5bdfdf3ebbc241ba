import { availableParallelism } from 'node:os';
import { groupBy, unique } from '../../base/collections.js';
import { describeProblem, Findings, type Problem, refuse, type Warning } from '../../base/problems.js';
import { listed } from '../../base/wording.js';
import { calendarsOn, type Closure } from '../../calendar/calendars.js';
import { addDays, type IsoDate, monthOf } from '../../calendar/date.js';
import { Catalogue } from '../../day/catalogue.js';
import type { SettlementRecord } from '../../day/settlement-record.js';
import { packaged } from '../../host/package.js';
import { loadAnnex } from '../../inputs/annex/read.js';
import { readIndicators } from '../../inputs/day/indicators.js';
import { isFolder } from '../../inputs/files/folder.js';
import { readClosures } from '../../inputs/layouts/closures.js';
import type { Reading } from '../../inputs/reading.js';
import { dateOption, openAll, readingOf } from '../common.js';
import {
  BAD_INPUT_CODE,
  type ComparisonOptions,
  contractsAsked,
  readPublished,
  type Reconciliation,
  toleranceOf,
  writeReconciliation,
} from '../reconciliation.js';
import type { DayTask } from './day.js';
import { replayDays } from './pool.js';

export interface ReplayOptions extends ComparisonOptions {
  /** Files or folders of indicators. */
  readonly indicators?: readonly string[];
  readonly closures?: readonly string[];
  readonly from?: string;
  readonly to?: string;
  /** A folder of day folders. A day that has one is run in full from its market data. */
  readonly data?: string;
  /** An annex, or a folder of them. */
  readonly params?: string;
  /** Worker threads; one per core by default. */
  readonly jobs?: number;
}

/** Starting a thread takes about as long as replaying this many days. */
const DAYS_PER_THREAD = 8;

function skipped(problems: readonly Problem[]): Warning[] {
  const shown = problems
    .slice(0, 20)
    .map((problem) => ({ code: BAD_INPUT_CODE, message: `left out: ${describeProblem(problem)}` }));
  return problems.length > shown.length
    ? [...shown, { code: BAD_INPUT_CODE, message: `and ${problems.length - shown.length} more problems` }]
    : shown;
}

/** A bad file is left out with a warning, so that one day does not stop the rest. If none is good, it is an error. */
async function publishedDays(
  options: ReplayOptions,
  warnings: Warning[],
): Promise<Map<IsoDate, SettlementRecord[]>> {
  const reading = readingOf(options);
  const { findings } = reading;
  const records = await readPublished(options, reading);
  const undated = records.find(({ date }) => date === undefined);
  if (undated) findings.problem(undated.place, 'a replay needs the date of each price; add a date column');
  const days = groupBy(
    records.filter(({ date }) => date),
    ({ date = '' }) => date,
  );
  if (days.size === 0) findings.throwIfProblems();
  if (days.size === 0) refuse('there is no file of settlements in it', { file: options.published.join(', ') });
  warnings.push(...skipped(findings.problems), ...findings.warnings);
  return days;
}

function tasksOf(
  days: ReadonlyMap<IsoDate, SettlementRecord[]>,
  closures: readonly Closure[],
  options: ReplayOptions,
  { findings }: Reading,
): DayTask[] {
  const all = [...days.keys()].sort();
  const [first = '', last = ''] = [all[0], all.at(-1)];
  const [from, to] = [
    options.from ? dateOption(options.from, '--from') : first,
    options.to ? dateOption(options.to, '--to') : last,
  ];
  const { trading } = calendarsOn(last, closures);
  const inRange = all.filter((date) => date >= from && date <= to);
  const [dates, closed] = [
    inRange.filter((date) => trading.isOpen(date)),
    inRange.filter((date) => !trading.isOpen(date)),
  ];
  if (dates.length === 0)
    refuse(
      `the published files run from ${first} to ${last}, and hold no trading day in the range asked; check --from and --to`,
    );
  if (closed.length > 0)
    findings.warn(
      'not-a-trading-day',
      `the prices of ${listed(closed)} are left out, as B3 held no session; if it did, open the day with --closures`,
    );
  const absent = trading.between(from, addDays(to, 1)).filter((date) => !days.has(date));
  if (absent.length > 0) findings.warn('unpublished-day', `no prices were supplied for ${listed(absent, 4)}`);
  return dates.map((date) => ({
    date,
    records: days.get(date) ?? [],
    previous: days.get(trading.previous(date)),
  }));
}

/** Recomputes and reconciles a range of days, and writes reconciliation.csv and reconciliation.html. */
export async function replay(options: ReplayOptions): Promise<Reconciliation> {
  const { params, data, numberStyle, jobs } = options;
  const [tolerance, reading] = [toleranceOf(options), readingOf(options)];
  if (jobs !== undefined && !(Number.isInteger(jobs) && jobs >= 1 && jobs <= 256))
    refuse('--jobs is a whole number from 1 to 256');
  if (data !== undefined && !(await isFolder(data)))
    refuse('no such folder; --data holds one folder per day, named YYYY-MM-DD', { file: data });
  const indicators = (await readIndicators(await openAll(options.indicators, reading), reading)).all();
  const closures = await readClosures(await openAll(options.closures, reading), reading);
  reading.findings.throwIfProblems();
  const warnings: Warning[] = [];
  const tasks = tasksOf(await publishedDays(options, warnings), closures, options, reading);
  // A bad annex is the user's to mend before any day is run.
  for (const month of params === undefined ? [] : unique(tasks.map(({ date }) => monthOf(date)))) {
    const findings = new Findings();
    await loadAnnex(month, params ?? '', { findings, numberStyle });
    findings.throwIfProblems();
  }
  const [first = '', last = ''] = [tasks[0]?.date, tasks.at(-1)?.date];
  const { annex } = await loadAnnex(monthOf(last), params ?? packaged('params'), readingOf({ numberStyle }));
  const catalogue = new Catalogue(last, calendarsOn(last, closures), annex.contracts);
  const only = contractsAsked(
    options,
    catalogue,
    tasks.flatMap(({ records }) => records),
  );

  let done = 0;
  const threads = jobs ?? Math.min(availableParallelism(), Math.ceil(tasks.length / DAYS_PER_THREAD));
  const setup = { indicators, closures, params, data, only, tolerance, numberStyle };
  const days = await replayDays(setup, tasks, threads, ({ date }) =>
    options.onProgress?.(date, ++done / tasks.length),
  );
  const daily = [
    ...new Map(days.flatMap((day) => day.warnings).map((warning) => [warning.message, warning])).values(),
  ];
  return writeReconciliation(
    days,
    [...warnings, ...reading.findings.warnings, ...skipped(days.flatMap(({ problems }) => problems)), ...daily],
    `replay_${first}_${last}`,
    options,
  );
}
