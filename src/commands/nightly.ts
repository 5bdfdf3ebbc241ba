import { ensure } from '../base/collections.js';
import { InputError } from '../base/problems.js';
import { listed } from '../base/wording.js';
import type { IsoDate } from '../calendar/date.js';
import { checkOptions } from '../inputs/option-types.js';
import { applySettle, recordOf } from '../nightly/apply.js';
import {
  eachDueDay,
  glanceAt,
  inboxWarnings,
  type Night,
  openNight,
  type Request,
  requestOf,
} from '../nightly/night.js';
import { NIGHTLY_OPTIONS, type NightlyDay, type NightlyOptions, type NightlyResult } from '../nightly/options.js';
import { type LastTry, nextAction } from '../nightly/plan.js';
import { applyReconcile } from '../nightly/reconcile-day.js';
import { isOverdue } from '../nightly/waiting.js';
import { type DayRecord, writeDayRecord } from '../store/day-record.js';
import { olderNightlyNotes } from '../store/legacy.js';
import { withLock } from '../store/lock.js';
import { notesFolder, writeNotes } from '../store/notes.js';
import { isLatestBehind, mendLatest } from '../store/runs.js';
/** Longer than a night's work, and shorter than cron's hour. */
const LOCK_WAIT_MS = 10 * 60_000;

function waitingDay(night: Night, date: IsoDate, what: string): NightlyDay {
  const untaken = night.inbox.untaken.filter((path) => !what.includes(path));
  const hint = untaken.length > 0 ? `; nothing could be taken from ${listed(untaken, 3)}` : '';
  return { date, run: undefined, waitingFor: what + hint, isOverdue: isOverdue(night, date) };
}

async function noteAttempt(
  { attempts, request }: Night,
  date: IsoDate,
  attempt: LastTry | undefined,
): Promise<void> {
  if (JSON.stringify(attempts[date]) === JSON.stringify(attempt)) return;
  attempts[date] = attempt;
  await writeNotes(request.out, 'attempts', attempts);
}

/** Does all that one day needs, and then has it reported. Nothing is reported of a day with nothing new. */
async function workOn(night: Night, date: IsoDate, report: (day: NightlyDay) => Promise<void>): Promise<void> {
  const { runs, request } = night;
  if (runs.reread.has(date)) await mendLatest(request.out, date);
  let news: NightlyDay | undefined;
  let record: DayRecord | undefined;
  const update = (changed: DayRecord): void => runs.assume(date, (record = changed));

  for (let action = nextAction(night, date); action; action = nextAction(night, date)) {
    const stored = runs.on(date);
    if (action.kind === 'wait' || action.kind === 'refuse') {
      news = {
        ...news,
        ...(action.kind === 'wait' ? waitingDay(night, date, action.what) : { date, problems: action.problems }),
      };
      break;
    }
    try {
      if (action.kind === 'record' && stored.latest)
        update(recordOf(stored.latest, action.needs, action.only, stored.record));
      if (action.kind === 'reconcile' && stored.record) {
        const { reconciliation, reconciled } = await applyReconcile(night, date, action.of);
        const wasLogged =
          !stored.record.reconciled &&
          !news?.run &&
          (await olderNightlyNotes(request.out))[date]?.reconciled &&
          stored.latest?.by !== 'night';
        if (!wasLogged) news = { date, run: undefined, ...news, reconciliation };
        update({ ...stored.record, reconciled });
      }
      if (action.kind !== 'settle') continue;
      const settled = await applySettle(night, action);
      if ('waitingFor' in settled) {
        await noteAttempt(night, date, { tried: action.tried, waitingFor: settled.waitingFor });
        news = waitingDay(night, date, settled.waitingFor);
        break;
      }
      await runs.refresh(date);
      if ('isOvertaken' in settled) continue;
      night.afresh.delete(date);
      await noteAttempt(night, date, undefined);
      if (settled.run) news = { date, run: settled.run };
      if (settled.proposals?.length) news = { date, ...news, proposals: settled.proposals };
      update(settled.record);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      // `status` reads no input, and learns of a refusal here.
      await noteAttempt(night, date, {
        tried: action.kind === 'settle' ? action.tried : action.kind === 'reconcile' ? action.of : '',
        problems: error.problems,
      });
      news = { date, ...news, problems: error.problems };
      break;
    }
  }
  if (news) await report(news);
  if (record) await writeDayRecord(request.out, date, record);
}

/** `visit` gives each due day's news to `report`. */
async function pass(
  night: Night,
  visit: (date: IsoDate, report: (day: NightlyDay) => Promise<void>) => Promise<void> | void,
): Promise<NightlyResult> {
  const { date: last, onDay, onProgress } = night.request;
  const days: NightlyDay[] = [];
  const firstRefused = new Map<string, IsoDate>();
  const report = async (news: NightlyDay): Promise<void> => {
    // One file that spans days may be in the way of years of them, and is named once.
    const cause =
      (news.run ?? news.reconciliation ?? news.proposals)
        ? undefined
        : JSON.stringify(news.problems ?? news.waitingFor);
    const first = cause === undefined ? news.date : ensure(firstRefused, cause, () => news.date);
    const day = first === news.date ? news : { date: news.date, behind: first };
    days.push(day);
    await onDay?.(day);
  };
  await eachDueDay(
    night,
    (date) => (onProgress?.(date), visit(date, report)),
    (date, behind) => report({ date, behind }),
  );
  return {
    date: last,
    days,
    warnings: await inboxWarnings(night, days.some(({ run }) => run) ? 'all' : 'new'),
    isBusy: false,
  };
}

/** A night with nothing to do takes no lock and writes nothing. Nothing if there is work. */
async function idleNight(request: Request): Promise<NightlyResult | undefined> {
  const glance = await glanceAt(request);
  if (glance.hasNewFiles) return undefined;
  const night = await openNight(request, glance);
  const blocked = new Map<IsoDate, NightlyDay>();
  let hasWork = false;
  const look = async (date: IsoDate): Promise<void> => {
    const action = nextAction(night, date);
    if (action?.kind === 'wait') blocked.set(date, waitingDay(night, date, action.what));
    else if (action?.kind === 'refuse') blocked.set(date, { date, problems: action.problems });
    else
      hasWork ||=
        action !== undefined || (night.runs.reread.has(date) && (await isLatestBehind(request.out, date)));
  };
  await eachDueDay(night, look, () => {});
  // Notes are renamed into place whole, so they need no lock.
  if (!hasWork && night.runs.isWorthNoting) await night.runs.note();
  return hasWork
    ? undefined
    : pass(night, (date, report) => (blocked.has(date) ? report(blocked.get(date) as NightlyDay) : undefined));
}

async function workingNight(request: Request): Promise<NightlyResult> {
  const night = await openNight(request, await glanceAt(request));
  const result = await pass(night, (date, report) => workOn(night, date, report));
  await night.noteInbox();
  if (night.runs.isWorthNoting) await night.runs.note();
  return result;
}

/**
 * Settles every trading day that is due from the files in an inbox, in order, and reconciles those whose published
 * prices have come. Afterwards each day's latest run is what a new store would get from the same files, or the day is
 * reported as waiting. A day's bad input is in the result; other bad input throws.
 */
export async function nightly(options: NightlyOptions): Promise<NightlyResult> {
  checkOptions(options, NIGHTLY_OPTIONS);
  const request = await requestOf(options);
  const result =
    (await idleNight(request)) ??
    (await withLock(notesFolder(request.out), LOCK_WAIT_MS, () => workingNight(request)));
  return result ?? { date: request.date, days: [], warnings: [], isBusy: true };
}
