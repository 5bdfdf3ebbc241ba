import type { Action } from '../nightly/plan.js';
import type { Failure } from '../reconcile/failure.js';
import { join } from 'node:path';
import { describeProblem, type Problem, refuse, type Warning } from '../base/problems.js';
import type { IsoDate } from '../calendar/date.js';
import { describeProposal } from '../desk/propose.js';
import { stalePrior } from '../desk/stale-prior.js';
import { checkOptions, listOf, oneOf, type OptionTypes, TEXT, TEXTS } from '../inputs/option-types.js';
import { dateOption, DEFAULT_OUT, READING_OPTIONS } from '../inputs/options.js';
import { eachDueDay, glanceAt, inboxWarnings, type Night, openNight, requestOf } from '../nightly/night.js';
import type { NightlyOptions } from '../nightly/options.js';
import { comparedRun, nextAction } from '../nightly/plan.js';
import { FAILURES } from '../reconcile/failure.js';
import type { Need } from '../sources/inbox/open.js';
import { pendingProposals } from '../store/proposals.js';
import { RunIndex, type StoredDay } from '../store/run-index.js';
import { readLatestRun } from '../store/run.js';

export interface StatusOptions extends Pick<
  NightlyOptions,
  'date' | 'from' | 'params' | 'out' | 'only' | 'layouts' | 'require' | 'failOn' | 'approval' | 'numberStyle'
> {
  /** Without it, only the stored days are shown, and none is held against its files. */
  readonly inbox?: string;
}

const OPTIONS: OptionTypes<StatusOptions> = {
  inbox: TEXT,
  date: TEXT,
  from: TEXT,
  params: TEXT,
  out: TEXT,
  only: TEXTS,
  layouts: TEXT,
  require: TEXTS,
  failOn: listOf(FAILURES),
  approval: oneOf('required'),
  numberStyle: READING_OPTIONS.numberStyle,
};

export interface DayStatus {
  readonly date: string;
  /** `stale` means that its latest run no longer follows from its inputs. */
  readonly state: 'settled' | 'reconciled' | 'unpriced' | 'waiting' | 'refused' | 'stale';
  /** Its latest run, as `run-001`. */
  readonly run?: string;
  readonly maturities?: number;
  readonly unpriced?: number;
  /** The headline of its latest run's reconciliation. */
  readonly reconciliation?: string;
  /** That reconciliation has something that `failOn` names. */
  readonly failsReconciliation: boolean;
  /** Those of its run and its reconciliation that were not accepted. */
  readonly warnings: readonly Warning[];
  /** Its pending proposals, each as a line of text. */
  readonly proposals: readonly string[];
  /** The earlier day that holds it up. */
  readonly behind?: string;
  /** What a person should do, if the day is still open. */
  readonly next?: string;
}

export interface StatusResult {
  /** Oldest first. */
  readonly days: readonly DayStatus[];
  /** About the inbox itself. */
  readonly warnings: readonly Warning[];
}

type Open = Pick<DayStatus, 'state' | 'next' | 'behind'>;

const refusedFor = ([first]: readonly Problem[]): Open => ({
  state: 'refused',
  next: `correct this, and run nightly: ${first ? describeProblem(first) : 'its files'}`,
});

function openBy({ attempts, runs }: Night, day: IsoDate, action: Action | undefined): Open | undefined {
  if (action?.kind === 'refuse') return refusedFor(action.problems);
  if (action?.kind === 'wait') return { state: 'waiting', next: `supply ${action.what}` };
  const last = attempts[day];
  const tried = action?.kind === 'settle' ? action.tried : action?.kind === 'reconcile' ? action.of : undefined;
  if (last?.problems && last.tried === tried) return refusedFor(last.problems);
  if (action?.kind !== 'settle') return undefined;
  if (!runs.on(day).latest)
    return { state: 'waiting', next: 'run nightly; its files have come, and it is ready to be settled' };
  const why = action.changed
    ? `these have changed since its run: ${action.changed.map((need) => NEED_WORDS[need] ?? need).join(', ')}`
    : 'no night has checked its latest run';
  return { state: 'stale', next: `run nightly, since ${why}` };
}

