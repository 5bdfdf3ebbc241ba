import type { SettledDay } from '../assembly/settle-day.js';
import { unique } from '../base/collections.js';
import { listed } from '../base/wording.js';
import type { IsoDate } from '../calendar/date.js';
import type { Day } from '../day/day.js';
import { indicatorLabel, type IndicatorName } from '../day/indicators.js';
import { watchedPeriod, watchlistOf } from '../day/watchlist.js';
import { nowInSaoPaulo } from '../host/clock.js';
import { formatOf } from '../inputs/formats.js';
import type { Night } from './night.js';
import { mayStillGrow, type Settle } from './plan.js';

/** The series that are sure to come, because `fetch` brings them. */
const FETCHED = ['PTAX', 'CDI', 'SELIC'];
/** B3 also serves its trades one ticker at a time, with the ticker in the file's name. */
const OF_ONE_TICKER = /negociosavista_(?!drv)(drv_)?[a-z0-9]{3,5}[fghjkmnquvxz]\d\d/i;

/** B3's trade file may come only the next morning. */
export function isOverdue({ trading }: Night, date: IsoDate): boolean {
  const now = nowInSaoPaulo();
  const next = trading.next(date);
  return now.date > next || (now.date === next && now.hour >= 12);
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

const isOpen = ({ warnings }: SettledDay, code: string): boolean =>
  warnings.some((warning) => warning.code === code && !warning.accepted);

function absentFigures(settled: SettledDay): string[] {
  const { loaded, day, priced } = settled;
  const lacking = priced.settlements.flatMap(({ price, missingIndicators = [] }) =>
    price ? [] : missingIndicators,
  );
  if (isOpen(settled, 'no-ptax')) lacking.push({ name: 'PTAX', date: day.catalogue.date, key: '' });
  const labels = unique(
    lacking
      .filter((each) => isExpected(each, day, loaded.only))
      .map(({ name, date }) => indicatorLabel(name, date)),
  );
  return labels.length > 0 ? [`${listed(labels, 3)}, which fetch downloads`] : [];
}

/** A file of trades is the day's market only if it can be. */
function absentTrades(night: Night, settled: SettledDay, { needs, before }: Settle): string[] {
  const { tape, catalogue, annex, given } = settled.loaded.day;
  const { date } = catalogue;
  const sources = settled.loaded.files.get('trades') ?? [];
  if (!tape || needs.trades?.isPruned) return [];
  const names = listed(unique(sources.map(({ path }) => path)), 2);

  if (given.size === 0 && !tape.tickers.some((ticker) => catalogue.find(ticker)))
    return [`its trades in futures, of which ${names} has none (B3's file ends in _DRV)`];
  const watchlist = watchlistOf(catalogue, annex);
  const unseen = settled.audit
    .map(({ ticker }) => ticker)
    .filter((ticker) => watchedPeriod(watchlist, ticker) && !tape.has(ticker) && !given.has(ticker));
  if (unseen.length > 0 && sources.every(({ name }) => OF_ONE_TICKER.test(name)))
    return [`the trades of ${listed(unseen)}, since ${names} has one ticker alone (B3's whole file ends in _DRV)`];
  const hasLiveTrade = tape.tickers.some((ticker) => tape.where(ticker, () => true, { most: 1 }).length > 0);
  const earlier = before.trades?.files.filter((key) => !night.inbox.contains(key)) ?? [];
  if (earlier.length > 0 && !hasLiveTrade)
    return [
      `${listed(earlier)}, since ${names} has no trade that counts, as when it only cancels some; put it back, or pass --rerun`,
    ];

  const endsEarly = settled.audit.find(
    ({ ticker, warnings = [] }) => tape.has(ticker) && warnings.some(({ code }) => code === 'trades-end-early'),
  );
  const isPartial =
    endsEarly && isOpen(settled, 'trades-end-early') && (sources.some(formatOf) || mayStillGrow(night, date));
  return isPartial ? [`the rest of ${names}, which ends before ${endsEarly.contract}'s close`] : [];
}

/** What a day turns out to lack once it is priced. */
export function absentOncePriced(night: Night, settled: SettledDay, action: Settle): string[] {
  return [...absentTrades(night, settled, action), ...absentFigures(settled)];
}
