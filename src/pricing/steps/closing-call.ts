import { unique } from '../../base/collections.js';
import { count } from '../../base/wording.js';
import {
  formatPeriod,
  formatTime,
  HOUR,
  type Period,
  throughEnd,
  type Time,
  WHOLE_DAY,
} from '../../calendar/time.js';
import { missingInAnnex } from '../../curves/price-view.js';
import { isTimeAssumed, type Parameters } from '../../day/annex.js';
import { CALL_OVERRUN } from '../../day/closing-times.js';
import { FLAG, type Trade } from '../../day/trade.js';
import type { Inquiry } from '../engine/inquiry.js';

export interface ClosingTrades {
  readonly trades: readonly Trade[];
  /** "the window 16:10:00–16:20:00" */
  readonly where: string;
}

/** The latest opening is Ash Wednesday's, at 13:00, and no contract has closed before 14:00. */
const EARLIEST_CLOSE = 13.5 * HOUR;

const isUnmarked = ({ flags }: Trade): boolean => !(flags & (FLAG.call | FLAG.regular));
const showsAuction = ({ flags }: Trade): boolean => (flags & (FLAG.call | FLAG.auction)) !== 0;

/** Without the call's times, the file's own marks must tell: it is the afternoon's auction that ends the day. */
function lastAuction(q: Inquiry, ticker: string, code: string): Trade[] {
  const day = q.trades(ticker, { period: WHOLE_DAY, of: 'all' });
  const last = day.findLast(({ flags }) => flags & FLAG.call);
  const isClosing = last !== undefined && last.time >= EARLIEST_CLOSE;
  if (day.some(isUnmarked) || (isClosing && day.some(({ time }) => time > last.time)))
    missingInAnnex(`${code}.call`);
  return isClosing ? day.filter(({ time, flags }) => flags & FLAG.call && time >= last.time - CALL_OVERRUN) : [];
}

/** A call's trades may be struck at its last instant. */
function tradesInSpan(q: Inquiry, ticker: string, call: Period): Trade[] {
  return q.trades(ticker, { period: throughEnd(call), of: 'call' });
}

/** The instant of the one auction among trades at several prices. Nothing if no auction shows, or if several do. */
function auctionAmong(trades: readonly Trade[]): Trade | undefined {
  if (unique(trades.map(({ price }) => price)).length < 2) return undefined;
  const signs = trades.filter(showsAuction);
  return unique(signs.map(({ price }) => price)).length === 1 ? signs.at(-1) : undefined;
}

/** The part of an assumed span that the contract's own trades show to be no ordinary trading. */
function spanOfAuctions(q: Inquiry, call: Period): Period {
  const { code } = q.contract;
  return q.once(`auctions of ${code}`, () => {
    const all = q
      .maturities(code)
      .map(({ ticker }) => q.keptTrades(ticker, { period: throughEnd(call), of: 'call' }));
    const decided = all.flatMap((trades) => {
      const auction = auctionAmong(trades);
      const others = trades.filter(({ price }) => price !== auction?.price);
      return auction ? { auction, others } : [];
    });
    const times = all.flat().flatMap((trade) => (showsAuction(trade) ? trade.time : []));
    const hasOthers = (isOnSide: (time: Time, struck: Time) => boolean): boolean =>
      decided.some(({ auction, others }) => others.some(({ time }) => isOnSide(time, auction.time)));
    return {
      start: hasOthers((time, struck) => time < struck) ? Math.min(...times) : call.start,
      end: hasOthers((time, struck) => time > struck) ? Math.max(...times) : call.end,
    };
  });
}

/** A small auction shows no sign, so it cannot be told from an ordinary trade where the span is known to hold those. */
function warnIfOrdinary(q: Inquiry, trades: readonly Trade[], call: Period): void {
  const { start, end } = spanOfAuctions(q, call);
  if (trades.some(({ time }) => time < start || time > end))
    q.warn(
      'call-in-doubt',
      `its trade in the assumed call ${formatPeriod(call)} may be an ordinary one, as other maturities had ordinary trades in that span; correct the call's times in the annex`,
    );
}

/** Trades between the call's end and the extended session, which are all that could be a call that ran long. */
function warnIfCutOff(q: Inquiry, ticker: string, entry: Parameters, call: Period, found: readonly Trade[]): void {
  const until = (end: Time): Period => ({ start: call.end + 1, end: Math.min(end, entry.extendedFrom ?? end) });
  const warn = (which: string): void =>
    q.warn(
      'late-call',
      `trades ${which} at ${formatTime(call.end)} were left out; if the call ran longer, move its end in the annex`,
    );
  // An end that is only assumed may be wrong by hours.
  if (isTimeAssumed(entry, 'call') && !found.some(showsAuction)) {
    const later = q.keptTrades(ticker, { period: until(WHOLE_DAY.end), of: 'all' }).filter(isUnmarked);
    if (found.length === 0 ? later.length > 0 : later.some(showsAuction))
      return warn("after the call's assumed end");
  }
  if (q.keptTrades(ticker, { period: until(call.end + CALL_OVERRUN + 1), of: 'all' }).some(isUnmarked))
    warn("just after the call's end");
}

/** The trades of a ticker's closing call. `code` is its entry in the annex. */
export function callTrades(q: Inquiry, ticker: string, code: string): ClosingTrades {
  const entry = q.times(code, 'call');
  const { call } = entry;
  if (!call) return { trades: lastAuction(q, ticker, code), where: 'the call' };
  const trades = tradesInSpan(q, ticker, call);
  const where = `the call ${formatPeriod(call)}`;
  warnIfCutOff(q, ticker, entry, call, trades);
  if (!isTimeAssumed(entry, 'call')) return { trades, where };

  const auction = auctionAmong(trades);
  if (!auction) {
    if (code === q.contract.code && trades.length > 0 && !trades.some(showsAuction))
      warnIfOrdinary(q, trades, call);
    return { trades, where };
  }
  const struck = trades.filter(({ time, price }) => time === auction.time && price === auction.price);
  const signs =
    auction.flags & FLAG.call
      ? 'the file marks it'
      : 'one stamp and one price, with several buyers and several sellers';
  const leftOut = count(trades.length - struck.length, 'other trade');
  return {
    trades: struck,
    where: `the auction at ${formatTime(auction.time)} (${signs}), leaving out ${leftOut} of ${where}`,
  };
}
