import { refuse } from '../base/problems.js';
import { didYouMean, quoted } from '../base/wording.js';
import type { Calendar } from '../calendar/calendar.js';
import { calendarsOn, type Closure } from '../calendar/calendars.js';
import type { IsoDate } from '../calendar/date.js';
import type { Acceptance } from '../day/acceptance.js';
import { nowInSaoPaulo } from '../host/clock.js';
import { isFolder } from '../host/folders.js';
import { VERSION } from '../host/package.js';
import { INPUT_NAMES, type InputName } from '../inputs/day/names.js';
import { readAccepted } from '../inputs/layouts/accepted.js';
import { readClosures } from '../inputs/layouts/closures.js';
import { contractsOption, dateOption, DEFAULT_OUT, readingOf } from '../inputs/options.js';
import { STANDING } from '../sources/inbox/identify.js';
import { Inbox, sourcesOfAll } from '../sources/inbox/inbox.js';
import { InboxIndicators } from '../sources/inbox/indicators.js';
import { InboxPrices } from '../sources/inbox/published.js';
import { knownFrom, survey, unknownFiles } from '../sources/inbox/survey.js';
import { walkInbox } from '../sources/inbox/walk.js';
import { type DayNote, readNotes, writeNotes } from '../store/nightly-notes.js';
import { MonthlyAnnexes } from './annexes.js';
import { InboxHistory } from './history.js';
import type { NightlyOptions } from './options.js';

/** The options, checked and with their defaults. */
export interface Request extends NightlyOptions {
  readonly date: IsoDate;
  readonly out: string;
  readonly require: readonly InputName[];
}

/** One pass over an inbox. */
export interface Night {
  readonly request: Request;
  readonly inbox: Inbox;
  readonly history: InboxHistory;
  readonly prices: InboxPrices;
  readonly indicators: InboxIndicators;
  readonly annexes: MonthlyAnnexes;
  readonly closures: readonly Closure[];
  readonly trading: Calendar;
  readonly isAfresh: (date: IsoDate) => boolean;
  readonly noteOn: (date: IsoDate) => DayNote;
  readonly note: (date: IsoDate, news: DayNote) => Promise<void>;
  /** To be called before any work. On a pass that only looks, it ends the pass. */
  readonly beginWork: () => void;
}

export class WorkToDo extends Error {}

export async function requestOf(options: NightlyOptions): Promise<Request> {
  const { inbox, params, out = DEFAULT_OUT } = options;
  if (!(await isFolder(inbox)))
    refuse('it is not a folder; check --inbox, or make one with init', { file: inbox });
  if (options.only) contractsOption(options.only);
  if (params !== undefined) await MonthlyAnnexes.require(params);
  const date = options.date === undefined ? nowInSaoPaulo().date : dateOption(options.date);
  const from = options.from === undefined ? undefined : dateOption(options.from, '--from');
  if (from && from > date) refuse(`--from ${from} is after the last day, ${date}; correct it or --date`);
  const require = (options.require ?? []).map(
    (name) =>
      INPUT_NAMES.find((each) => each === name.trim().replace('-', '_')) ??
      refuse(`--require ${quoted(name)} is not an input${didYouMean(name, INPUT_NAMES)}; write books,instruments`),
  );
  return { ...options, date, from, out, require };
}

export async function openNight(request: Request, mayWork: boolean): Promise<Night> {
  const { out, params, date, from = date, rerun = false } = request;
  const beginWork = (): void => {
    if (!mayWork) throw new WorkToDo();
  };
  const files = await walkInbox(request.inbox, params === undefined ? [out] : [out, params]);
  const [before, days = {}] = [await readNotes(out, 'inbox'), await readNotes(out, 'days')];
  const readBy = JSON.stringify([VERSION, request.numberStyle, request.inbox]);
  const known = before?.readBy === readBy ? before.files : {};
  if (unknownFiles(files, known).length > 0) beginWork();

  const surveyed = await survey(files, known, request);
  const inbox = new Inbox(surveyed);
  const isAfresh = (day: IsoDate): boolean => rerun && day >= from && day <= date;
  const history = new InboxHistory(inbox, before?.held ?? {}, isAfresh);
  const annexes = new MonthlyAnnexes(params);
  const now = { readBy, files: knownFrom(surveyed), held: history.held };
  if (JSON.stringify(now) !== JSON.stringify(before ?? { readBy, files: {}, held: {} })) {
    beginWork();
    await writeNotes(out, 'inbox', now);
  }

  const reading = readingOf(request);
  const closures = await readClosures(await sourcesOfAll(inbox.find('closures', STANDING)), reading);
  reading.findings.throwIfProblems();
  return {
    request,
    inbox,
    history,
    annexes,
    closures,
    isAfresh,
    beginWork,
    prices: new InboxPrices(inbox),
    indicators: new InboxIndicators(inbox),
    trading: calendarsOn(date, closures).trading,
    noteOn: (day) => days[day] ?? {},
    note: async (day, news) => {
      const noted = { ...days[day], ...news };
      if (JSON.stringify(noted) === JSON.stringify(days[day] ?? {})) return;
      beginWork();
      days[day] = noted;
      await writeNotes(out, 'days', days);
    },
  };
}

/** The standing acceptances, with those of a day's own folder. */
export async function acceptedOn({ inbox, request }: Night, ...dates: IsoDate[]): Promise<Acceptance[]> {
  const [reading, found] = [
    readingOf(request),
    [STANDING, ...dates].flatMap((each) => inbox.find('accepted', each)),
  ];
  const accepted = await readAccepted(await sourcesOfAll(found), reading);
  reading.findings.throwIfProblems();
  return accepted;
}
