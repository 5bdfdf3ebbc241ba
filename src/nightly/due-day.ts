import { HISTORY_DAYS, KEYED_HISTORY_DAYS } from '../assembly/kept-tables.js';
import { addDays, type IsoDate, monthOf } from '../calendar/date.js';
import { sha256 } from '../host/hash.js';
import { STANDING } from '../sources/inbox/identify.js';
import type { Lookback } from '../sources/inbox/indicators.js';
import type { InboxRole } from '../sources/inbox/own-layouts.js';
import { latestRun, type StoredRun } from '../store/runs.js';
import type { AnnexFile } from './annexes.js';
import type { Night } from './night.js';

/** The inputs that are of one day, and that reach it as files. */
export const OWN_ROLES = [
  'trades',
  'books',
  'orders',
  'given',
  'overrides',
  'instruments',
  'informants',
  'index_values',
  'events',
  'positions',
  'prior',
  'annex',
] as const satisfies InboxRole[];

/** A trading day, and what there is for it before any file is read. */
export interface DueDay {
  readonly date: IsoDate;
  readonly yesterday: IsoDate;
  /** Its latest run, and the day before's. */
  readonly stored?: StoredRun;
  readonly priorRun?: StoredRun;
  readonly annex?: AnnexFile;
  /** The date of the instruments file that serves it: its own, or else the last before it. */
  readonly registerOf?: IsoDate;
  readonly lookback: Lookback;
  /** Changes when anything that its prices rest on does. */
  readonly fingerprint: string;
}

export const digestOf = (...parts: unknown[]): string => sha256(JSON.stringify(parts)).slice(0, 24);

export function hasMarketData({ inbox }: Night, date: IsoDate): boolean {
  return inbox.find('trades', date).length + inbox.find('given', date).length > 0;
}

export async function dueDay(night: Night, date: IsoDate): Promise<DueDay> {
  const { request, history, inbox, trading } = night;
  const [yesterday, since] = [trading.previous(date), addDays(date, -HISTORY_DAYS)];
  const [stored, priorRun] = [await latestRun(request.out, date), await latestRun(request.out, yesterday)];
  const annex = await night.annexes.of(monthOf(date));
  const registerOf = history.datesOf('register').findLast((each) => each <= date);
  const lookback = {
    dates: history.datesOf('indicators').filter((each) => each >= since && each <= date),
    keyedSince: addDays(date, -KEYED_HISTORY_DAYS),
    newsSince: yesterday,
  };
  const fingerprint = digestOf(
    OWN_ROLES.map((role) => history.of(role, date)),
    history.of('published', yesterday),
    registerOf && history.of('register', registerOf),
    lookback.dates.map((each) => history.of('indicators', each)),
    inbox
      .find('closures', STANDING)
      .map(({ file }) => file.sha256)
      .sort(),
    annex?.sha256 ?? night.noteOn(date).annex,
    priorRun?.name,
  );
  return { date, yesterday, stored, priorRun, annex, registerOf, lookback, fingerprint };
}

/** From the first day that has a run or market data. With neither, B3's last prices open the day after them. */
export function dueDates({ request, history, trading }: Night, stored: readonly IsoDate[]): IsoDate[] {
  const [first] = [stored, history.datesOf('trades'), history.datesOf('given')]
    .flatMap((dates) => dates.slice(0, 1))
    .sort();
  const published = history.datesOf('published').findLast((each) => each < request.date);
  const otherwise = published ? addDays(published, 1) : request.date;
  const from = request.from ?? (first && first <= request.date ? first : otherwise);
  return trading.between(from, addDays(request.date, 1));
}
