import type { SettledDay } from '../assembly/settle-day.js';
import { unique } from '../base/collections.js';
import { listed } from '../base/wording.js';
import type { IsoDate } from '../calendar/date.js';
import type { Day } from '../day/day.js';
import { indicatorLabel, type IndicatorName } from '../day/indicators.js';
import { nowInSaoPaulo } from '../host/clock.js';
import { formatOf } from '../inputs/formats.js';
import { type DueDay, hasMarketData } from './due-day.js';
import type { Night } from './night.js';

/** The series that are sure to come, because `fetch` brings them. */
const FETCHED = ['PTAX', 'CDI', 'SELIC'];
/** A file of our own may hold only what its maker needed. It is taken as it is once it has stood this long. */
const GROWING_MS = 60 * 60_000;

/** B3's trade file may come only the next morning. */
export function isOverdue({ trading }: Night, date: IsoDate): boolean {
  const [now, next] = [nowInSaoPaulo(), trading.next(date)];
  return now.date > next || (now.date === next && now.hour >= 12);
}

function hasPrior({ inbox }: Night, { date, yesterday, priorRun }: DueDay): boolean {
  return (
    priorRun !== undefined || inbox.find('published', yesterday).length + inbox.find('prior', date).length > 0
  );
}

/** Whether a day has what none can do without. */
export const canStart = (night: Night, due: DueDay): boolean =>
  hasMarketData(night, due.date) && hasPrior(night, due);

/** The files that a day without a run lacks, as far as can be told without reading any. */
export function absentFiles(night: Night, due: DueDay): string[] {
  const { inbox, request } = night;
  const { date, yesterday } = due;
  const unfinished = inbox.obstaclesOn(date).map(({ path }) => `${path}, which is unfinished or cut short`);
  if (unfinished.length > 0) return unfinished;
  const has = (name: (typeof request.require)[number]): boolean =>
    name === 'prior'
      ? inbox.find('published', yesterday).length + inbox.find('prior', date).length > 0
      : inbox.find(name, date).length > 0 || (name === 'instruments' && inbox.find('register', date).length > 0);
  const [year, month, day] = date.split('-');
  return [
    ...(hasMarketData(night, date)
      ? []
      : [`its trades (${day}-${month}-${year}_NEGOCIOSAVISTA.zip, or ${date}/trades.csv)`]),
    ...(hasPrior(night, due) ? [] : [`its prior (B3's prices of ${yesterday}, or ${date}/prior.csv)`]),
    ...request.require.filter((name) => !has(name)).map((name) => `its ${name}, as --require asks`),
  ];
}

export function mayStillGrow({ inbox }: Night, date: IsoDate): boolean {
  return inbox.find('trades', date).some(({ file }) => Math.abs(Date.now() - file.modified) < GROWING_MS);
}

/** Without --only, B3's prices bring in contracts that nobody asked for, and their series may never be supplied. */
function isExpected(
  { name, date }: IndicatorName,
  { indicators }: Day,
  only: readonly string[] | undefined,
): boolean {
  if (!FETCHED.includes(name)) return false;
  if (name === 'PTAX' || only) return true;
  return indicators.all().some((each) => each.name === name && each.date < date);
}

/** What a day turns out to lack once it is priced. */
export function absentFigures(night: Night, { loaded, day, priced, audit, warnings }: SettledDay): string[] {
  const { date } = day.catalogue;
  const isOpen = (code: string): boolean => warnings.some((warning) => warning.code === code && !warning.accepted);
  const lacking = priced.settlements.flatMap(({ price, missingIndicators = [] }) =>
    price ? [] : missingIndicators,
  );
  if (isOpen('no-ptax')) lacking.push({ name: 'PTAX', date, key: '' });
  const figures = unique(
    lacking
      .filter((each) => isExpected(each, day, loaded.only))
      .map((each) => indicatorLabel(each.name, each.date)),
  );
  const endsEarly = audit.find(
    ({ ticker, warnings: own = [] }) =>
      day.tape?.has(ticker) && own.some(({ code }) => code === 'trades-end-early'),
  );
  const trades = loaded.files.get('trades') ?? [];
  const isPartial =
    endsEarly && isOpen('trades-end-early') && (trades.some(formatOf) || mayStillGrow(night, date));
  return [
    ...(figures.length > 0 ? [`${listed(figures, 3)}, which fetch downloads`] : []),
    ...(isPartial
      ? [
          `the rest of ${listed(
            trades.map(({ path }) => path),
            2,
          )}, which ends before ${endsEarly.contract}'s close`,
        ]
      : []),
  ];
}
