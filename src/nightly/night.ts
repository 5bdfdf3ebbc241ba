import { ensure, unique } from '../base/collections.js';
import { refuse, unlessRefused, type Warning } from '../base/problems.js';
import { didYouMean, quoted } from '../base/wording.js';
import { calendarsOn } from '../calendar/calendars.js';
import { type IsoDate, type Month, monthOf } from '../calendar/date.js';
import { type Acceptance, withAcceptance } from '../day/acceptance.js';
import { needsApproval } from '../desk/desk-file.js';
import { nowInSaoPaulo } from '../host/clock.js';
import { isFolder } from '../host/folders.js';
import { startHashing } from '../host/hash.js';
import { VERSION } from '../host/package.js';
import { INPUT_NAMES, type InputName } from '../inputs/day/names.js';
import { readAccepted } from '../inputs/layouts/accepted.js';
import { readClosures } from '../inputs/layouts/closures.js';
import { contractsOption, dateOption, DEFAULT_OUT, readingOf } from '../inputs/options.js';
import { AnnexFiles } from '../sources/annexes.js';
import type { OpenInbox } from '../sources/inbox/open.js';
import { STANDING } from '../sources/inbox/identify.js';
import { Inbox, sourcesOfAll } from '../sources/inbox/inbox.js';
import { InboxIndicators } from '../sources/inbox/indicators.js';
import { layoutsOf } from '../sources/inbox/layouts.js';
import { InboxPrices } from '../sources/inbox/published.js';
import { type KnownFiles, knownFrom, type Listed, survey, unknownFiles } from '../sources/inbox/survey.js';
import { walkInbox } from '../sources/inbox/walk.js';
import { readNotes, writeNotes } from '../store/notes.js';
import { RunIndex } from '../store/run-index.js';
import { figureDigests } from './needs.js';
import type { NightlyOptions } from './options.js';
import { canStart, dueDates, type LastTry, type PlanState } from './plan.js';

/** The options, checked and with their defaults. */
export interface Request extends NightlyOptions {
  readonly date: IsoDate;
  readonly out: string;
  readonly require: readonly InputName[];
}

/** An inbox and its store, as one invocation finds them. */
export interface Night extends PlanState, OpenInbox {
  readonly request: Request;
  readonly runs: RunIndex;
  /** The days that are due, in order. */
  readonly dates: readonly IsoDate[];
  readonly afresh: Set<IsoDate>;
  readonly attempts: Record<IsoDate, LastTry | undefined>;
  /** Writes down what was learnt of the inbox's files, if anything was. */
  readonly noteInbox: () => Promise<void>;
}

/** An inbox's files, before any is opened. */
export interface Glance {
  readonly walked: Listed;
  readonly known: KnownFiles;
  readonly readBy: string;
  readonly hasNewFiles: boolean;
}

export async function requestOf(options: NightlyOptions): Promise<Request> {
  const { inbox, params, only, out = DEFAULT_OUT } = options;
  if (!(await isFolder(inbox)))
    refuse('it is not a folder; check --inbox, or make one with init', { file: inbox });
  if (only) contractsOption(only);
  // A wrong path is refused at once, and not on the next day that has files.
  if (params !== undefined) await new AnnexFiles(params).of('');
  const date = options.date === undefined ? nowInSaoPaulo().date : dateOption(options.date);
  const from = options.from === undefined ? undefined : dateOption(options.from, '--from');
  if (from && from > date) refuse(`--from ${from} is after the last day, ${date}; correct it or --date`);
  const require = (options.require ?? []).map(
    (name) =>
      INPUT_NAMES.find((each) => each === name.trim().replace('-', '_')) ??
      refuse(`--require ${quoted(name)} is not an input${didYouMean(name, INPUT_NAMES)}; write books,instruments`),
  );
  return {
    ...options,
    date,
    from,
    out,
    require,
    approval: (await needsApproval(options)) ? 'required' : undefined,
  };
}

