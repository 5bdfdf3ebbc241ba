import { mkdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Findings, refuse, type Warning } from '../../base/problems.js';
import { listed, quoted } from '../../base/wording.js';
import { calendarsOn } from '../../calendar/calendars.js';
import { addMonths, dayOf, type IsoDate, monthOf } from '../../calendar/date.js';
import { nowInSaoPaulo } from '../../host/clock.js';
import { checkOptions, NUMBER, type OptionTypes, REQUIRED_TEXT, TEXT, TEXTS } from '../../inputs/option-types.js';
import { dateOption } from '../../inputs/options.js';
import { hasCode, replaceFiles } from '../../store/atomic.js';
import { openClient } from './client.js';
import { type Connection, download, readFigures } from './download.js';
import {
  ALL_SERIES,
  ANBIMA_DAYS,
  type DateRange,
  DEFAULT_SERIES,
  REQUESTS,
  type SeriesName,
  type SeriesRequest,
} from './requests.js';

export interface FetchOptions {
  /** The folder for the replies. It is made if need be. */
  readonly into: string;
  /** Any of PTAX, CDI, SELIC, IPCA and NTNB; by default all but NTNB. */
  readonly series?: readonly string[];
  /** By default the first day of the fifth month before `to`, which is as far back as a run reads. */
  readonly from?: string;
  /** By default today in São Paulo. */
  readonly to?: string;
  /** A mirror that stands in for every service, under their own paths. */
  readonly baseUrl?: string;
  /** Seconds to wait for each whole reply; 30 by default. */
  readonly timeout?: number;
  /** How often to ask again after a failure that may pass; 3 by default. */
  readonly retries?: number;
}

const OPTIONS: OptionTypes<FetchOptions> = {
  into: REQUIRED_TEXT,
  series: TEXTS,
  from: TEXT,
  to: TEXT,
  baseUrl: TEXT,
  timeout: NUMBER,
  retries: NUMBER,
};

export interface FetchedSeries {
  readonly series: SeriesName;
  readonly from: string;
  readonly to: string;
  /** `empty` if the service has no figure for those days. Nothing is written for it, or for `failed`. */
  readonly status: 'saved' | 'unchanged' | 'empty' | 'failed';
  readonly file?: string;
  readonly figures: number;
  /** The date of the last figure. */
  readonly latest?: string;
  readonly error?: string;
}

export interface FetchResult {
  /** One for each request. A series that fails does not stop the others. */
  readonly downloads: readonly FetchedSeries[];
  readonly isComplete: boolean;
  readonly warnings: readonly Warning[];
}

const MONTHS_BACK = 5;

/** CDI can come a day late, so this many business days may rightly have no figure yet. */
const DAYS_NOT_OUT = 2;

function chosenSeries(written: readonly string[] = DEFAULT_SERIES): SeriesName[] {
  const names = written.map((name) => name.trim().toUpperCase().replace('-', ''));
  const unknown = names.find((name) => !ALL_SERIES.some((known) => known === name));
  if (unknown !== undefined || names.length === 0)
    refuse(
      `--series ${quoted(unknown ?? '')} is not a series that fetch gets; choose from ${ALL_SERIES.join(', ')}`,
    );
  return ALL_SERIES.filter((name) => names.includes(name));
}

function chosenRange(options: FetchOptions, today: IsoDate): DateRange {
  const asked = options.to === undefined ? today : dateOption(options.to, '--to');
  const to = asked < today ? asked : today;
  const from =
    options.from === undefined
      ? dayOf(addMonths(monthOf(to), -MONTHS_BACK), 1)
      : dateOption(options.from, '--from');
  return from <= to ? { from, to } : refuse(`--from ${from} is after ${to === today ? 'today' : '--to'}, ${to}`);
}

function mirrorAddress(baseUrl: string): string {
  const url = URL.canParse(baseUrl) ? new URL(baseUrl) : undefined;
  return url && /^https?:$/.test(url.protocol) && !(url.username || url.password || url.search || url.hash)
    ? url.href.replace(/\/+$/, '')
    : refuse(
        '--base-url is an http or https address without a password or a query, as https://mirror.example/open',
      );
}

async function makeFolder(folder: string): Promise<void> {
  try {
    await mkdir(folder, { recursive: true });
  } catch (error) {
    if (hasCode(error, 'EEXIST', 'ENOTDIR')) refuse('it is a file; give --into a folder', { file: folder });
    throw error;
  }
}

