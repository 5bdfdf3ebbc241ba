import type { Role } from '../../assembly/inputs.js';
import { HISTORY_DAYS, KEYED_HISTORY_DAYS } from '../../assembly/kept-tables.js';
import type { DaySources, EarlierDays, PriorLayer } from '../../assembly/sources.js';
import { groupBy, unique } from '../../base/collections.js';
import { Findings, refuse, unlessRefused } from '../../base/problems.js';
import { listed } from '../../base/wording.js';
import type { Closure } from '../../calendar/calendars.js';
import { addDays, type IsoDate } from '../../calendar/date.js';
import { type Indicator, Indicators } from '../../day/indicators.js';
import type { SettlementRecord } from '../../day/settlement-record.js';
import { startHashing } from '../../host/hash.js';
import type { Source } from '../../inputs/files/source.js';
import type { Reading } from '../../inputs/reading.js';
import type { InputFile } from '../../store/manifest.js';
import { Run } from '../../store/run.js';
import { AnnexFiles, PACKAGED_ANNEXES } from '../annexes.js';
import { keptIndicators, keptPrior, settlementsAsPrior, storedSources, warnIfPartial } from '../stored-run.js';
import { STANDING } from './identify.js';
import { type Found, Inbox, MARKET_ROLES, sourcesOfAll } from './inbox.js';
import { InboxIndicators } from './indicators.js';
import { InboxPrices, type Published, publishedAsPrior } from './published.js';
import type { InboxRole } from './roles.js';
/** The inputs that are of one day, and that reach it as files. */
// prettier-ignore
export const OWN_ROLES = [...MARKET_ROLES, 'given', 'overrides', 'exclusions', 'instruments', 'informants', 'index_values', 'events', 'positions', 'prior', 'annex'] as const satisfies InboxRole[];

/**
 * All that a day's prices rest on. `register` is B3's last instruments file, `published` its prices of the day before,
 * `finals` those of the day itself, `run` our run of the day before, and `params` the annex that the user named.
 */
export type Need =
  (typeof OWN_ROLES)[number] | 'register' | 'published' | 'finals' | 'run' | 'indicators' | 'closures' | 'params';

/** An inbox, with the readers that keep what one day hands to the next. */
export interface OpenInbox {
  readonly inbox: Inbox;
  readonly prices: InboxPrices;
  readonly indicators: InboxIndicators;
  readonly closures: readonly Closure[];
  readonly params?: AnnexFiles;
}

export interface InboxDay {
  readonly date: IsoDate;
  readonly yesterday: IsoDate;
  /** The date of the instruments file that serves it. */
  readonly registerOf?: IsoDate;
  /** What has left the inbox or the store, and is to come from `copy`. */
  readonly pruned: ReadonlySet<Need>;
  /** The files of B3's prices of the day before that `copy` read and that were pruned, whether or not others are left. */
  readonly prunedPrices: readonly string[];
  /** The day's latest run, unless the day is settled as if it were new. */
  readonly copy?: Run;
  readonly dayBefore?: Run;
}

/** A day's sources, and the inbox's files among them. */
export interface Gathered {
  readonly sources: DaySources;
  readonly found: readonly Found[];
  /** For the manifest. */
  readonly inputs: InputFile[];
}

const ROLE_IN_DAY: Partial<Record<InboxRole | Need, Role>> = {
  published: 'prior',
  run: 'prior',
  register: 'instruments',
  params: 'annex',
};
const roleInDay = (role: InboxRole | Need): Role => ROLE_IN_DAY[role] ?? (role as Role);

/** A kept figure serves once its file, and the market data of its date, have been pruned. Any other was withdrawn. */
function isPruned({ date, source }: Indicator, inbox: Inbox): boolean {
  return !inbox.hasMarketFiles(date) && (source === undefined || !inbox.contains(source));
}

function hasRead({ manifest }: Run, { file }: Found): boolean {
  return manifest.inputs.some(({ sha256 }) => sha256 === file.sha256);
}

/** The inbox's figures, over those of the stored runs that it has lost to pruning. */
export async function indicatorsOf(
  { inbox, indicators }: OpenInbox,
  { date, yesterday, copy, dayBefore }: InboxDay,
  reading: Reading,
): Promise<{ indicators: Indicators; found: Found[] }> {
  const pruned = new Indicators();
  const corrections: Indicator[] = [];
  for (const run of [dayBefore, copy].filter((each) => each !== undefined))
    for (const figure of (await keptIndicators(run, reading))?.all() ?? []) {
      if (isPruned(figure, inbox)) pruned.set(figure);
      // Pruning a day's folder does not bring back a figure that a file in it corrected.
      const wentWithFolder = figure.source !== undefined && inbox.lostFolderOf(figure.source);
      const others = wentWithFolder ? inbox.find('indicators', figure.date) : [];
      if (others.length > 0 && others.every((found) => hasRead(run, found))) corrections.push(figure);
    }
  const since = addDays(date, -HISTORY_DAYS);
  const dates = inbox.datesOf('indicators').filter((each) => each >= since && each <= date);
  const lookback = { dates, keyedSince: addDays(date, -KEYED_HISTORY_DAYS), newsSince: yesterday };
  const figures = await indicators.within(lookback, pruned, reading);
  for (const figure of corrections) figures.indicators.set(figure);
  return figures;
}

/** The part of a run's kept prior that was B3's. */
async function keptPublished(copy: Run, kept: PriorLayer): Promise<PriorLayer> {
  const ours = new Set(
    (await copy.audit()).filter(({ prior_from: from }) => from !== 'published').map(({ ticker }) => ticker),
  );
  const read: PriorLayer['read'] = async (reading) =>
    (await kept.read(reading)).filter(({ ticker }) => !ours.has(ticker));
  return { ...kept, isPublished: true, read, run: undefined };
}

