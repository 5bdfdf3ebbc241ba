import type { Month } from '../../calendar/date.js';
import { formatPeriod, formatTime, type Period } from '../../calendar/time.js';
import { missing, missingInAnnex } from '../../curves/price-view.js';
import { type CloseKind, isTimeAssumed, parametersOn } from '../../day/annex.js';
import { sampleBooks } from '../../day/books.js';
import { bestValidOrders, weightedOrders } from '../../day/orders.js';
import type { Offers } from '../../day/spread.js';
import type { Tape } from '../../day/tape.js';
import { FLAG, type Trade } from '../../day/trade.js';
import type { Inquiry } from '../engine/inquiry.js';
import { callTrades, type ClosingTrades } from './closing-call.js';
import { warnIfCloseIsQuiet } from './quiet-close.js';

/** The maturity itself or one of its rolls, with the way its close is observed. */
export interface Tradable {
  readonly ticker: string;
  /** Its entry in the annex. */
  readonly code: string;
  /** The month that picks its liquidity group. */
  readonly month: Month;
  readonly trades: 'window' | 'call';
  readonly offers: 'sampled-books' | 'best-orders' | 'weighted-orders';
}

export function ownTradable(q: Inquiry, { ticker, contract, month } = q.maturity): Tradable {
  return {
    ticker,
    month,
    code: contract.code,
    trades: contract.trades ?? 'window',
    offers: contract.offers ?? 'best-orders',
  };
}

export function periodOf(q: Inquiry, code: string, kind: CloseKind): Period {
  return q.times(code, kind)[kind] ?? missingInAnnex(`${code}.${kind}`);
}

export function hasMarketRows(q: Inquiry): boolean {
  const { tape, given, books, orders } = q.day;
  return q
    .maturities(q.contract.code)
    .some(({ ticker }) => [tape, given, books, orders].some((input) => input?.has(ticker)));
}

/** Silence means "no trades" only if the contract's market was observed at all. */
export function requireMarket(q: Inquiry): void {
  if (!q.day.tape && q.day.mode.kind === 'market' && !hasMarketRows(q))
    missing(`trades or given prices for ${q.contract.code}`, 'market');
}

/** For a price that only trades can give. */
export function requireTape(q: Inquiry, ticker: string): void {
  if (!q.day.tape) missing(`the trades of ${ticker}`, 'market');
}

/** Why a ticker that is not on the tape has no trades. */
export function noTrades(q: Inquiry): string {
  if (q.day.tape) return 'no trades today';
  return q.day.mode.kind === 'market' ? 'no trades supplied' : 'no trades in the published file';
}

export function tradesIn(q: Inquiry, ticker: string, period: Period): Trade[] {
  const trades = q.trades(ticker, { period, of: 'all' });
  if (trades.some(({ flags }) => flags & FLAG.corrected)) {
    q.warn(
      'corrected-trade',
      `a corrected trade, stamped with the time of its correction, was counted; check when it was made`,
    );
  }
  return trades;
}

/** A file cut before the close looks like a day on which nothing traded in it. */
function warnIfTapeEndsBefore(q: Inquiry, tape: Tape, { start }: Period): void {
  if (!q.once(`trades from ${start}`, () => tape.hasTradeFrom(start))) {
    q.warn(
      'trades-end-early',
      `no trade of any contract is as late as ${formatTime(start)}; check that the trades file is whole`,
    );
  }
}

/** Nothing if the ticker did not trade at all, in which case the annex need not have its times. */
export function closingTrades(q: Inquiry, { ticker, code, trades: kind }: Tradable): ClosingTrades | undefined {
  const { tape } = q.day;
  const entry = parametersOn(q.day.annex, code, q.date);
  const close = entry?.[kind];
  if (tape && close) warnIfTapeEndsBefore(q, tape, close);
  if (!q.observes('trades', code) || !tape?.has(ticker)) return undefined;
  if (entry && code === q.contract.code) warnIfCloseIsQuiet(q, entry, kind);
  if (kind === 'window') {
    const window = periodOf(q, code, 'window');
    return { trades: tradesIn(q, ticker, window), where: `the window ${formatPeriod(window)}` };
  }
  return callTrades(q, ticker, code);
}

/** Leaves out direct trades (one broker on both sides), and says what the file could not tell. */
export function indirect(trades: readonly Trade[]): { trades: Trade[]; direct: Trade[]; note: string } {
  const kept = trades.filter(({ flags }) => !(flags & FLAG.direct));
  const unknown = kept.filter(({ flags }) => !(flags & FLAG.indirect)).length;
  const notes = [
    kept.length < trades.length ? `${trades.length - kept.length} direct left out` : '',
    unknown > 0 ? `the file does not say whether ${unknown} were direct, so they count` : '',
  ].filter(Boolean);
  return {
    trades: kept,
    direct: trades.filter(({ flags }) => flags & FLAG.direct),
    note: notes.length > 0 ? ` (${notes.join('; ')})` : '',
  };
}

export function offersInput({ offers }: Tradable): 'books' | 'orders' {
  return offers === 'sampled-books' ? 'books' : 'orders';
}

/** A listing's valid offers, by its contract's own P2 method. */
export function validOffers(q: Inquiry, tradable: Tradable = ownTradable(q)): Offers {
  const { ticker, code } = tradable;
  const file = offersInput(tradable);
  q.observes(file, code);
  if (q.day[file].size === 0) return { explanation: `no ${file} supplied`, notSupplied: file };
  if (!q.day[file].has(ticker)) return { explanation: `it has no rows in ${file}` };

  const parameters = q.parameters(code);
  const { minQuantity, maxSpread = missingInAnnex(`${code}.max_spread`) } = q.group(code, tradable.month);
  if (tradable.offers === 'sampled-books') {
    const minBooks = parameters.minBooks ?? missingInAnnex(`${code}.min_books`);
    const sampling = { window: periodOf(q, code, 'window'), minQuantity, minBooks, maxSpread };
    return q.once(`offers ${ticker}`, () => sampleBooks(q.snapshots(ticker), sampling));
  }
  const isWeighted = tradable.offers === 'weighted-orders';
  const trades = isWeighted && !parameters.countCallTrades ? [] : (closingTrades(q, tradable)?.trades ?? []);
  // An assumed call is a long span, in which each maturity's own call ends with its auction.
  const struck = tradable.trades === 'call' && isTimeAssumed(parameters, 'call') ? trades.at(-1)?.time : undefined;
  const close = struck ?? periodOf(q, code, tradable.trades).end;
  const test = { close, minQuantity, maxSpread, trades, minExposureSeconds: parameters.minExposureSeconds };
  return (isWeighted ? weightedOrders : bestValidOrders)(q.day.orders.get(ticker) ?? [], test);
}
