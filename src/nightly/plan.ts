// Decides what a day needs done. Like a build tool, it compares the content of what the day rests on now with what its
// latest run was made from. It reads and writes nothing.
import { unique } from '../base/collections.js';
import type { Problem } from '../base/problems.js';
import { listed } from '../base/wording.js';
import { addDays, type IsoDate } from '../calendar/date.js';
import { digestOf } from '../host/digest.js';
import type { InputName } from '../inputs/day/names.js';
import type { Failure } from '../reconcile/failure.js';
import { STANDING } from '../sources/inbox/identify.js';
import { MARKET_ROLES } from '../sources/inbox/inbox.js';
import type { Need } from '../sources/inbox/open.js';
import type { Held } from '../store/day-record.js';
import type { RunSummary, StoredDay } from '../store/run-index.js';
import { hasMarket, heldByManifest, type Needs, needsOf, type State } from './needs.js';

/** What an earlier try at a day came to, and a digest of all that it was tried with. */
export interface LastTry {
  readonly tried: string;
  readonly waitingFor?: string;
  readonly problems?: readonly Problem[];
}

export interface PlanState extends State {
  readonly now: number;
  readonly only?: readonly string[];
  readonly require: readonly InputName[];
  readonly failOn?: readonly Failure[];
  /** The days still to be settled as if they were new. */
  readonly afresh: ReadonlySet<IsoDate>;
  readonly attempts: Readonly<Record<IsoDate, LastTry | undefined>>;
  /** Whatever else could change how a try ends, such as the program's version. */
  readonly setup: string;
}

/** Settle the day, and store the result if it is not what is stored. */
export interface Settle {
  readonly kind: 'settle';
  readonly date: IsoDate;
  readonly yesterday: IsoDate;
  readonly needs: Needs;
  /** What the latest run was made from. */
  readonly before: Needs;
  /** Absent if the latest run is not the one that was checked, so that anything may differ. */
  readonly changed?: readonly Need[];
  readonly only?: readonly string[];
  readonly isAfresh: boolean;
  readonly tried: string;
}

export type Action =
  | Settle
  /** The run stands, and its record is to say what it now rests on. */
  | { readonly kind: 'record'; readonly needs: Needs; readonly only?: readonly string[] }
  | { readonly kind: 'reconcile'; readonly of: string }
  | { readonly kind: 'wait'; readonly what: string }
  | { readonly kind: 'refuse'; readonly problems: readonly Problem[] };

/** A file of our own may hold only what its maker needed. It is taken as it is once it has stood this long. */
const GROWING_MS = 60 * 60_000;

export function mayStillGrow({ inbox, now }: PlanState, date: IsoDate): boolean {
  return inbox.find('trades', date).some(({ file }) => Math.abs(now - file.modified) < GROWING_MS);
}

/** Whether a day without a run has what none can do without. */
export function canStart({ inbox, runs, trading }: State, date: IsoDate): boolean {
  const yesterday = trading.previous(date);
  const hasPrior =
    runs.on(yesterday).latest !== undefined || inbox.has('published', yesterday) || inbox.has('prior', date);
  return hasPrior && (inbox.has('trades', date) || inbox.has('given', date));
}

/** The files that a day lacks, as far as can be told without reading any. `--require` holds for a new day only. */
function absentFiles(
  { inbox, require }: PlanState,
  date: IsoDate,
  yesterday: IsoDate,
  needs: Needs,
  isNew: boolean,
): string[] {
  const has = (name: InputName): boolean =>
    inbox.has(name, date) ||
    (name === 'prior' && needs.published !== undefined) ||
    (name === 'instruments' && inbox.has('register', date));
  const absent = isNew ? require.filter((name) => !has(name)).map((name) => `its ${name}, as --require asks`) : [];
  if (!needs.run && !needs.published && !needs.prior)
    absent.unshift(`its prior (B3's prices of ${yesterday}, or ${date}/prior.csv)`);
  if (!needs.trades && !needs.given)
    absent.unshift(
      `its trades (${date.split('-').reverse().join('-')}_NEGOCIOSAVISTA_DRV.zip, or ${date}/trades.csv)`,
    );
  return absent;
}

/** The pruned files of B3's prices of a day, unless our run of it was found to have the same prices. */
function prunedAndUnlike({ latest, record }: StoredDay): readonly string[] {
  const { inputs, reconciled } = record ?? {};
  const isAlike = latest && reconciled?.of.startsWith(comparedRun(latest)) && reconciled.failures.length === 0;
  return inputs?.finals?.isPruned && !isAlike ? inputs.finals.files : [];
}

/** The market files that went with the day's folder, where the rest of them lay elsewhere and are still there. */
function prunedInPart({ inbox }: State, before: Needs, needs: Needs): string[] {
  return MARKET_ROLES.flatMap((role) => {
    const earlier = before[role]?.files ?? [];
    const isRest = needs[role] && !needs[role].isPruned && needs[role].files.every((key) => earlier.includes(key));
    return isRest ? earlier.filter((key) => inbox.lostFolderOf(key)) : [];
  });
}

/** Whether the record is of the latest run, or of the one that it overrides. */
function isRecorded({ latest, record }: StoredDay): boolean {
  return latest !== undefined && record?.made === latest.made && record.created <= latest.created;
}

/** A day keeps the contracts that it was first settled with. A run by hand may add to them, and takes none away. */
function contractsOf({ only }: PlanState, stored: StoredDay): readonly string[] | undefined {
  const { latest, record } = stored;
  // Version 0.2.0 stored a run of no maturities for an empty --only.
  if (!latest || latest.maturities === 0) return only;
  if (isRecorded(stored) || latest.by !== 'hand') return latest.only;
  const nights = record ? record.only : only;
  return nights && latest.only && unique([...nights, ...latest.only]);
}

