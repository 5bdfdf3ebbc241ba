import { type Decimal, shown } from '../../base/decimal.js';
import { compound } from '../../curves/compounding.js';
import { preRate } from '../../curves/rate-curves.js';
import type { Inquiry } from '../engine/inquiry.js';
import { type Priced, priced } from '../engine/outcome.js';
import { signed } from './curve-steps.js';
import { underlyingOf } from './reference-steps.js';

/** Equations 3.7, 3.8 and 3.18: spot grown at the pre-fixed rate, less a cost of carry. */
export function carriedForward(q: Inquiry, spot: Decimal, carry: Decimal): Priced {
  const rate = preRate(q, q.maturity);
  const du = q.maturity.businessDays;
  const formula = `${shown(spot)} × ((1 + ${shown(rate)}/100) / (1 + ${signed(carry)}/100))^(${du}/252)`;
  return priced(spot.times(compound(rate, du)).div(compound(carry, du)), formula, { spot, rate, carry, du });
}

export const closeOf = (q: Inquiry): Decimal => q.indicator('CLOSE', q.date, underlyingOf(q));
