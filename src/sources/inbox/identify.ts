import { roleByName } from '../../assembly/classify.js';
import { ensure, groupBy } from '../../base/collections.js';
import { Findings, InputError, type Problem, refuse, type Warning } from '../../base/problems.js';
import { digestOf } from '../../host/digest.js';
import { startHashing } from '../../host/hash.js';
import { firstTradeDate } from '../../inputs/b3/xml-report.js';
import { readIndicators } from '../../inputs/day/indicators.js';
import { readSettlements } from '../../inputs/day/settlements.js';
import type { Source } from '../../inputs/files/source.js';
import { headText } from '../../inputs/files/text.js';
import { formatOf } from '../../inputs/formats.js';
import { readAllEvents } from '../../inputs/layouts/events.js';
import type { Reading } from '../../inputs/reading.js';
import { peek } from '../../inputs/table/peek.js';
import { dateOfPath, dateOfRows, datesOfRows, dayFolderOf, dayOfFile } from './dates.js';
import { type Layouts, openWithLayouts } from './layouts.js';
import { type InboxRole, roleOfPath, rolesOf } from './roles.js';
import type { InboxFile } from './walk.js';
/** In place of a date, for what holds on every day. */
export const STANDING = 'standing';

const MOST_PROBLEMS = 5;

/** What a file, or some entries of an archive, hold for one input. */
export interface Holding {
  readonly role: InboxRole;
  /** Positions among the file's sources. */
  readonly entries: readonly number[];
  /** By date, a digest of all that it says of that date. */
  readonly dates: Readonly<Record<string, string>>;
  /** Every figure in it has a key, and so is read for a few days only. */
  readonly isKeyed?: boolean;
  /** Trades with a header alone, which are not the day's market. */
  readonly isEmpty?: boolean;
}

/** The input and day that a file would serve, if it could be read. Without a date, it may be of any. */
export interface Purpose {
  readonly role: InboxRole;
  readonly date?: string;
}

export interface Identity {
  readonly sha256: string;
  readonly holdings: readonly Holding[];
  readonly warnings?: readonly Warning[];
  /** A file with a problem holds nothing. */
  readonly problems?: readonly Problem[];
  readonly meantFor?: readonly Purpose[];
}

/** An archive counts as a folder. */
const keyOf = ({ key, path }: InboxFile, { name }: Source): string =>
  key + name.slice(path.length).replaceAll(' › ', '/');

/** Every field counts, but not where in the file it stands. */
function digestsByDate<T>(items: Iterable<T>, dateOf: (item: T) => string): Holding['dates'] {
  const digestOfAll = (own: T[]): string =>
    digestOf(own.map((item) => JSON.stringify({ ...item, place: undefined })).sort());
  return Object.fromEntries([...groupBy(items, dateOf)].map(([date, own]) => [date, digestOfAll(own)]));
}

async function publishedDates(
  key: string,
  sources: readonly Source[],
  reading: Reading,
): Promise<Holding['dates']> {
  const records = await readSettlements(sources, reading);
  const [first] = sources;
  if (!first || records.every(({ date }) => date)) return digestsByDate(records, ({ date = '' }) => date);
  // The date in a prior's name may be its own or that of the day it serves.
  const otherwise = dayOfFile(first, roleByName(first.base) === 'prior' ? '' : key, undefined, reading.findings);
  return digestsByDate(records, ({ date = otherwise }) => date);
}

async function dayHolding(
  key: string,
  source: Source,
  role: InboxRole,
  findings: Findings,
): Promise<{ date?: string; isEmpty?: boolean }> {
  const folder = dayFolderOf(key)?.date;
  if (role === 'closures' || role === 'accepted') return { date: (role === 'accepted' && folder) || STANDING };
  if (role === 'prior') return { date: folder };
  if (role === 'annex')
    return {
      date:
        folder ??
        refuse('an annex outside a day folder is not read; move it under --params', { file: source.name }),
    };
  const format = formatOf(source);
  const inside = format ? format.dateOf?.(source) : await dateOfRows(source);
  const isEmpty =
    role === 'trades' &&
    !inside &&
    (format ? hasOneLine(source) : (await peek(source, 'ticker', () => true))?.hasRow === false);
  if (!isEmpty) return { date: dayOfFile(source, key, inside, findings) };
  findings.warn(
    'empty-file',
    `${source.name} has a header and no trades, so it is not the day's market; download it again, or remove it`,
  );
  return { date: dateOfPath(key), isEmpty };
}

