import { type Decimal, shown } from '../../../base/decimal.js';
import { accrue, compound } from '../../../curves/compounding.js';
import { cleanCouponRate, preRate } from '../../../curves/rate-curves.js';
import type { Inquiry } from '../../engine/inquiry.js';
import { type Outcome, skipped } from '../../engine/outcome.js';
import type { Sequence } from '../../engine/step.js';
import { signed } from '../../steps/curve-steps.js';
import { FROM_PRICES, newerIndicator, warnFromPrices } from '../../steps/from-prices.js';
import { sameMonth, underlyingOf } from '../../steps/reference-steps.js';
import { dollarByParity } from './dol.js';
import { cross, currencyOf, fixingDayOf, fixingRate, LOT, realClosingSteps } from './fixing.js';

function pairPrice(q: Inquiry): Decimal {
  return q.priceOf(sameMonth(q, underlyingOf(q))).div(LOT);
}

/** CLP and CHL were fixed at different rates on every expiry at hand, by up to 0.9%. */
function ownFixing(q: Inquiry): Decimal | undefined {
  const { code } = q.contract;
  const name = `FIXING_${currencyOf(q).iso}`;
  const own = newerIndicator(q, name, fixingDayOf(q), code);
  if (own) warnFromPrices(q, `it has a fixing of its own, and not that of ${underlyingOf(q)}`);
  else
    q.warn(
      'older-rule',
      `the fixing of ${underlyingOf(q)} was used, but B3 fixes ${code} at another rate; supply ${name} with the key ${code}`,
    );
  return own;
}

/** The dollar pair's price is the fixing itself (equation 2.10), except where the two are fixed on different days. */
function parityAtFixing(q: Inquiry): Decimal {
  const own = q.contract.hasOwnFixing && ownFixing(q);
  if (own) return own;
  if (fixingDayOf(q) !== fixingDayOf(q, 'dollar-pair')) return fixingRate(q);
  return q.optionalIndicator(`FIXING_${currencyOf(q).iso}`, fixingDayOf(q)) ?? pairPrice(q);
}

/** Before version 45: the clean spot, grown at the pre-fixed rate and discounted at the clean coupon, as for CNY. */
function crossOfCleanSpot(q: Inquiry): Outcome {
  const spot =
    q.day.mode.kind === 'needs' ? q.indicator('USD_CLEAN', q.date) : q.optionalIndicator('USD_CLEAN', q.date);
  if (!spot) {
    q.warn(
      'rule-not-held',
      "DOL was crossed, as it is today; on this date B3 built its dollar from the clean spot, so supply the day's USD_CLEAN",
    );
    return skipped('USD_CLEAN is not among the indicators');
  }
  const { businessDays: du, calendarDays: dc } = q.maturity;
  const rate = preRate(q, q.maturity);
  const coupon = cleanCouponRate(q, q.maturity);
  const dollar = spot.times(compound(rate, du)).div(accrue(coupon, dc));
  const how = `; the dollar is ${shown(spot)} × (1 + ${shown(rate)}/100)^(${du}/252) / (1 + ${signed(coupon)} × ${dc}/36000)`;
  const crossed = cross(q, dollar, pairPrice(q), how);
  warnFromPrices(q, 'its dollar was built from the clean spot and the clean coupon');
  return { ...crossed, figures: { du, dc, rate, coupon } };
}

function crossOfDollarFuture(q: Inquiry): Outcome {
  const listed = q.maturities('DOL').find(({ expiry }) => expiry === q.maturity.expiry);
  if (listed) return cross(q, q.priceOf(listed.ticker).div(LOT), pairPrice(q));
  // Published prices fit this dollar unrounded. They also stray by up to the rounding of the dollar
  // pair, as if B3 crossed it with an unrounded forward; the margin lets a reconciliation say so.
  const implied = dollarByParity(q);
  const how = `; no DOL expires on ${q.maturity.expiry}, so the dollar is ${implied.explanation}`;
  const crossed = cross(q, implied.value.div(LOT), pairPrice(q), how);
  const margin = crossed.value.times('0.0005').div(pairPrice(q).times(LOT));
  return { ...crossed, figures: { ...implied.figures, rounding_margin: margin } };
}

/** §2.3: currencies against the real. */
export const realPair: Sequence = (setting) => [
  {
    needs: [underlyingOf(setting), 'DOL', 'DI1', 'DDI'],
    steps: [
      ...realClosingSteps(parityAtFixing),
      ...(setting.rules.crossedDollar === 'clean-spot'
        ? [{ procedure: 'PARITY', rule: `${FROM_PRICES}, as §2.3.10`, apply: crossOfCleanSpot }]
        : []),
      { procedure: 'PARITY', rule: '§2.3.1 eq. 2.4', apply: crossOfDollarFuture },
    ],
  },
];
