import { InputError, type Problem } from '../base/problems.js';
import { listed } from '../base/wording.js';
import type { IsoDate } from '../calendar/date.js';
import { withAcceptance } from '../day/acceptance.js';
import { checkOptions } from '../inputs/option-types.js';
import { dueDates, type DueDay, dueDay } from '../nightly/due-day.js';
import { acceptedOn, type Night, openNight, type Request, requestOf, WorkToDo } from '../nightly/night.js';
import { NIGHTLY_OPTIONS, type NightlyDay, type NightlyOptions, type NightlyResult } from '../nightly/options.js';
import { reconcileDay } from '../nightly/reconcile-day.js';
import { noteSettled, settleDue } from '../nightly/settle-day.js';
import { canStart, isOverdue } from '../nightly/waiting.js';
import { withLock } from '../store/lock.js';
import { notesFolder } from '../store/nightly-notes.js';
import { mendLatest, storedDates } from '../store/runs.js';

/** Longer than a night's work, and shorter than cron's hour. */
const LOCK_WAIT_MS = 10 * 60_000;

async function collecting<T>(problems: Problem[], work: () => Promise<T>): Promise<T | undefined> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    problems.push(...error.problems);
    return undefined;
  }
}

function waitingOf(night: Night, date: IsoDate, what: string): Pick<NightlyDay, 'waitingFor' | 'isOverdue'> {
  const untaken = night.inbox.untaken.filter((path) => !what.includes(path));
  const hint = untaken.length > 0 ? `; nothing could be taken from ${listed(untaken, 3)}` : '';
  return { waitingFor: what + hint, isOverdue: isOverdue(night, date) };
}

/** Nothing if there is nothing to say of it. Work is reported before it is noted, so that a kill loses no alert. */
async function handleDay(
  night: Night,
  due: DueDay,
  report: (day: NightlyDay) => Promise<void>,
): Promise<NightlyDay | undefined> {
  const { date } = due;
  const problems: Problem[] = [];
  if (due.stored) await mendLatest(night.request.out, date);
  const { run, waitingFor, done } = (await collecting(problems, () => settleDue(night, due))) ?? {};
  const { reconciliation, note } = (await collecting(problems, () => reconcileDay(night, date))) ?? {};
  const day = {
    date,
    run,
    reconciliation,
    problems: problems.length > 0 ? problems : undefined,
    ...(waitingFor && waitingOf(night, date, waitingFor)),
  };
  const isNews = (run ?? reconciliation ?? day.problems ?? waitingFor) !== undefined;
  if (isNews) await report(day);
  if (done) await noteSettled(night, done);
  if (note) await night.note(date, note);
  return isNews ? day : undefined;
}

async function pass(request: Request, mayWork: boolean): Promise<NightlyResult> {
  const night = await openNight(request, mayWork);
  const stored = await storedDates(request.out);
  const [days, lastStored = '']: [NightlyDay[], IsoDate?] = [[], stored.at(-1)];
  const report = async (day: NightlyDay): Promise<void> => (mayWork ? request.onDay?.(day) : undefined);
  let behind: IsoDate | undefined;
  for (const date of dueDates(night, stored)) {
    request.onProgress?.(date);
    if (behind && !stored.includes(date)) {
      days.push({ date, behind });
      await report({ date, behind });
      continue;
    }
    const due = await dueDay(night, date);
    // Someone went on without this day, by --from or with a prior of their own.
    if (!due.stored && date < lastStored && !canStart(night, due)) continue;
    const day = await handleDay(night, due, report);
    if (day) days.push(day);
    behind = due.stored || day?.run ? undefined : date;
  }
  // A pass that only looks may yet be given up, so it reports at its end.
  if (!mayWork) for (const day of days) await request.onDay?.(day);
  const warnings = night.inbox.warnings(
    days.some(({ run }) => run) ? 'all' : 'new',
    (date) => !night.trading.isOpen(date),
  );
  const accepted = warnings.length > 0 ? await collecting([], () => acceptedOn(night)) : [];
  return { date: request.date, days, warnings: withAcceptance(warnings, accepted ?? []), isBusy: false };
}

/**
 * Settles every trading day that is due from the files in an inbox, in order, and reconciles those whose published
 * prices have come. With nothing new it writes nothing. A day's bad input is in the result; other bad input throws.
 */
export async function nightly(options: NightlyOptions): Promise<NightlyResult> {
  checkOptions(options, NIGHTLY_OPTIONS);
  const request = await requestOf(options);
  try {
    return await pass(request, false);
  } catch (error) {
    if (!(error instanceof WorkToDo)) throw error;
  }
  const result = await withLock(notesFolder(request.out), LOCK_WAIT_MS, () => pass(request, true));
  return result ?? { date: request.date, days: [], warnings: [], isBusy: true };
}