const hasOneLine = (source: Source): boolean =>
  !/\n.*\d\d[^]*\d/.test(headText(source, 8192).replace(/^[^]*?(CodigoInstrumento|TckrSymb)/i, ''));

async function holdingsOf(
  file: InboxFile,
  role: InboxRole,
  own: ReadonlyMap<number, Source>,
  hash: string,
  reading: Reading,
): Promise<Holding[]> {
  const entries = [...own.keys()];
  const sources = [...own.values()];
  if (role === 'layouts') return [];
  if (role === 'published') return [{ role, entries, dates: await publishedDates(file.key, sources, reading) }];
  if (role === 'events')
    return [{ role, entries, dates: digestsByDate(await readAllEvents(sources, reading), ({ date }) => date) }];
  if (role === 'indicators') {
    const figures = (await readIndicators(sources, reading)).all();
    return [
      {
        role,
        entries,
        dates: digestsByDate(figures, ({ date }) => date),
        isKeyed: figures.every(({ key }) => key),
      },
    ];
  }
  const holdings: Holding[] = [];
  for (const [entry, source] of own) {
    const digest = digestOf(hash, entry, source.mapping?.text, source.mapping?.starred);
    const days = source.mapping?.skipsOtherDays ? await datesOfRows(source) : [];
    if (days.length > 0) {
      holdings.push({ role, entries: [entry], dates: Object.fromEntries(days.map((day) => [day, digest])) });
      continue;
    }
    const { date, isEmpty } = await dayHolding(keyOf(file, source), source, role, reading.findings);
    if (date) holdings.push({ role, entries: [entry], dates: { [date]: digest }, isEmpty });
  }
  return holdings;
}

/** A file of our own that spans days may hold anything of any day. A download can be had again, and a day waits if it lacks a figure. */
async function purposesOf(key: string, role: InboxRole, source?: Source): Promise<Purpose[]> {
  const format = source && formatOf(source);
  if (role === 'closures' || (!format && !dayFolderOf(key) && (role === 'indicators' || role === 'events')))
    return [{ role }];
  const inside =
    source && ((format?.dateOf?.(source) ?? firstTradeDate(source)) || (format ? [] : await datesOfRows(source)));
  const dates = [inside ?? []].flat();
  const named = dateOfPath(key);
  return dates.length > 0
    ? dates.map((date) => ({ role, date }))
    : named || (role === 'published' && !format)
      ? [{ role, date: named }]
      : [];
}

/** What a file that is not opened would serve, by its path. */
export function purposesOfPath(key: string): Promise<Purpose[]> {
  const role = roleOfPath(key);
  return role ? purposesOf(key, role) : Promise.resolve([]);
}

/** What a download is, and which days it speaks of. */
export async function identify(
  file: InboxFile,
  layouts: Layouts,
  { numberStyle }: Omit<Reading, 'findings'>,
): Promise<Identity> {
  const findings = new Findings();
  const byRole = new Map<InboxRole, Map<number, Source>>();
  try {
    const sources = await openWithLayouts(file.path, layouts);
    const hash = await startHashing(file.path).result;
    for (const [entry, source] of sources.entries())
      for (const role of await rolesOf(source, keyOf(file, source), findings))
        ensure(byRole, role, () => new Map()).set(entry, source);
    const holdings: Holding[] = [];
    for (const [role, own] of byRole)
      holdings.push(...(await holdingsOf(file, role, own, hash, { findings, numberStyle })));
    findings.throwIfProblems();
    return { sha256: hash, holdings, warnings: findings.warnings.length > 0 ? findings.warnings : undefined };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const meantFor = byRole.size > 0 ? [] : await purposesOfPath(file.key);
    for (const [role, own] of byRole)
      for (const source of own.values()) meantFor.push(...(await purposesOf(keyOf(file, source), role, source)));
    return { sha256: '', holdings: [], problems: error.problems.slice(0, MOST_PROBLEMS), meantFor };
  }
}
