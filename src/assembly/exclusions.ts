import { distance } from 'fastest-levenshtein';
import { ensure, minBy } from '../base/collections.js';
import { refuse, type Warning } from '../base/problems.js';
import { didYouMean, quoted } from '../base/wording.js';
import { formatTime } from '../calendar/time.js';
import type { Day } from '../day/day.js';
import type { Exclusion } from '../day/decisions.js';
import type { ListedTrade } from '../day/trade-list.js';
import type { Trade } from '../day/trade.js';
import { priceOfUnits } from '../day/units.js';

export const tradeText = ({ time, quantity, price }: Trade): string =>
  `${formatTime(time)} ${quantity} at ${priceOfUnits(price).toFixed()}`;

/** One ticker's trades, as far as the day has them, by their ids. */
function tradesById({ tape }: Day, ticker: string): Map<string, ListedTrade> {
  const trades = tape?.where(ticker, () => true) ?? [];
  const ids = tape?.namesOf(trades) ?? [];
  return new Map(trades.map((trade, i) => [ids[i] ?? '', trade]));
}

/** A line's number means nothing once its file is corrected, so such a trade is known by its time, quantity and price. */
function findTrade(day: Day, { ticker, id, trade: text }: Exclusion): ListedTrade | undefined {
  const trades = tradesById(day, ticker);
  const found = trades.get(id);
  if (!id.startsWith('line-') || text === undefined || (found && tradeText(found) === text)) return found;
  return [...trades.values()].find((trade) => tradeText(trade) === text);
}

/** A new exclusion, with its trade noted. A wrong ticker or id is refused, with the nearest right one. */
export function checkedExclusion(day: Day, exclusion: Exclusion): Exclusion {
  const { ticker, id } = exclusion;
  const trade = findTrade(day, exclusion);
  if (trade) return { ...exclusion, trade: tradeText(trade) };
  if (!day.tape?.has(ticker))
    refuse(
      `${ticker} has no trades on ${day.catalogue.date}${didYouMean(ticker, day.tape?.tickers ?? [])}; check the ticker`,
    );
  const nearest = minBy([...tradesById(day, ticker).keys()], (each) => distance(id, each));
  return refuse(
    `${ticker} has no trade ${quoted(id)} among those that count${nearest ? ` (did you mean ${nearest}?)` : ''}; explain ${ticker} --trades lists them`,
  );
}

/** The day without its excluded trades, and a warning of each that it does not have. */
export function withoutExcluded(day: Day): { day: Day; warnings: Warning[] } {
  const excluded = new Map<string, ListedTrade[]>();
  const warnings: Warning[] = [];
  for (const exclusion of day.exclusions) {
    const { ticker, id, author } = exclusion;
    const trade = findTrade(day, exclusion);
    const message = `${ticker}: ${author} excluded trade ${id}, which is not among the trades that count; check the id, or withdraw the exclusion`;
    if (trade) ensure(excluded, ticker, () => []).push(trade);
    else warnings.push({ code: 'exclusion-unused', message });
  }
  return { day: excluded.size > 0 ? { ...day, tape: day.tape?.without(excluded) } : day, warnings };
}
