import { type Decimal, round, shown } from '../../../base/decimal.js';
import { accrualRate, accrue, compound } from '../../../curves/compounding.js';
import { forwardRate } from '../../../curves/forwards.js';
import { cleanCouponRate, preRate } from '../../../curves/rate-curves.js';
import { priced } from '../../engine/outcome.js';
import type { Sequence } from '../../engine/step.js';
import { currencyOf, fixingRate, realClosingSteps } from './fixing.js';

const g = (value: Decimal): Decimal => round(value, 7);

/** §2.3.10: CNY has no dollar pair, so it is carried forward from spot. */
export const yuan: Sequence = () => [
  {
    needs: ['DI1', 'DDI'],
    steps: [
      ...realClosingSteps(fixingRate),
      {
        procedure: 'PARITY',
        rule: '§2.3.10 eq. 2.6',
        observes: 'outside',
        apply: (q) => {
          const { iso, notional } = currencyOf(q);
          const { businessDays: du, calendarDays: dc } = q.maturity;
          const spot = q.indicator(`SPOT_${iso}`, q.date);
          const forward = forwardRate(q, iso, q.maturity).value;
          const rate = preRate(q, q.maturity);
          const dollarCoupon = cleanCouponRate(q, q.maturity);
          const coupon = g(accrualRate(accrue(dollarCoupon, dc).times(forward.div(spot)), dc)); // equations 2.7 and 2.8
          const reaisPerYuan = g(q.indicator('USD_CLEAN', q.date).div(spot));
          const formula = `${shown(reaisPerYuan)} × (1 + ${shown(rate)}/100)^(${du}/252) / (1 + ${shown(coupon)} × ${dc}/36000) × ${notional}`;
          const value = g(reaisPerYuan.times(compound(rate, du)).div(accrue(coupon, dc))).times(notional);
          return priced(value, formula, { du, dc, forward, dollar_coupon: dollarCoupon, yuan_coupon: coupon });
        },
      },
    ],
  },
];
