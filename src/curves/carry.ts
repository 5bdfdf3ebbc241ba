import { type Decimal, round } from '../base/decimal.js';
import type { Maturity, Term } from '../instruments/contract.js';
import { compound, compoundRate } from './compounding.js';
import type { PriceView } from './price-view.js';
import { preRate } from './rate-curves.js';

/** The pre-fixed interest factor from one date to another. */
export function forwardFactor(view: PriceView, from: Term, to: Term): Decimal {
  const factor = (term: Term): Decimal => compound(preRate(view, term), term.businessDays);
  return factor(to).div(factor(from));
}

/** Equation 3.3, in percent a year. Two decimals of a percentage are the manual's four of a fraction. */
export function impliedCarry(
  view: PriceView,
  front: Maturity,
  later: Maturity,
  laterPrice = view.priceOf(later.ticker),
): Decimal {
  const growth = laterPrice.div(view.priceOf(front.ticker));
  return round(
    compoundRate(forwardFactor(view, front, later).div(growth), later.businessDays - front.businessDays),
    2,
  );
}
