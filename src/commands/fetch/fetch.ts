import { mkdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { groupBy } from '../../base/collections.js';
import { Findings, refuse, type Warning } from '../../base/problems.js';
import { listed } from '../../base/wording.js';
import { calendarsOn } from '../../calendar/calendars.js';
import { addMonths, dayOf, type IsoDate, monthOf } from '../../calendar/date.js';
import { nowInSaoPaulo } from '../../host/clock.js';
import { checkOptions, NUMBER, type OptionTypes, REQUIRED_TEXT, TEXT } from '../../inputs/option-types.js';
import { dateOption } from '../../inputs/options.js';
import { hasCode, replaceFiles } from '../../store/atomic.js';
import { type Client, openClient } from './client.js';
import { dataIn, download } from './download.js';
import { type Range, requestsFor, type Series, type SeriesRequest } from './requests.js';

export interface FetchOptions {
  /** The folder for the replies. It is made if need be. */
  readonly into: string;
  /** By default the first day of the fifth month before `to`, which is as far back as a run reads. */
  readonly from?: string;
  /** By default today in São Paulo. */
  readonly to?: string;
  /** A mirror that stands in for all three services, under their own paths. */
  readonly baseUrl?: string;
  /** Seconds to wait for each whole reply; 30 by default. */
  readonly timeout?: number;
  /** How often to ask again after a failure that may pass; 3 by default. */
  readonly retries?: number;
}

const OPTIONS: OptionTypes<FetchOptions> = {
  into: REQUIRED_TEXT,
  from: TEXT,
  to: TEXT,
  baseUrl: TEXT,
  timeout: NUMBER,
  retries: NUMBER,
};

export interface FetchedSeries {
  readonly series: Series;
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

function rangeOf(options: FetchOptions, today: IsoDate): Range {
  const asked = options.to === undefined ? today : dateOption(options.to, '--to');
  const to = asked < today ? asked : today;
  const from =
    options.from === undefined
      ? dayOf(addMonths(monthOf(to), -MONTHS_BACK), 1)
      : dateOption(options.from, '--from');
  return from <= to ? { from, to } : refuse(`--from ${from} is after ${to === today ? 'today' : '--to'}, ${to}`);
}

function mirrorOf(baseUrl: string): string {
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

async function contentOf(file: string): Promise<Buffer | undefined> {
  try {
    return await readFile(file);
  } catch (error) {
    if (hasCode(error, 'ENOENT')) return undefined;
    throw error;
  }
}

interface Fetching {
  readonly client: Client;
  readonly into: string;
  readonly today: IsoDate;
  readonly mirror?: string;
  readonly retries: number;
}

async function fetchOne(
  request: SeriesRequest,
  { client, into, today, mirror, retries }: Fetching,
): Promise<FetchedSeries> {
  const { series, from, to, stem, origin, path } = request;
  const nothing = { series, from, to, figures: 0 };
  const data = await download(client, (mirror ?? origin) + path, request, retries);
  if ('failure' in data)
    return { ...nothing, status: 'failed', error: `${new URL(mirror ?? origin).host}: ${data.failure}` };
  if (data.dates.length === 0) return { ...nothing, status: 'empty' };

  // A range that ends today keeps one name as it grows, so that a nightly call does not fill the folder.
  const name = `${stem}_${from}_${to === today ? 'onwards' : to}.json`;
  const file = join(into, name);
  const found = { ...nothing, file, figures: data.dates.length, latest: data.dates.at(-1) };
  const stored = await contentOf(file);
  if (stored?.equals(data.body)) return { ...found, status: 'unchanged' };
  const [before, dates] = [stored && (await dataIn(stored, request)), new Set(data.dates)];
  const lost = before && 'dates' in before ? before.dates.filter((date) => date >= from && !dates.has(date)) : [];
  if (lost.length > 0) {
    const error = `the reply lacks ${listed(lost, 3)}, which ${file} has, so that file is kept; if they were withdrawn, remove it`;
    return { ...nothing, status: 'failed', error };
  }
  await replaceFiles(into, new Map([[name, data.body]]));
  return { ...found, status: 'saved' };
}

function warningsOf(downloads: readonly FetchedSeries[]): Warning[] {
  const findings = new Findings();
  for (const { series, from, to, status } of downloads)
    if (status === 'empty' && calendarsOn(to).business.count(from, to) > DAYS_NOT_OUT)
      findings.warn('no-values', `the service has no ${series} from ${from} to ${to}; try again later`);
  return findings.warnings;
}

/** Downloads PTAX, CDI, Selic and the IPCA, and stores each reply as it came. */
export async function fetchSeries(options: FetchOptions): Promise<FetchResult> {
  checkOptions(options, OPTIONS);
  const { into, timeout = 30, retries = 3 } = options;
  const today = nowInSaoPaulo().date;
  const requests = requestsFor(rangeOf(options, today), today);
  const mirror = options.baseUrl === undefined ? undefined : mirrorOf(options.baseUrl);
  if (!(timeout > 0 && timeout <= 600)) refuse('--timeout is a number of seconds, above 0 and up to 600');
  if (!(Number.isInteger(retries) && retries >= 0 && retries <= 10))
    refuse('--retries is a whole number from 0 to 10');
  if (!into) refuse('--into names the folder for the replies');

  const client = await openClient(timeout);
  try {
    await makeFolder(into);
    const inTurn = async (own: readonly SeriesRequest[]): Promise<FetchedSeries[]> => {
      const done: FetchedSeries[] = [];
      for (const request of own) done.push(await fetchOne(request, { client, into, today, mirror, retries }));
      return done;
    };
    const downloads = (
      await Promise.all([...groupBy(requests, ({ series }) => series).values()].map(inTurn))
    ).flat();
    return {
      downloads,
      isComplete: downloads.every(({ status }) => status !== 'failed'),
      warnings: warningsOf(downloads),
    };
  } finally {
    await client.close();
  }
}
