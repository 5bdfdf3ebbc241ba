import { Decimal, mean, ONE, shown } from '../../../base/decimal.js';
import { addMonths, dayOf, type IsoDate } from '../../../calendar/date.js';
import type { Inquiry } from '../../engine/inquiry.js';
import { type Priced, priced } from '../../engine/outcome.js';
import type { Sequence } from '../../engine/step.js';
import { foreignSettlement } from '../../steps/abroad.js';
import { farmMarketSteps } from '../../steps/farm-steps.js';
import { WITHIN_OFFERS } from '../../steps/market-steps.js';
import { expiryStep, finalPrice } from '../../steps/reference-steps.js';

/** From the first of the month before the reference month through the last trading day. */
function assessmentDays({ catalogue, maturity }: Inquiry): IsoDate[] {
  return catalogue.calendars.trading.between(dayOf(addMonths(maturity.month, -1), 1), maturity.expiry);
}

/** §4.6 lets the price stand in for an assessment that is late. Only the user knows whether it was. */
function todaysPlatts(q: Inquiry, price: Decimal): Decimal {
  const assessed = q.optionalIndicator('PLATTS', q.date);
  if (!assessed)
    q.warn(
      'late-indicator',
      "today's PLATTS is absent, so its own price stands in; supply it if B3 had it in time",
    );
  return assessed ?? price;
}

/** Equation 4.11, with α the share of the period's sessions that is still to come. */
function blendedWithPlatts(q: Inquiry, price: Decimal): Priced | undefined {
  const period = assessmentDays(q);
  const elapsed = period.filter((day) => day <= q.date);
  if (elapsed.length === 0 || q.expiresToday) return undefined;
  const average = mean(
    elapsed.map((day) => (day === q.date ? todaysPlatts(q, price) : q.indicator('PLATTS', day))),
  );
  const alpha = new Decimal(period.length - elapsed.length).div(period.length);
  const formula = `${shown(alpha)} × ${shown(price)} + (1 − ${shown(alpha)}) × ${shown(average)}, the Platts mean of ${elapsed.length} of ${period.length} sessions`;
  return priced(alpha.times(price).plus(ONE.minus(alpha).times(average)), formula, {
    alpha,
    platts_mean: average,
  });
}

/** §4.6: SOY. */
export const soyFob: Sequence = () => [
  {
    steps: [
      expiryStep('§4.6', (q) => {
        const supplied = q.optionalIndicator('FINAL_SETTLEMENT', q.date, q.ticker);
        return supplied
          ? finalPrice(supplied)
          : priced(
              mean(assessmentDays(q).map((day) => q.indicator('PLATTS', day))),
              'the Platts mean of the whole period',
            );
      }),
      ...farmMarketSteps('§4.6'),
      {
        procedure: 'P3',
        rule: '§4.6 eq. 4.10',
        bounds: WITHIN_OFFERS,
        apply: (q) => priced(foreignSettlement(q), "the settlement of CME's South American soybeans"),
      },
    ],
    finish: { rule: 'eq. 4.11', apply: blendedWithPlatts },
  },
];
