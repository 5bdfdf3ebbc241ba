import { availableParallelism } from 'node:os';
import { chooseAnnex } from '../../assembly/annex.js';
import { groupBy, unique } from '../../base/collections.js';
import { leftOut, refuse, type Warning } from '../../base/problems.js';
import { listed } from '../../base/wording.js';
import { calendarsOn, type Closure } from '../../calendar/calendars.js';
import { type IsoDate, monthOf } from '../../calendar/date.js';
import { Catalogue } from '../../day/catalogue.js';
import {
  COMPARISON_OPTIONS,
  type ComparisonOptions,
  contractsAsked,
  type Reconciliation,
  toleranceOf,
  writeReconciliation,
} from '../../desk/reconciliation.js';
import { checkOptions, NUMBER, type OptionTypes, SWITCH, TEXT } from '../../inputs/option-types.js';
import { readingOf } from '../../inputs/options.js';
import type { Contract } from '../../instruments/contract.js';
import { DAYS_WITH_EVERY_TRAIL } from '../../outputs/html/reconciliation-days.js';
import type { ComparedDay } from '../../reconcile/compare.js';
import { annexSources } from '../../sources/annexes.js';
import { HISTORY_OPTIONS, type HistoryOptions, readBackground, readHistory } from '../../sources/history.js';
import { replaceReplayAudit } from '../../store/replay-audit.js';
import type { Batch } from './day.js';
import { replayBatches } from './pool.js';

export interface ReplayOptions extends ComparisonOptions, HistoryOptions {
  /** An annex, or a folder of them. */
  readonly params?: string;
  /** A file that describes the layouts of the files under `data`. */
  readonly layouts?: string;
  /** Threads; by default, as many as the work repays, up to one per core. */
  readonly jobs?: number;
  /** Keeps every day's audit in the replay's folder, for `explain`. */
  readonly audit?: boolean;
}

const OPTIONS: OptionTypes<ReplayOptions> = {
  ...COMPARISON_OPTIONS,
  ...HISTORY_OPTIONS,
  params: TEXT,
  layouts: TEXT,
  jobs: NUMBER,
  audit: SWITCH,
};

interface Plan {
  readonly dates: readonly IsoDate[];
  readonly batches: Batch[];
  readonly only?: readonly string[];
  readonly warnings: Warning[];
}

/** A thread has its own heap and compiles its own code, which fewer prices than this do not repay. */
const PRICES_PER_THREAD = 125_000;

function threadsFor(batches: readonly Batch[], { data }: ReplayOptions): number {
  const prices = batches.flat().reduce((total, { records }) => total + records.length, 0);
  return Math.min(
    availableParallelism(),
    data === undefined ? Math.ceil(prices / PRICES_PER_THREAD) : Math.ceil(batches.length / 8),
  );
}

/** A bad annex is the user's to mend before any day is run. Gives the contracts of the last day. */
async function checkAnnexes(
  dates: readonly IsoDate[],
  closures: readonly Closure[],
  { params, numberStyle }: ReplayOptions,
): Promise<Catalogue> {
  const last = dates.at(-1) ?? '';
  let added: readonly Contract[] = [];
  const annexes = annexSources(params);
  for (const month of unique((params === undefined ? [last] : dates).map(monthOf)))
    added = (await chooseAnnex(month, annexes, readingOf({ numberStyle }))).annex.contracts;
  return new Catalogue(last, calendarsOn(last, closures), added);
}

/** The history is held by the batches alone, so that each is freed once it is replayed. */
async function planReplay(options: ReplayOptions, closures: readonly Closure[]): Promise<Plan> {
  const { days, warnings } = await readHistory(options, closures);
  const dates = days.map(({ date }) => date);
  const catalogue = await checkAnnexes(dates, closures, options);
  const only =
    options.only &&
    contractsAsked(
      options,
      catalogue,
      days.flatMap(({ records }) => records),
    );
  // A month of prices is as much work as a day of market data.
  const batches = groupBy(days, ({ date }) => (options.data === undefined ? monthOf(date) : date));
  return { dates, batches: [...batches.values()], only, warnings };
}

function inferredAnnex(days: readonly ComparedDay[]): Warning[] {
  const contracts = unique(days.flatMap(({ inferred }) => inferred));
  const message = `the annex values used for ${listed(contracts)} are inferred from published prices; on the days that they were fitted to, a match proves little`;
  return contracts.length > 0 ? [{ code: 'inferred-annex', message, contracts }] : [];
}

/** Recomputes and reconciles a range of days, and writes reconciliation.csv and reconciliation.html. */
export async function replay(options: ReplayOptions): Promise<Reconciliation> {
  checkOptions(options, OPTIONS);
  const { params, data, numberStyle, jobs, audit: keepsAudit = false } = options;
  const tolerance = toleranceOf(options);
  const reading = readingOf(options);
  if (jobs !== undefined && !(Number.isInteger(jobs) && jobs >= 1 && jobs <= 256))
    refuse('--jobs is a whole number from 1 to 256');
  const { closures, indicators } = await readBackground(options, reading);
  const { dates, batches, only, warnings } = await planReplay(options, closures);

  let done = 0;
  const hasEveryTrail = dates.length <= DAYS_WITH_EVERY_TRAIL;
  const setup = {
    indicators,
    closures,
    params,
    data,
    layouts: options.layouts,
    only,
    tolerance,
    numberStyle,
    hasEveryTrail,
    keepsAudit,
  };
  const replayed = await replayBatches(setup, batches, jobs ?? threadsFor(batches, options), (date) =>
    options.onProgress?.(date, ++done / dates.length),
  );
  const days = replayed.flatMap((batch) => batch.days);
  const packs = replayed.map(({ packed }) => packed);
  warnings.push(
    ...inferredAnnex(days),
    ...reading.findings.warnings,
    ...leftOut(replayed.flatMap(({ problems }) => problems)),
    ...replayed.flatMap((batch) => batch.warnings),
  );
  const folder = `replay_${dates[0]}_${dates.at(-1)}`;
  const reconciliation = await writeReconciliation({ days, packs, warnings, folder }, options);
  await replaceReplayAudit(
    reconciliation.kept,
    replayed.flatMap(({ audits }) => audits),
  );
  return reconciliation;
}