const NEED_WORDS: Partial<Record<Need, string>> = {
  run: 'our prices of the day before',
  published: "B3's prices of the day before",
  finals: "B3's final prices",
  register: "B3's instruments file",
  params: 'the annex',
};

async function statusOf(
  store: string,
  day: IsoDate,
  stored: StoredDay,
  open: Open | undefined,
  failures?: readonly Failure[],
): Promise<DayStatus> {
  const { latest, record, warnings = [], hasProposals } = stored;
  const reconciled =
    latest && record?.reconciled?.of.startsWith(comparedRun(latest)) ? record.reconciled : undefined;
  const failsReconciliation = (failures ?? reconciled?.failOn ?? []).some((failure) =>
    reconciled?.failures.includes(failure),
  );
  const proposals = hasProposals ? (await pendingProposals(store, [day])).map(describeProposal) : [];
  const state = open?.state ?? (latest?.unpriced ? 'unpriced' : reconciled ? 'reconciled' : 'settled');
  const steps = [
    open?.next,
    state === 'unpriced' &&
      `supply what ${join(store, day, 'latest', 'report.html')} names, or override the price`,
    failsReconciliation && `read ${join(store, day, 'reconciliation.html')}`,
    proposals.length > 0 && 'approve or reject its proposals',
  ].filter(Boolean);
  return {
    date: day,
    state,
    run: latest?.name,
    maturities: latest?.maturities,
    unpriced: latest?.unpriced,
    reconciliation: reconciled?.headline,
    failsReconciliation,
    warnings: [...warnings, ...(reconciled?.warnings ?? [])],
    proposals,
    behind: open?.behind,
    next: steps.join('; ') || undefined,
  };
}

/** With no inbox to hold a run against, only a rerun of the day before can make it stale. */
async function staleInStore(
  store: string,
  day: IsoDate,
  stored: StoredDay,
  before: IsoDate | undefined,
  runs: RunIndex,
): Promise<Open | undefined> {
  if (stored.problems) return refusedFor(stored.problems);
  const newer = before !== undefined && (runs.on(before).latest?.created ?? '') > (stored.latest?.created ?? '');
  const run = newer ? await readLatestRun(store, day) : undefined;
  const stale =
    run && before && run.manifest.prior_run?.startsWith(before)
      ? await stalePrior(run.manifest, await run.audit(), before, store)
      : [];
  return stale.length > 0
    ? { state: 'stale', next: `run it again, since ${before} was rerun after it` }
    : undefined;
}

/** The state of each day that is due, and what to do next. It settles nothing and writes nothing. */
export async function status(options: StatusOptions = {}): Promise<StatusResult> {
  checkOptions(options, OPTIONS);
  const { inbox, out: store = DEFAULT_OUT } = options;
  const days: DayStatus[] = [];
  if (inbox === undefined) {
    const runs = await RunIndex.read(store);
    const first = options.from === undefined ? '' : dateOption(options.from, '--from');
    const last = options.date === undefined ? '9' : dateOption(options.date);
    const { dates } = runs;
    if (dates.length === 0) refuse(`there is no run under ${store}; check --out, or pass --inbox`);
    for (const [i, day] of dates.entries())
      if (day >= first && day <= last)
        days.push(
          await statusOf(
            store,
            day,
            runs.on(day),
            await staleInStore(store, day, runs.on(day), dates[i - 1], runs),
            options.failOn,
          ),
        );
    return { days, warnings: [] };
  }
  const request = await requestOf({ ...options, inbox });
  const night = await openNight(request, await glanceAt(request));
  const add = async (day: IsoDate, open: Open | undefined): Promise<void> =>
    void days.push(await statusOf(store, day, night.runs.on(day), open, options.failOn));
  await eachDueDay(
    night,
    (day) => add(day, openBy(night, day, nextAction(night, day))),
    (day, first) => add(day, { state: 'waiting', behind: first, next: `see to ${first} first` }),
  );
  return { days, warnings: await inboxWarnings(night, 'all') };
}