export async function glanceAt({ inbox, out, params, layouts, numberStyle }: Request): Promise<Glance> {
  const files = walkInbox(inbox, params === undefined ? [out] : [out, params]);
  const walked = { ...files, layoutsOf: await layoutsOf(files, layouts) };
  const readBy = JSON.stringify([VERSION, numberStyle]);
  const notes = await readNotes<{ readBy: string; files: KnownFiles }>(out, 'inbox');
  const known = notes?.readBy === readBy ? notes.files : {};
  return { walked, known, readBy, hasNewFiles: unknownFiles(walked, known).length > 0 };
}

async function annexDigests(
  params: AnnexFiles | undefined,
  dates: readonly IsoDate[],
): Promise<Map<Month, string>> {
  const digests = new Map<Month, string>();
  const byPath = new Map<string, Promise<string>>();
  for (const month of unique(dates.map(monthOf))) {
    const path = await params?.pathOf(month);
    if (path !== undefined)
      digests.set(month, (await ensure(byPath, path, () => startHashing(path).result)).slice(0, 16));
  }
  return digests;
}

/** Reads the files that are new, and writes nothing. */
export async function openNight(request: Request, { walked, known, readBy, hasNewFiles }: Glance): Promise<Night> {
  const { out, date, from, only, require, failOn } = request;
  const surveyed = await survey(walked, known, request);
  const inbox = new Inbox(surveyed);
  const reading = readingOf(request);
  const closures = await readClosures(await sourcesOfAll(inbox.find('closures', STANDING)), reading);
  reading.findings.throwIfProblems();

  const runs = await RunIndex.read(out);
  const { trading } = calendarsOn(date, closures);
  const dates = dueDates({ inbox, trading }, runs.dates, date, from);
  const params = request.params === undefined ? undefined : new AnnexFiles(request.params);
  const annexes = await annexDigests(params, dates);
  return {
    request,
    inbox,
    runs,
    dates,
    trading,
    closures,
    params,
    only,
    require,
    failOn,
    needsApproval: request.approval !== undefined,
    prices: new InboxPrices(inbox),
    indicators: new InboxIndicators(inbox),
    now: Date.now(),
    setup: readBy,
    afresh: new Set(request.rerun ? dates.filter((each) => each >= (from ?? date)) : []),
    attempts: (await readNotes<Night['attempts']>(out, 'attempts')) ?? {},
    annexOf: (month) => annexes.get(month),
    figuresOf: figureDigests(inbox),
    noteInbox: async () =>
      hasNewFiles ? writeNotes(out, 'inbox', { readBy, files: knownFrom(surveyed) }) : undefined,
  };
}

/** The standing acceptances, with those of a day's own folder. */
export async function acceptedOn({ inbox, request }: Night, ...dates: IsoDate[]): Promise<Acceptance[]> {
  const reading = readingOf(request);
  const found = [STANDING, ...dates].flatMap((each) => inbox.find('accepted', each));
  const accepted = await readAccepted(await sourcesOfAll(found), reading);
  reading.findings.throwIfProblems();
  return accepted;
}

/** About the inbox itself. */
export async function inboxWarnings(night: Night, of: 'new' | 'all'): Promise<Warning[]> {
  const warnings = night.inbox.warnings(of, (date) => !night.trading.isOpen(date));
  return withAcceptance(warnings, (warnings.length > 0 && (await unlessRefused(acceptedOn(night)))) || []);
}

/**
 * Goes through the due days in order. A day that is left without a run holds up the
 * later days that have none either, and `behind` is told of each.
 */
export async function eachDueDay(
  night: Night,
  visit: (date: IsoDate) => Promise<void> | void,
  behind: (date: IsoDate, first: IsoDate) => Promise<void> | void,
): Promise<void> {
  const lastStored = night.runs.dates.at(-1) ?? '';
  const hasRun = (date: IsoDate): boolean =>
    (night.runs.on(date).latest ?? night.runs.on(date).problems) !== undefined;
  let blocked: IsoDate | undefined;
  for (const date of night.dates) {
    // Someone went on without this day, by --from or with a prior of their own, or archived it.
    if (!hasRun(date) && date < lastStored && !blocked && !canStart(night, date)) continue;
    if (blocked && !hasRun(date)) await behind(date, blocked);
    else {
      await visit(date);
      blocked = hasRun(date) ? undefined : date;
    }
  }
}