function changesBetween(before: Needs, needs: Needs): Need[] {
  const changed: Need[] = [];
  for (const need in { ...before, ...needs })
    if (before[need as Need]?.digest !== needs[need as Need]?.digest) changed.push(need as Need);
  return changed;
}

function isSameRecord(before: Needs, needs: Needs): boolean {
  const isSame = (a?: Held, b?: Held): boolean =>
    a?.digest === b?.digest && a?.isPruned === b?.isPruned && a?.files.join() === b?.files.join();
  return (Object.keys({ ...before, ...needs }) as Need[]).every((need) => isSame(before[need], needs[need]));
}

function settlement(state: PlanState, date: IsoDate): Action | undefined {
  const { inbox } = state;
  const yesterday = state.trading.previous(date);
  const stored = state.runs.on(date);
  const { latest, record } = stored;
  if (stored.problems) return { kind: 'refuse', problems: stored.problems };
  const isAfresh = state.afresh.has(date);
  const isChecked = isRecorded(stored);
  // A run by hand is the only truth of a day whose market the inbox does not have.
  const standsAlone =
    latest?.by === 'hand' && !isChecked && !hasMarket(state, date) && !(record && latest.created < record.created);
  const before: Needs =
    !latest || isAfresh ? {} : record && !standsAlone ? record.inputs : heldByManifest(stored, date, inbox);

  const obstacles = inbox.obstaclesOn(date, yesterday, () => Object.values(before).flatMap(({ files }) => files));
  const problems = obstacles.flatMap((obstacle) => obstacle.problems);
  if (problems.length > 0) return { kind: 'refuse', problems: unique(problems) };
  if (obstacles.length > 0)
    return {
      kind: 'wait',
      what: unique(
        obstacles.map(
          ({ path, role }) => `${path}, which ${role ? 'is unfinished or cut short' : 'cannot be read'}`,
        ),
      ).join(', and '),
    };

  const needs = needsOf(state, date, yesterday, before);
  if (standsAlone && !isAfresh) return { kind: 'record', needs, only: latest.only };
  const changed = isChecked && !isAfresh ? changesBetween(before, needs) : undefined;
  // B3's prices of the day itself matter only to a maturity that lacks its final price.
  const usesFinals = latest !== undefined && (latest.unpriced > 0 || latest.hasFinals);
  if (changed?.every((need) => need === 'finals' && !usesFinals))
    return isSameRecord(before, needs) ? undefined : { kind: 'record', needs, only: latest?.only };

  const absent = absentFiles(state, date, yesterday, needs, !latest);
  if (absent.length > 0) return { kind: 'wait', what: absent.join(', and ') };
  const lost =
    latest || isAfresh || needs.published || needs.prior ? [] : prunedAndUnlike(state.runs.on(yesterday));
  if (lost.length > 0)
    return {
      kind: 'wait',
      what: `${listed(lost)}, pruned before this day opened from it; put it back, or use --rerun to open from our own run`,
    };
  const part = prunedInPart(state, before, needs);
  if (part.length > 0)
    return {
      kind: 'wait',
      what: `${listed(part)}, which was pruned; put it back, or prune the day's other files too`,
    };

  const only = isAfresh ? state.only : contractsOf(state, stored);
  const accepted = [STANDING, date].flatMap((each) => inbox.find('accepted', each).map(({ file }) => file.sha256));
  const tried = digestOf(needs, latest?.created, only, accepted, mayStillGrow(state, date), state.setup);
  const attempt = state.attempts[date];
  if (attempt?.tried === tried && attempt.waitingFor && !isAfresh)
    return { kind: 'wait', what: attempt.waitingFor };
  return { kind: 'settle', date, yesterday, needs, before, changed, only, isAfresh, tried };
}

/** How the digest of a comparison starts. */
export const comparedRun = ({ name, prices }: RunSummary): string => `${name} ${prices} `;

/** A digest of a day's latest prices and B3's, if it has both. */
function comparisonOf({ inbox, runs }: State, date: IsoDate): string | undefined {
  const { latest } = runs.on(date);
  const published = inbox.find('published', date);
  return latest && published.length > 0
    ? `${comparedRun(latest)}${published.map(({ dates }) => dates[date]).join()}`
    : undefined;
}

function reconciliation(state: PlanState, date: IsoDate): Action | undefined {
  const of = comparisonOf(state, date);
  const done = state.runs.on(date).record?.reconciled;
  const isDone = done?.of === of && (!state.failOn || state.failOn.join() === done?.failOn?.join());
  return of === undefined || isDone ? undefined : { kind: 'reconcile', of };
}

/** Nothing if the day is as it should be. The days before it must have been seen to first. */
export function nextAction(state: PlanState, date: IsoDate): Action | undefined {
  return settlement(state, date) ?? reconciliation(state, date);
}

/** From the first day that has a run or market data. With neither, B3's last prices open the day after them. */
export function dueDates(
  { inbox, trading }: Pick<State, 'inbox' | 'trading'>,
  stored: readonly IsoDate[],
  last: IsoDate,
  from?: IsoDate,
): IsoDate[] {
  const [first] = [stored, inbox.datesOf('trades'), inbox.datesOf('given')]
    .flatMap((dates) => dates.slice(0, 1))
    .sort();
  const published = inbox.datesOf('published').findLast((each) => each < last);
  const otherwise = published ? addDays(published, 1) : last;
  return trading.between(from ?? (first && first <= last ? first : otherwise), addDays(last, 1));
}