async function readIfPresent(file: string): Promise<Buffer | undefined> {
  try {
    return await readFile(file);
  } catch (error) {
    if (hasCode(error, 'ENOENT')) return undefined;
    throw error;
  }
}

async function fetchOne(request: SeriesRequest, into: string, connection: Connection): Promise<FetchedSeries> {
  const { series, from, to, fileName } = request;
  const nothing = { series, from, to, figures: 0 };
  const reply = await download(request, connection);
  if ('failure' in reply) return { ...nothing, status: 'failed', error: reply.failure };
  if (reply.dates.length === 0) return { ...nothing, status: 'empty' };

  const file = join(into, fileName);
  const found = { ...nothing, file, figures: reply.dates.length, latest: reply.dates.at(-1) };
  const stored = await readIfPresent(file);
  if (stored?.equals(reply.body)) return { ...found, status: 'unchanged' };
  const before = stored && (await readFigures(stored, request));
  const dates = new Set(reply.dates);
  const lost = before && 'dates' in before ? before.dates.filter((date) => date >= from && !dates.has(date)) : [];
  if (lost.length > 0) {
    const error = `the reply lacks ${listed(lost, 3)}, which ${file} has, so that file is kept; if they were withdrawn, remove it`;
    return { ...nothing, status: 'failed', error };
  }
  await replaceFiles(into, new Map([[fileName, reply.body]]));
  return { ...found, status: 'saved' };
}

function warnOfGaps(downloads: readonly FetchedSeries[], askedFrom: IsoDate | undefined): Warning[] {
  const findings = new Findings();
  const daysFrom = (from: IsoDate, to: IsoDate): number => calendarsOn(to).business.count(from, to);
  const warnIfLong = (series: SeriesName, from: IsoDate, to: IsoDate): void => {
    if (daysFrom(from, to) > DAYS_NOT_OUT)
      findings.warn('no-values', `the service has no ${series} from ${from} to ${to}; try again later`);
  };
  for (const { series, from, to, status } of downloads) if (status === 'empty') warnIfLong(series, from, to);

  // ANBIMA's newest file may not be out, and its oldest may be gone, so its days are judged together.
  const bonds = downloads.filter(({ series }) => series === 'NTNB');
  const first = bonds[0]?.from;
  if (first && bonds.every(({ status }) => status === 'empty'))
    warnIfLong('NTNB', first, bonds.at(-1)?.to ?? first);
  if (first && askedFrom && daysFrom(askedFrom, first) > 0)
    findings.warn(
      'no-values',
      `ANBIMA keeps about ${ANBIMA_DAYS} days of files, so NTNB was not asked for before ${first}; supply earlier days from your own copies`,
    );
  return findings.warnings;
}

/** Downloads public series, and stores each reply as it came. */
export async function fetchSeries(options: FetchOptions): Promise<FetchResult> {
  checkOptions(options, OPTIONS);
  const { into, timeout = 30, retries = 3 } = options;
  const today = nowInSaoPaulo().date;
  const names = chosenSeries(options.series);
  const range = chosenRange(options, today);
  const mirror = options.baseUrl === undefined ? undefined : mirrorAddress(options.baseUrl);
  if (!(timeout > 0 && timeout <= 600)) refuse('--timeout is a number of seconds, above 0 and up to 600');
  if (!(Number.isInteger(retries) && retries >= 0 && retries <= 10))
    refuse('--retries is a whole number from 0 to 10');
  if (!into) refuse('--into names the folder for the replies');

  const client = await openClient(timeout);
  try {
    await makeFolder(into);
    // The series go side by side, and the requests of each one in turn.
    const fetchAll = async (series: SeriesName): Promise<FetchedSeries[]> => {
      const done: FetchedSeries[] = [];
      for (const request of REQUESTS[series](range, today))
        done.push(await fetchOne(request, into, { client, mirror, retries }));
      return done;
    };
    const downloads = (await Promise.all(names.map(fetchAll))).flat();
    return {
      downloads,
      isComplete: downloads.every(({ status }) => status !== 'failed'),
      warnings: warnOfGaps(downloads, options.from === undefined ? undefined : range.from),
    };
  } finally {
    await client.close();
  }
}
