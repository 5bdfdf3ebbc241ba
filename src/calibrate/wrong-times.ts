// Holds each assumed window and call of an annex against B3's prices of one day.
import { groupBy, unique } from '../base/collections.js';
import type { Warning } from '../base/problems.js';
import { listed } from '../base/wording.js';
import { isUsWinter } from '../calendar/seasons.js';
import { formatPeriod, formatTime, type Period, throughEnd, within } from '../calendar/time.js';
import { CLOSE_KINDS, isTimeAssumed, parametersOn } from '../day/annex.js';
import type { Day } from '../day/day.js';
import { FLAG } from '../day/trade.js';
import { codeOf, parseRoll, tickerOf } from '../instruments/ticker.js';
import { closingsOf, type TradedPrice } from './closings.js';
import type { ObservedDay } from './fit.js';
import { inferPeriod } from './periods.js';

/** Whether the check could find anything, so that a large file of trades is read again only then. */
export function mayHaveWrongTimes({ tape, annex, catalogue }: Day, missed: ReadonlySet<string>): boolean {
  return (tape?.tickers ?? []).some((ticker) => {
    const roll = parseRoll(ticker);
    const entry = parametersOn(annex, roll?.code ?? codeOf(ticker), catalogue.date);
    const priced = roll ? tickerOf(catalogue.contractOfRoll(roll.code)?.code ?? '', roll.far) : ticker;
    return missed.has(priced) && CLOSE_KINDS.some((kind) => entry?.[kind] && isTimeAssumed(entry, kind));
  });
}

/** One ordinary trade often equals the settlement by chance. An auction, or an average of several prices, does not. */
function isTelling({ closing, trades }: TradedPrice, period: Period): boolean {
  const inside = trades.filter(({ time }) => within(time, throughEnd(period)));
  return closing.kind === 'call'
    ? inside.some(({ flags }) => flags & (FLAG.auction | FLAG.call))
    : unique(inside.map(({ price }) => price)).length > 1;
}

/** The prices are all of one entry and one kind of close. */
function checkEntry(day: ObservedDay, prices: readonly TradedPrice[], missed: ReadonlySet<string>): Warning[] {
  const [first] = prices;
  if (!first || !prices.some(({ ticker }) => missed.has(ticker))) return [];
  const { code } = first;
  const { kind } = first.closing;
  const { date } = day.catalogue;
  const entry = parametersOn(day.annex, code, date);
  const assumed = entry?.[kind];
  if (!entry || !assumed || !isTimeAssumed(entry, kind)) return [];

  const { period } = inferPeriod(
    prices.map(({ closing }) => closing),
    assumed,
  );
  if (!period) return [];
  const mended = prices.filter(({ ticker, closing }) => missed.has(ticker) && closing.miss(period) === 0);
  if (mended.length < 2 && !mended.some((price) => isTelling(price, period))) return [];

  const line = `${kind}: { start: "${formatTime(period.start)}", end: "${formatTime(period.end)}" }`;
  const place = isUsWinter(date) && entry.usWinter?.[kind] ? `${code}'s us_winter` : code;
  const tickers = unique(mended.map(({ ticker }) => ticker));
  const message =
    `${listed(tickers)}: B3's prices of ${date} equal our trades of ${formatPeriod(period)}, and not those of the ` +
    `assumed ${kind} ${formatPeriod(assumed)}; under ${place} in the annex write ${line}, and run the day again`;
  return [{ code: 'wrong-time', message, contracts: unique(tickers.map(codeOf)), tickers }];
}

/**
 * `day` has the whole day's trades, and B3's prices as its mode. `missed` are the maturities whose price the run did
 * not match: a time that cost no price needs nobody's attention.
 */
export function wrongTimes(day: ObservedDay, missed: ReadonlySet<string>): Warning[] {
  const byEntry = groupBy(closingsOf(day), ({ code, closing }) => `${code} ${closing.kind}`);
  return [...byEntry.values()].flatMap((prices) => checkEntry(day, prices, missed));
}
