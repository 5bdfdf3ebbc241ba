import { ensure } from '../base/collections.js';
import { type Decimal, mean, shown, sum, ZERO } from '../base/decimal.js';
import type { PriceView } from './price-view.js';

const PAIRS = 63;

export interface SpreadModel {
  /** ln(Selic/CDI) on the previous business day. */
  readonly last: Decimal;
  readonly a?: Decimal;
  readonly b?: Decimal;
  readonly explanation: string;
  /** Equation 1.13; nothing if the fitted process has no mean to revert to. */
  readonly at: (businessDays: number) => Decimal | undefined;
}

/** Equations 1.12 to 1.15: ln(Selic/CDI) regressed on its value a day earlier. */
export function spreadModel(view: PriceView): SpreadModel {
  const { business } = view.catalogue.calendars;
  const logs = new Map<string, Decimal>();
  const series = business
    .between(business.shift(view.catalogue.date, -(PAIRS + 1)), view.catalogue.date)
    .map((day) => {
      const ratio = view.indicator('SELIC', day).div(view.indicator('CDI', day));
      return ensure(logs, ratio.toString(), () => ratio.ln());
    });
  const earlier = series.slice(0, -1);
  const later = series.slice(1);
  const last = series.at(-1) ?? ZERO;
  // With a constant regressor b is 0/0.
  if (earlier.every((value) => value.eq(earlier[0] ?? ZERO))) {
    return {
      last,
      at: () => last,
      explanation: `ln(Selic/CDI) had not moved in ${PAIRS} business days, so it stays at its last value`,
    };
  }
  const meanEarlier = mean(earlier);
  const meanLater = mean(later);
  const covariance = sum(earlier.map((x, i) => x.minus(meanEarlier).times((later[i] ?? ZERO).minus(meanLater))));
  const b = covariance.div(sum(earlier.map((x) => x.minus(meanEarlier).pow(2))));
  const a = meanLater.minus(b.times(meanEarlier));
  const theta = a.div(b.neg().plus(1));
  return {
    last,
    a,
    b,
    explanation: `ln(Selic/CDI) reverts from ${shown(last)} to θ = ${shown(theta)} at b = ${shown(b)} a day`,
    // e^(−k·DU) with k = −ln b is b^DU, which also holds for a b at or below zero.
    at: (businessDays) => (b.abs().lt(1) ? theta.plus(last.minus(theta).times(b.pow(businessDays))) : undefined),
  };
}
