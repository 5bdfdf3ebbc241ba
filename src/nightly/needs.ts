// What a day rests on now, by content. An input that has left the inbox was either pruned, and the run's copy serves,
// or withdrawn.
import { HISTORY_DAYS } from '../assembly/kept-tables.js';
import { Calendar } from '../calendar/calendar.js';
import { addDays, type IsoDate, type Month, monthOf } from '../calendar/date.js';
import { digestOf } from '../host/digest.js';
import { dayFolderOf } from '../sources/inbox/dates.js';
import { type Need, OWN_ROLES } from '../sources/inbox/open.js';
import { STANDING } from '../sources/inbox/identify.js';
import { Inbox } from '../sources/inbox/inbox.js';
import type { InboxRole } from '../sources/inbox/roles.js';
import type { Held } from '../store/day-record.js';
import { RunIndex, type StoredDay } from '../store/run-index.js';

export type Needs = Readonly<Partial<Record<Need, Held>>>;

/** All that is known without reading an input. */
export interface State {
  readonly inbox: Inbox;
  readonly runs: Pick<RunIndex, 'on'>;
  readonly trading: Calendar;
  readonly needsApproval: boolean;
  /** The digest of the annex that `--params` has for a month. */
  readonly annexOf: (month: Month) => string | undefined;
  /** A digest of the inbox's indicators of these dates, both included. */
  readonly figuresOf: (from: IsoDate, to: IsoDate) => string;
}

const DECISIONS: readonly Need[] = ['given', 'overrides', 'exclusions'];
/** In place of the digest of an input that only a manifest tells of. */
const UNKNOWN = '';

function heldIn(inbox: Inbox, role: InboxRole, date: string): Held | undefined {
  const found = inbox.find(role, date);
  const [only] = found;
  if (!only) return undefined;
  if (found.length === 1) return { digest: only.dates[date] ?? '', files: [only.file.key] };
  // Of two files of prices that disagree, the time of each tells which is the correction.
  const parts = found.map(({ dates, file }) =>
    role === 'published' ? `${file.modified} ${dates[date]}` : dates[date],
  );
  return { digest: digestOf(parts.sort()), files: found.map(({ file }) => file.key) };
}

/** Sums the dates' digests, so that any stretch of ten years' indicators is told in two steps. */
export function figureDigests(inbox: Inbox): State['figuresOf'] {
  const dates = inbox.datesOf('indicators');
  const sums = [0];
  for (const date of dates) {
    const found = inbox.find('indicators', date);
    const digest = found.length === 1 ? found[0]?.dates[date] : digestOf(found.map((each) => each.dates[date]));
    sums.push((sums.at(-1) ?? 0) + Number.parseInt(digest?.slice(0, 9) ?? '', 16));
  }
  return (from, to) => `${(sums[countBefore(dates, `${to}.`)] ?? 0) - (sums[countBefore(dates, from)] ?? 0)}`;
}

