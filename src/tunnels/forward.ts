import { Decimal } from '../base/decimal.js';
import type { Place } from '../base/problems.js';
import { addDays, daysBetween } from '../calendar/date.js';
import { compound, power } from '../curves/compounding.js';
import type { PriceView } from '../curves/price-view.js';
import { preRate } from '../curves/rate-curves.js';
import type { Range } from './bands.js';

export type ForwardEvent = { readonly ticker: string; readonly place: Place } & (
  | { readonly event: 'trade'; readonly price: Decimal }
  | { readonly event: 'manual'; readonly limits: Range }
  | { readonly event: 'automatic' }
  | { readonly event: 'declaration'; readonly price: Decimal; readonly rate?: Decimal; readonly days?: number }
);

/** Circular 039/2017, annex III §1: the cash market's low and high so far, unless B3 has set limits by hand. */
export class PriceLimits {
  private readonly traded = new Map<string, Range>();
  private readonly manual = new Map<string, Range>();

  after(event: ForwardEvent): Range | undefined {
    const { ticker } = event;
    if (event.event === 'manual') this.manual.set(ticker, event.limits);
    if (event.event === 'automatic') this.manual.delete(ticker);
    if (event.event === 'trade') {
      const { low = event.price, high = event.price } = this.traded.get(ticker) ?? {};
      this.traded.set(ticker, { low: Decimal.min(low, event.price), high: Decimal.max(high, event.price) });
    }
    return this.manual.get(ticker) ?? this.traded.get(ticker);
  }
}

/**
 * §2.1, in percent over the term: [1 + (DI + margin)]^t − 1. As t is in calendar days, DI is
 * yesterday's curve at the forward's maturity, as a rate per calendar day. Margins are percent a day.
 */
export function rateLimits(
  yesterday: PriceView,
  today: string,
  days: number,
  margins: { premium: Decimal; discount: Decimal },
): Range {
  const { catalogue } = yesterday;
  const term = catalogue.term(addDays(today, days));
  const daily = power(
    compound(preRate(yesterday, term), term.businessDays),
    1,
    daysBetween(catalogue.date, term.expiry),
  );
  const over = (margin: Decimal): Decimal => daily.plus(margin.div(100)).pow(days).minus(1).times(100);
  return { low: over(margins.discount.neg()), high: over(margins.premium) };
}
