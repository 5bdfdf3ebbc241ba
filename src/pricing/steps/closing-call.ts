import { formatPeriod, formatTime, HOUR, type Period, throughEnd, WHOLE_DAY } from '../../calendar/time.js';
import { missingInAnnex } from '../../curves/price-view.js';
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

/** Without the call's times, the file's own marks must tell: it is the afternoon's auction that ends the day. */
function lastAuction(q: Inquiry, ticker: string, code: string): Trade[] {
  const day = q.trades(ticker, { period: WHOLE_DAY, of: 'all' });
  const last = day.findLast(({ flags }) => flags & FLAG.call);
  const isClosing = last !== undefined && last.time >= EARLIEST_CLOSE;
  if (day.some(isUnmarked) || (isClosing && day.some(({ time }) => time > last.time)))
    missingInAnnex(`${code}.call`);
  return isClosing ? day.filter(({ time, flags }) => flags & FLAG.call && time >= last.time - CALL_OVERRUN) : [];
}

/** A call may be extended by minutes. One whose end is only assumed may be at quite another time. */
function warnIfCutOff(q: Inquiry, ticker: string, call: Period, mayRunLong: boolean): void {
  const period = { start: call.end + 1, end: mayRunLong ? WHOLE_DAY.end : call.end + CALL_OVERRUN + 1 };
  if (!q.trades(ticker, { period, of: 'all' }).some(isUnmarked)) return;
  const which = mayRunLong ? "after the call's assumed end" : "just after the call's end";
  q.warn(
    'late-call',
    `trades ${which} at ${formatTime(call.end)} were left out; if the call ran longer, move its end in the annex`,
  );
}

/** The trades of a ticker's closing call. `code` is its entry in the annex. */
export function callTrades(q: Inquiry, ticker: string, code: string): ClosingTrades {
  const { call, assumed } = q.parameters(code);
  if (!call) return { trades: lastAuction(q, ticker, code), where: 'the call' };
  // A call's trades are struck at its last instant.
  const trades = q.trades(ticker, { period: throughEnd(call), of: 'call' });
  warnIfCutOff(q, ticker, call, assumed && trades.length === 0);
  return { trades, where: `the call ${formatPeriod(call)}` };
}