/** Where B3's price has been withdrawn, a copy no longer shows what ours was. */
async function requireStillPublished(copy: Run, { records }: Published, yesterday: IsoDate): Promise<void> {
  const published = new Set(records.map(({ ticker }) => ticker));
  const lost = (await copy.audit()).filter(
    ({ ticker, previous, prior_from: from }) => from === 'published' && previous && !published.has(ticker),
  );
  if (lost.length > 0)
    refuse(
      `B3's prices of ${yesterday} no longer have ${listed(lost.map(({ ticker }) => ticker))}; put back that day's run, or those prices`,
      { code: 'not-kept' },
    );
}

/** What is left of B3's prices, or has come since, must not take the place of a pruned file that it only partly replaces. */
async function requirePrunedReplaced(copy: Run, published: Published, pruned: readonly string[]): Promise<void> {
  const records = new Map(published.records.map((record) => [record.ticker, record]));
  const isCorrected = published.found.some((found) => !hasRead(copy, found));
  const lost = (await copy.audit()).filter(({ ticker, previous, prior_from: from }) => {
    if (from !== 'published' || !previous) return false;
    const record = records.get(ticker);
    return !record || (!isCorrected && record.settlement?.eq(previous) === false);
  });
  if (lost.length > 0)
    refuse(
      `the files that are left do not give the prior of ${listed(lost.map(({ ticker }) => ticker))} that ${listed(pruned)} gave; put it back`,
      { code: 'not-kept' },
    );
}

async function priorsOf(
  { yesterday, pruned, prunedPrices, copy, dayBefore }: InboxDay,
  published: Published | undefined,
): Promise<PriorLayer[]> {
  const [kept] = copy ? await keptPrior(copy, yesterday) : [];
  const isOursKept = pruned.has('prior') || pruned.has('run');
  if (copy && published && prunedPrices.length > 0) await requirePrunedReplaced(copy, published, prunedPrices);
  if (copy && published && isOursKept) await requireStillPublished(copy, published, yesterday);
  const layers = [
    published
      ? publishedAsPrior(published, yesterday)
      : copy && kept && pruned.has('published') && (await keptPublished(copy, kept)),
    isOursKept ? kept && { ...kept, files: undefined } : dayBefore && settlementsAsPrior(dayBefore),
  ];
  return layers.flatMap((layer) => layer || []);
}

function layoutFiles(found: readonly Found[]): Promise<InputFile[]> {
  const paths = unique(found.flatMap(({ file }) => file.layouts.paths));
  return Promise.all(
    paths.map(async (file) => ({ role: 'layouts', file, sha256: await startHashing(file).result })),
  );
}

/** What the inbox has of a day, with the stored run's copy of whatever was pruned. */
export async function inboxSources(
  open: OpenInbox,
  day: InboxDay,
  only: DaySources['only'],
  reading: Reading,
): Promise<Gathered> {
  const { inbox, prices } = open;
  const { date, yesterday, registerOf, pruned, copy, dayBefore } = day;
  const own = [
    ...OWN_ROLES.flatMap((role) => inbox.find(role, date)),
    ...(registerOf && !pruned.has('register') ? inbox.find('register', registerOf) : []),
    ...[STANDING, date].flatMap((each) => inbox.find('accepted', each)),
  ];
  const files = new Map<Role, readonly Source[]>();
  for (const [role, found] of groupBy(own, (each) => roleInDay(each.role)))
    files.set(role, await sourcesOfAll(found));
  const isKept = (role: string): boolean =>
    [...pruned].some((need) => roleInDay(need) === role) && !inbox.has(role as Role, date);
  if (copy && pruned.size > 0)
    for (const [role, kept] of (await storedSources(copy)).files)
      if (isKept(role)) files.set(role, [...kept, ...(files.get(role) ?? [])]);

  const figures = await indicatorsOf(open, day, reading);
  const published = await prices.on(yesterday, reading);
  const priors = await priorsOf(day, published);
  if (dayBefore && !files.has('prior') && !published && !only) warnIfPartial(dayBefore, reading);
  const earlierDays = (): Promise<EarlierDays> => Promise.resolve({ priors, indicators: figures.indicators });
  // A fault in the day's own published prices is its reconciliation's to report.
  const finals = async (): Promise<readonly SettlementRecord[]> => {
    const findings = new Findings();
    const today = await unlessRefused(prices.on(date, { ...reading, findings }));
    return findings.problems.length > 0 ? [] : (today?.records ?? []);
  };
  const params = pruned.has('params') ? undefined : open.params;
  const sources = {
    date,
    files,
    only,
    earlierDays,
    finals: await finals(),
    closures: open.closures,
    params,
    packagedAnnexes: PACKAGED_ANNEXES,
  };

  const found = [...own, ...(published?.found ?? []), ...figures.found, ...inbox.find('closures', STANDING)];
  const inputs = [
    ...(copy?.manifest.inputs.filter(({ role }) => isKept(role)) ?? []),
    ...found.map(({ role, file }) => ({ role: roleInDay(role), file: file.path, sha256: file.sha256 })),
    ...(await layoutFiles(own)),
    ...(files.has('prior') ? [] : priors.flatMap(({ input }) => input ?? [])),
  ];
  return {
    sources,
    found,
    inputs: [...new Map(inputs.map((input) => [`${input.role} ${input.file}`, input])).values()],
  };
}
