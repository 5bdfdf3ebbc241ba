import { basename } from 'node:path';
import { headerFits, roleByName } from '../../assembly/classify.js';
import { groupBy } from '../../base/collections.js';
import { Findings, InputError, type Problem, refuse, type Warning } from '../../base/problems.js';
import type { IsoDate } from '../../calendar/date.js';
import { sha256, startHashing } from '../../host/hash.js';
import { dateInName } from '../../inputs/date-in-name.js';
import { readIndicators } from '../../inputs/day/indicators.js';
import { readSettlements } from '../../inputs/day/settlements.js';
import type { Source } from '../../inputs/files/source.js';
import { formatOf } from '../../inputs/formats.js';
import { readEvents } from '../../inputs/layouts/events.js';
import type { Reading } from '../../inputs/reading.js';
import { openSources } from '../files.js';
import { dateOfRows, datesOfRows, type InboxRole } from './own-layouts.js';
import type { InboxFile } from './walk.js';

/** In place of a date, for what holds on every day. */
export const STANDING = 'standing';

const MOST_PROBLEMS = 5;

const ROLE_OF_FORMAT = {
  trades: 'trades',
  indicators: 'indicators',
  settlements: 'published',
  instruments: 'register',
} as const;

const NAMES_AT_B3 = [
  [/negociosavista|tradeintraday/i, 'trades'],
  [/instrumentsconsolidated/i, 'register'],
] as const;

/** What a file, or some entries of an archive, hold for one input. */
export interface Holding {
  readonly role: InboxRole;
  /** Positions among the file's sources. */
  readonly entries: readonly number[];
  /** By date, a digest of what it says of that date. */
  readonly dates: Readonly<Record<string, string>>;
  /** Every figure in it has a key, and so is read for a few days only. */
  readonly isKeyed?: boolean;
}

export interface Identity {
  readonly sha256: string;
  readonly holdings: readonly Holding[];
  readonly problems: readonly Problem[];
  readonly warnings: readonly Warning[];
}

const dateOfFolder = (key: string): IsoDate | undefined =>
  key.split('/').slice(0, -1).reverse().map(dateInName).find(Boolean);

/** What a path alone tells, which is all there is of a file that cannot be read. */
export function guessFromPath(key: string): { role?: InboxRole; date?: IsoDate } {
  const name = basename(key);
  const role = NAMES_AT_B3.find(([pattern]) => pattern.test(name))?.[1] ?? roleByName(name);
  return { role, date: dateInName(name) ?? dateOfFolder(key) };
}

/** An archive counts as a folder. */
const keyOf = ({ key, path }: InboxFile, { name }: Source): string =>
  key + name.slice(path.length).replaceAll(' › ', '/');

async function roleOf(file: InboxFile, source: Source): Promise<InboxRole | undefined> {
  const holds = formatOf(source)?.holds;
  if (holds) return ROLE_OF_FORMAT[holds];
  const role = guessFromPath(keyOf(file, source)).role ?? guessFromPath(file.key).role;
  if (role === 'prior' && !dateOfFolder(keyOf(file, source))) return 'published';
  const byHeader = role ? undefined : (await headerFits(source))[0]?.role;
  return role ?? (byHeader === 'prior' ? 'published' : byHeader);
}

function digests<T>(
  items: Iterable<T>,
  dateOf: (item: T) => string,
  textOf: (item: T) => string,
): Holding['dates'] {
  const digest = (own: T[]): string => sha256(own.map(textOf).sort().join()).slice(0, 16);
  return Object.fromEntries([...groupBy(items, dateOf)].map(([date, own]) => [date, digest(own)]));
}

function undated(source: Source): never {
  return refuse('nothing tells its day; put it in a folder named YYYY-MM-DD, or give it a date column', {
    file: source.name,
  });
}

