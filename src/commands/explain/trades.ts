import { tradeText } from '../../assembly/exclusions.js';
import { compareText, groupBy, unique } from '../../base/collections.js';
import { fixed } from '../../base/decimal.js';
import { listed } from '../../base/wording.js';
import { formatTime, throughEnd, type Time, within } from '../../calendar/time.js';
import type { Day } from '../../day/day.js';
import type { ListedTrade } from '../../day/trade-list.js';
import type { Trade } from '../../day/trade.js';
import { priceOfUnits } from '../../day/units.js';
import type { CancelledRow } from '../../inputs/reading.js';
import { decidedBy } from '../../outputs/decisions.js';
import { AS_WRITTEN } from '../../outputs/localise.js';
import { aligned, section } from '../../outputs/text.js';
import { periodsRead } from '../../outputs/trades-read.js';
import type { Settlement, TradesRead } from '../../pricing/engine/settlement.js';

/** A trade that a maturity's steps looked at. Prices are text, as in the audit. */
export interface ExplainedTrade {
  /** The maturity itself, or one of its rolls. */
  readonly ticker: string;
  /** Its own, or `line-12` for a trade without one. `--exclude-trade` takes it. */
  readonly id: string;
  readonly time: string;
  readonly price: string;
  readonly quantity: string;
  /** Absent if it counted. `unused` trades were read by a step that gave no price. */
  readonly leftOut?: 'unused' | 'direct' | 'cancelled' | 'excluded' | 'outside';
  /** Where it counted, or why it did not, in words. */
  readonly reason: string;
}

type Fate = Pick<ExplainedTrade, 'leftOut' | 'reason'>;

const CANCELLED: Fate = { leftOut: 'cancelled', reason: 'it was cancelled' };

/** Each selection makes its own objects, so a trade is known by where it stands. */
const placeOf = (trade: Trade & Partial<ListedTrade>): string => `${trade.line} ${trade.id} ${trade.time}`;

/** What the steps made of the trades that they read. A later step outranks one that gave no price. */
function fatesOf(reads: readonly TradesRead[], { attempts }: Settlement): Map<string, Fate> {
  const fates = new Map<string, Fate>();
  for (const { attempt, where, counted, direct } of reads) {
    const step = attempts[attempt];
    // A bound reads its trades after the last step.
    const fate: Fate =
      !step || step.outcome === 'priced'
        ? { reason: `${step?.procedure ?? 'a bound'}, in ${where}` }
        : { leftOut: 'unused', reason: `${step.procedure} gave no price: ${step.explanation}` };
    for (const trade of direct)
      fates.set(placeOf(trade), { leftOut: 'direct', reason: 'it is direct, with one broker on both sides' });
    for (const place of counted.map(placeOf))
      if (!fates.has(place) || fates.get(place)?.leftOut) fates.set(place, fate);
  }
  return fates;
}

function tradesOf(
  ticker: string,
  settlement: Settlement,
  day: Day,
  cancelledRows: readonly CancelledRow[],
): ExplainedTrade[] {
  const { tape, exclusions, catalogue } = day;
  if (!tape) return [];
  const reads = settlement.tradesRead.filter((read) => read.ticker === ticker);
  const fates = fatesOf(reads, settlement);
  // A trade at the very end of a window is outside it, which is worth seeing.
  const periods = periodsRead(settlement, ticker).map(throughEnd);
  const isNear = (time: Time): boolean => periods.some((period) => within(time, period));
  const decimals = (catalogue.find(ticker) ?? settlement.maturity).contract.decimals;
  const explained = (id: string, { time, price, quantity }: Partial<Trade>, fate: Fate): ExplainedTrade => {
    const value = price === undefined ? undefined : priceOfUnits(price);
    return {
      ticker,
      id,
      time: time === undefined ? '' : formatTime(time, 'milliseconds'),
      price: value ? fixed(value, Math.max(decimals, value.decimalPlaces())) : '',
      quantity: `${quantity ?? ''}`,
      ...fate,
    };
  };

  const live = tape.where(ticker, () => true);
  const ids = tape.namesOf(live);
  const outside: Fate = { leftOut: 'outside', reason: `it is not in ${reads[0]?.where}` };
  const standing = live.flatMap((trade, i) => {
    const id = ids[i] ?? '';
    const read = fates.get(placeOf(trade));
    if (read || !isNear(trade.time)) return read ? explained(id, trade, read) : [];
    const exclusion = exclusions.find(
      (each) => each.ticker === ticker && (each.id === id || each.trade === tradeText(trade)),
    );
    return explained(
      id,
      trade,
      exclusion
        ? { leftOut: 'excluded', reason: `it was excluded by ${decidedBy(exclusion, AS_WRITTEN)}` }
        : outside,
    );
  });

  const ofTicker = tape.byTicker.get(ticker);
  const struckOut = ofTicker?.list?.filter((time, _, id) => ofTicker.cancelled.has(id) && isNear(time)) ?? [];
  const cancelled = new Map(struckOut.map((trade) => [tape.idText(trade.id), trade as Partial<Trade>]));
  for (const row of cancelledRows) {
    const id = row.id ?? `line-${row.line}`;
    if (row.ticker === ticker && row.time !== undefined && isNear(row.time) && !cancelled.has(id))
      cancelled.set(id, row);
  }
  return [...standing, ...[...cancelled].map(([id, trade]) => explained(id, trade, CANCELLED))].sort((a, b) =>
    compareText(a.time, b.time),
  );
}

/** The trades behind a price, and those of the same window that were left out. */
export function tradesBehind(
  settlement: Settlement,
  day: Day,
  cancelledRows: readonly CancelledRow[],
): ExplainedTrade[] {
  return unique(settlement.tradesRead.map(({ ticker }) => ticker)).flatMap((ticker) =>
    tradesOf(ticker, settlement, day, cancelledRows),
  );
}

function tableLines(trades: readonly ExplainedTrade[], hasReasons: boolean): string[] {
  const head = ['Ticker', 'Id', 'Time', 'Price', 'Quantity', hasReasons ? 'Why' : ''];
  const rows = trades.map(({ ticker, id, time, price, quantity, reason }) => [
    ticker,
    id,
    time,
    price,
    quantity,
    hasReasons ? reason : '',
  ]);
  return rows.length > 0 ? aligned([head, ...rows], [3, 4]) : [];
}

export function tradeLines(trades: readonly ExplainedTrade[], { dependsOn }: Settlement): string[] {
  const counted = groupBy(
    trades.filter(({ leftOut }) => !leftOut),
    ({ reason }) => reason,
  );
  const followed = [...dependsOn.keys()];
  const hint =
    followed.length > 0 ? ` It follows ${listed(followed)}, whose trades explain lists in the same way.` : '';
  return [
    ...(counted.size === 0 ? ['', `No trade of its own is behind this price.${hint}`] : []),
    ...[...counted].flatMap(([reason, same]) =>
      section(`Trades that counted for ${reason}`, tableLines(same, false)),
    ),
    ...section(
      'Trades that were left out',
      tableLines(
        trades.filter(({ leftOut }) => leftOut),
        true,
      ),
    ),
  ];
}
