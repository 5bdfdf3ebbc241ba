import { formatPeriod, type Period, throughEnd, WHOLE_DAY } from '../../calendar/time.js';
import { type CloseKind, isTimeAssumed, type Parameters } from '../../day/annex.js';
import type { Selection } from '../../day/trade-selection.js';
import { FLAG } from '../../day/trade.js';
import type { Inquiry } from '../engine/inquiry.js';

function tradedOnlyElsewhere(q: Inquiry, { extendedFrom }: Parameters, kind: CloseKind, close: Period): boolean {
  const tickers = q.maturities(q.contract.code).map(({ ticker }) => ticker);
  const inClose: Selection =
    kind === 'call' ? { period: throughEnd(close), of: 'call' } : { period: close, of: 'all' };
  if (tickers.some((ticker) => q.keptTrades(ticker, inClose).length > 0)) return false;
  const session: Selection = { period: { start: 0, end: extendedFrom ?? WHOLE_DAY.end }, of: 'all' };
  // Where the file marks a trade as ordinary, it cannot be the call at another time.
  return tickers.some((ticker) =>
    q.keptTrades(ticker, session).some(({ flags }) => kind === 'window' || !(flags & FLAG.regular)),
  );
}

/** A wrong time looks like a close in which nothing traded, and the later procedures would price it without a word. */
export function warnIfCloseIsQuiet(q: Inquiry, entry: Parameters, kind: CloseKind): void {
  const { code } = q.contract;
  const close = entry[kind];
  if (!close || !isTimeAssumed(entry, kind) || !q.day.tape?.hasTradeFrom(close.start)) return;
  if (q.once(`quiet ${kind} of ${code}`, () => tradedOnlyElsewhere(q, entry, kind, close)))
    q.warn(
      'quiet-close',
      `${code} traded during the day, but none of its maturities did in the assumed ${kind} ${formatPeriod(close)}; check that time, then correct or confirm it in the annex`,
    );
}
