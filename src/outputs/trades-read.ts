import type { Period } from '../calendar/time.js';
import type { Settlement, TradesRead } from '../pricing/engine/settlement.js';

/** The trades whose average entered the price, if any did. */
export function pricingTrades({ attempts, tradesRead }: Settlement): TradesRead | undefined {
  return tradesRead.find(({ attempt, counted }) => counted.length > 0 && attempts[attempt]?.outcome === 'priced');
}

/** The periods in which a maturity's steps looked for a ticker's trades. */
export function periodsRead({ selections }: Settlement, ticker: string): Period[] {
  return selections.filter((each) => each.ticker === ticker).map(({ period }) => period);
}
