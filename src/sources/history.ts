import { withEarlierVolumes } from '../assembly/earlier-volumes.js';
import type { DayFiles, DaySources, PriorLayer } from '../assembly/sources.js';
import { groupBy } from '../base/collections.js';
import { leftOut, refuse, type Warning } from '../base/problems.js';
import { listed } from '../base/wording.js';
import { calendarsOn, type Closure } from '../calendar/calendars.js';
import { addDays, type IsoDate } from '../calendar/date.js';
import type { Annex } from '../day/annex.js';
import { Catalogue } from '../day/catalogue.js';
import type { Indicators } from '../day/indicators.js';
import type { SettlementRecord } from '../day/settlement-record.js';
import { isFolder } from '../host/folders.js';
import { readIndicators } from '../inputs/day/indicators.js';
import { readClosures } from '../inputs/layouts/closures.js';
import { type OptionTypes, TEXT, TEXTS } from '../inputs/option-types.js';
import { dateOption, readingOf } from '../inputs/options.js';
import type { Reading } from '../inputs/reading.js';
import { PUBLISHED_OPTIONS, type PublishedOptions, readPublished, sortDownloads } from './downloads.js';
import { openAll } from './files.js';

export interface HistoryOptions extends PublishedOptions {
  readonly from?: string;
  readonly to?: string;
  /** Files or folders of indicators. */
  readonly indicators?: readonly string[];
  readonly closures?: readonly string[];
  /** A folder of day folders, whose market data is read for the days that have one. */
  readonly data?: string;
}

export const HISTORY_OPTIONS: OptionTypes<HistoryOptions> = {
  ...PUBLISHED_OPTIONS,
  from: TEXT,
  to: TEXT,
  indicators: TEXTS,
  closures: TEXTS,
  data: TEXT,
};

export interface HistoryDay {
  readonly date: IsoDate;
  readonly records: readonly SettlementRecord[];
  /** Those of the trading day before, if they were supplied. */
  readonly previous?: readonly SettlementRecord[];
}

/** What every day of a history shares. */
export interface Background {
  readonly closures: readonly Closure[];
  readonly indicators: Indicators;
}

export async function readBackground(options: HistoryOptions, reading: Reading): Promise<Background> {
  const { data } = options;
  if (data !== undefined && !(await isFolder(data)))
    refuse('no such folder; --data holds one folder per day, named YYYY-MM-DD', { file: data });
  const closures = await readClosures(await openAll(options.closures, reading), reading);
  const { wanted } = await sortDownloads(options.indicators ?? [], 'indicators', reading);
  const indicators = await readIndicators(wanted, { ...reading, closures });
  reading.findings.throwIfProblems();
  return { closures, indicators };
}

/** With B3's own expiries, where the records carry them. */
export function catalogueOf({ date, records }: HistoryDay, annex: Annex, closures: readonly Closure[]): Catalogue {
  const expiries = new Map(records.flatMap(({ ticker, expiry }) => (expiry ? [[ticker, expiry] as const] : [])));
  return new Catalogue(date, calendarsOn(date, closures), annex.contracts, expiries);
}

async function recordsByDate(
  options: HistoryOptions,
  reading: Reading,
): Promise<Map<IsoDate, SettlementRecord[]>> {
  const { findings } = reading;
  const byDate = groupBy(await readPublished(options, reading), ({ date = '' }) => date);
  const [undated] = byDate.get('') ?? [];
  if (undated) findings.problem(undated.place, 'each price of a history needs its date; add a date column');
  byDate.delete('');
  if (byDate.size === 0) findings.throwIfProblems();
  if (byDate.size === 0) refuse('there is no file of settlements in it', { file: options.published.join(', ') });
  return withEarlierVolumes(byDate);
}

/**
 * The published trading days of a range, in order. A bad file is left out with a warning, so that one day does not
 * stop the rest. If none is good, it is an error.
 */
export async function readHistory(
  options: HistoryOptions,
  closures: readonly Closure[],
): Promise<{ days: HistoryDay[]; warnings: Warning[] }> {
  const reading = { ...readingOf(options), closures };
  const { findings } = reading;
  const byDate = await recordsByDate(options, reading);
  const all = [...byDate.keys()].sort();
  const first = all[0] ?? '';
  const last = all.at(-1) ?? '';
  const from = options.from ? dateOption(options.from, '--from') : first;
  const to = options.to ? dateOption(options.to, '--to') : last;
  const { trading } = calendarsOn(last, closures);
  const inRange = all.filter((date) => date >= from && date <= to);
  const dates = inRange.filter((date) => trading.isOpen(date));
  const closed = inRange.filter((date) => !trading.isOpen(date));
  if (dates.length === 0)
    refuse(
      `the published files run from ${first} to ${last}, and hold no trading day in the range asked; check --from and --to`,
    );
  if (closed.length > 0)
    findings.warn(
      'not-a-trading-day',
      `the prices of ${listed(closed)} are left out, as B3 held no session; if it did, open the day with --closures`,
    );
  const absent = trading.between(from, addDays(to, 1)).filter((date) => !byDate.has(date));
  if (absent.length > 0) findings.warn('unpublished-day', `no prices were supplied for ${listed(absent, 4)}`);
  return {
    days: dates.map((date) => ({
      date,
      records: byDate.get(date) ?? [],
      previous: byDate.get(calendarsOn(date, closures).trading.previous(date)),
    })),
    warnings: [...leftOut(findings.problems), ...findings.warnings],
  };
}

/** A published day that has a folder of market data. B3's prices of the day before serve if it has no prior of its own. */
export function historySources(
  { date, previous }: HistoryDay,
  files: DayFiles,
  { closures, indicators }: Background,
): Omit<DaySources, 'packagedAnnexes'> {
  const layer: PriorLayer = {
    isPublished: true,
    read: () => Promise.resolve(previous ?? []),
    originOf: () => ({ kind: 'published', name: "B3's prices" }),
  };
  const priors = previous && !files.has('prior') ? [layer] : [];
  return { date, files, closures, earlierDays: () => Promise.resolve({ priors, indicators }) };
}