async function publishedDates(file: InboxFile, sources: Source[], reading: Reading): Promise<Holding['dates']> {
  const { role, date: named } = guessFromPath(file.key);
  // The date in a prior's name may be its own or that of the day it serves.
  const otherwise = (): IsoDate => (role === 'prior' ? undefined : named) ?? undated(sources[0]!);
  return digests(
    await readSettlements(sources, reading),
    ({ date }) => date ?? otherwise(),
    ({ ticker, settlement, priceOrPu, isProvisional = false }) =>
      [ticker, settlement?.toFixed(), priceOrPu?.toFixed(), isProvisional].join(' '),
  );
}

async function eventDates(source: Source, reading: Reading): Promise<Holding['dates']> {
  const events: [IsoDate, string][] = [];
  // Read once whatever its dates, so that a bad file is said to be so.
  await readEvents([source], '', reading);
  for (const date of await datesOfRows(source))
    events.push([
      date,
      JSON.stringify(await readEvents([source], date, { ...reading, findings: new Findings() })),
    ]);
  return digests(
    events,
    ([date]) => date,
    ([, text]) => text,
  );
}

/** By content where it carries a date, and otherwise by name. */
async function dayOf(file: InboxFile, source: Source, role: InboxRole): Promise<string> {
  const [key, format] = [keyOf(file, source), formatOf(source)];
  if (role === 'closures') return STANDING;
  if (role === 'accepted') return dateOfFolder(key) ?? STANDING;
  if (role === 'prior') return dateOfFolder(key) ?? undated(source);
  if (role === 'annex')
    return (
      dateOfFolder(key) ??
      refuse('an annex outside a day folder is not read; move it under --params', { file: source.name })
    );
  const inside = format ? format.dateOf?.(source) : await dateOfRows(source);
  return inside ?? guessFromPath(key).date ?? undated(source);
}

async function holdingsOf(file: InboxFile, hash: string, reading: Reading): Promise<Holding[]> {
  const sources = await openSources(file.path);
  const roles: (InboxRole | undefined)[] = [];
  for (const source of sources) roles.push(await roleOf(file, source));
  const holdings: Holding[] = [];
  for (const [role, entries] of groupBy(sources.keys(), (entry) => roles[entry])) {
    const own = sources.filter((_, entry) => entries.includes(entry));
    if (role === undefined) {
      for (const { name } of own)
        reading.findings.warn(
          'unknown-file',
          `${name} is not recognised and is ignored; remove it, or name it for its input`,
        );
    } else if (role === 'published') {
      holdings.push({ role, entries, dates: await publishedDates(file, own, reading) });
    } else if (role === 'indicators') {
      const figures = (await readIndicators(own, reading)).all();
      const dates = digests(
        figures,
        ({ date }) => date,
        ({ name, key, value }) => `${name} ${key} ${value.toFixed()}`,
      );
      holdings.push({ role, entries, dates, isKeyed: figures.every(({ key }) => key) });
    } else {
      for (const entry of entries) {
        const source = sources[entry]!;
        const dates =
          role === 'events'
            ? await eventDates(source, reading)
            : { [await dayOf(file, source, role)]: `${hash.slice(0, 16)}/${entry}` };
        holdings.push({ role, entries: [entry], dates });
      }
    }
  }
  return holdings;
}

/** What a download is, and which days it speaks of. A file with a problem holds nothing. */
export async function identify(file: InboxFile, { numberStyle }: Omit<Reading, 'findings'>): Promise<Identity> {
  const findings = new Findings();
  try {
    // Opened first, so that a file that cannot be read is a problem and not a failure.
    await openSources(file.path);
    const hash = await startHashing(file.path).result;
    const holdings = await holdingsOf(file, hash, { findings, numberStyle });
    findings.throwIfProblems();
    return { sha256: hash, holdings, problems: [], warnings: findings.warnings };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { sha256: '', holdings: [], problems: error.problems.slice(0, MOST_PROBLEMS), warnings: [] };
  }
}