/** Of dates in order. */
function countBefore(dates: readonly IsoDate[], limit: string): number {
  let low = 0;
  for (let high = dates.length; low < high;) {
    const middle = (low + high) >> 1;
    if ((dates[middle] ?? '') < limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function registerDate(inbox: Inbox, date: IsoDate): IsoDate | undefined {
  const dates = inbox.datesOf('register');
  return dates[countBefore(dates, `${date}.`) - 1];
}

/** For a run that no night has checked: one made by hand, or by an older version. */
export function heldByManifest({ given }: StoredDay, date: IsoDate, inbox: Inbox): Needs {
  const held: Partial<Record<Need, Held>> = {};
  const hold = (need: Need, file?: string): void => {
    const key = file?.replaceAll('\\', '/').replace(new RegExp(`^.*/(?=${date}/)`), '');
    held[need] = { digest: UNKNOWN, files: [...(held[need]?.files ?? []), ...(key ? [key] : [])] };
  };
  for (const { role, file } of given?.inputs ?? []) {
    if (role === 'annex') hold('params');
    else if (role === 'prior' && given?.prior_published?.includes(file)) hold('published');
    else if (role === 'prior' && given?.prior_run) hold('run');
    else if (role === 'closures' || role === 'finals' || OWN_ROLES.some((each) => each === role))
      hold(role as Need, file);
  }
  if (given?.prior_run) hold('run');
  if (given?.prior_published) hold('published');
  // A manifest does not tell B3's instruments file from the desk's own list.
  if (held.instruments && registerDate(inbox, date) && !inbox.has('instruments', date)) delete held.instruments;
  return held;
}

function present(
  { inbox, runs, annexOf, figuresOf, needsApproval }: State,
  date: IsoDate,
  yesterday: IsoDate,
): Partial<Record<Need, Held>> {
  const needs: Partial<Record<Need, Held>> = {};
  const put = (need: Need, held: Held | undefined): void => void (held && (needs[need] = held));
  const digested = (digest: string | undefined): Held | undefined =>
    digest === undefined ? undefined : { digest, files: [] };
  for (const role of OWN_ROLES) put(role, heldIn(inbox, role, date));
  // The same rows come to something else once they need no approval.
  for (const role of needsApproval ? (['overrides', 'exclusions'] as const) : [])
    put(role, needs[role] && { ...needs[role], digest: `${needs[role].digest} proposed` });
  const registerOf = registerDate(inbox, date);
  const register = registerOf && heldIn(inbox, 'register', registerOf);
  if (register) put('register', { ...register, digest: `${registerOf} ${register.digest}` });
  put('published', heldIn(inbox, 'published', yesterday));
  put('finals', heldIn(inbox, 'published', date));
  put('closures', heldIn(inbox, 'closures', STANDING));
  put('params', digested(annexOf(monthOf(date))));
  put('indicators', digested(figuresOf(addDays(date, -HISTORY_DAYS), date)));
  if (!needs.prior) put('run', digested(runs.on(yesterday).latest?.prices));
  return needs;
}

/** Whether a day's market is still in the inbox. Given prices are the market only of a day that never had trades. */
export function hasMarket({ inbox, runs }: State, date: IsoDate): boolean {
  return inbox.hasMarketFiles(date) || (inbox.has('given', date) && !runs.on(date).record?.inputs.trades);
}

function wentWithFolder({ files }: Held, inbox: Inbox): boolean {
  return files.every((key) => inbox.lostFolderOf(key));
}

/** The files of B3's prices of the day before that were pruned, where others are in the inbox. */
function prunedPrices(state: State, yesterday: IsoDate, { published, run }: Needs, now: Held): string[] {
  const { inbox } = state;
  if (!published) return [];
  const wentWithMarket = published.isPruned || (run && !hasMarket(state, yesterday));
  // With the same content, they were renamed.
  const left =
    published.digest === now.digest || published.digest === UNKNOWN
      ? []
      : published.files.filter((key) => wentWithMarket || inbox.lostFolderOf(key));
  return [...(published.alsoPruned ?? []), ...left].filter((key) => !inbox.contains(key));
}

/** `before` is what the day's latest run was made from. */
export function needsOf(state: State, date: IsoDate, yesterday: IsoDate, before: Needs): Needs {
  const { inbox } = state;
  const needs = present(state, date, yesterday);
  // A later instruments file has gone, and an earlier one would take its place.
  if (
    before.register &&
    needs.register &&
    needs.register.digest.slice(0, 10) < before.register.digest.slice(0, 10) &&
    (before.register.isPruned || !hasMarket(state, before.register.digest.slice(0, 10)))
  )
    delete needs.register;
  const alsoPruned = needs.published ? prunedPrices(state, yesterday, before, needs.published) : [];
  if (needs.published && alsoPruned.length > 0) needs.published = { ...needs.published, alsoPruned };
  const gone = (Object.keys(before) as Need[]).filter((need) => !needs[need]);
  if (gone.length === 0) return needs;

  const isMarketGone = !inbox.hasMarketFiles(date) && (before.trades !== undefined || !needs.given);
  const isLooseMarket = !before.trades && before.given?.files.some((key) => !dayFolderOf(key));
  const wentAtOnce =
    OWN_ROLES.every((role) => role === 'events' || !needs[role]) &&
    OWN_ROLES.some(
      (role) => gone.includes(role) && !before[role]?.isPruned && (!DECISIONS.includes(role) || isLooseMarket),
    );
  const isPruned = (need: Need, held: Held): boolean => {
    if (need === 'run') return !needs.prior;
    if (need === 'params' || held.isPruned) return true;
    if (need === 'published') return !hasMarket(state, yesterday);
    if (need === 'register') return !hasMarket(state, held.digest.slice(0, 10));
    if (need === 'closures') return wentWithFolder(held, inbox);
    if (DECISIONS.includes(need))
      return (
        isMarketGone &&
        !held.files.some((key) => inbox.contains(key)) &&
        (wentAtOnce || wentWithFolder(held, inbox))
      );
    // A file that is still there has lost its rows of this day, or can no longer be told for what it is.
    if (held.digest !== UNKNOWN && held.files.some((key) => inbox.contains(key))) return false;
    // Older versions let the trades be pruned whatever else was left.
    if (need === 'trades' && held.digest === UNKNOWN) return true;
    return isMarketGone;
  };
  for (const need of gone) {
    const held = before[need];
    if (held && isPruned(need, held)) needs[need] = { ...held, isPruned: true };
  }
  return needs;
}
