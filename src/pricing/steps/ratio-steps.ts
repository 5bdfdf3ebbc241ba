import { type Decimal, mean, shown } from '../../base/decimal.js';
import type { Maturity } from '../../instruments/contract.js';
import type { Inquiry } from '../engine/inquiry.js';
import { type Outcome, type Priced, priced, skipped } from '../engine/outcome.js';
import { pivots, withChange } from './neighbours.js';

function scaled(q: Inquiry, ratio: Decimal, source: string): Priced {
  const previous = q.priorOf(q.ticker);
  return priced(previous.times(ratio), `yesterday's ${shown(previous)} × ${shown(ratio)}, ${source}`, {
    previous,
    ratio,
  });
}

/** A maturity that expires today settles at an outside price, so its move says nothing of the others. */
export function ratioPivots(q: Inquiry): Maturity[] {
  return withChange(q, pivots(q)).filter(({ expiry }) => expiry > q.date);
}

/** Equations 6.1 and 6.2: yesterday's price times the mean of the pivots' ratios to yesterday. */
export function byRatioOfPivots(q: Inquiry): Outcome {
  const tickers = ratioPivots(q).map(({ ticker }) => ticker);
  if (tickers.length === 0) return skipped('no maturity was priced by P1 or P2');
  const today = (ticker: string): Decimal =>
    q.edition.rules.ratioBeforeRounding ? q.unroundedPriceOf(ticker) : q.priceOf(ticker);
  const ratio = mean(tickers.map((ticker) => today(ticker).div(q.priorOf(ticker))));
  return scaled(q, ratio, `the mean ratio to yesterday of ${tickers.join(', ')}`);
}

/** Equation 6.3: yesterday's price times the index's ratio to yesterday. */
export function byRatioOfIndex(q: Inquiry, index: string): Priced {
  const today = q.indicator('CLOSE', q.date, index);
  const yesterday = q.indicator('CLOSE', q.yesterday.catalogue.date, index);
  const source = `which is ${index}'s close over yesterday's (${shown(today)} / ${shown(yesterday)})`;
  return scaled(q, today.div(yesterday), source);
}
