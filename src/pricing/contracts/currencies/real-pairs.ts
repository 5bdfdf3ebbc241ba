import type { Decimal } from '../../../base/decimal.js';
import type { Inquiry } from '../../engine/inquiry.js';
import type { Sequence } from '../../engine/step.js';
import { sameMonth, underlyingOf } from '../../steps/reference-steps.js';
import { dollarByParity } from './dol.js';
import { cross, currencyOf, fixingDayOf, fixingRate, LOT, realClosingSteps } from './fixing.js';

function pairPrice(q: Inquiry): Decimal {
  return q.priceOf(sameMonth(q, underlyingOf(q))).div(LOT);
}

/** The dollar pair's price is the fixing itself (equation 2.10), except where the two are fixed on different days. */
function parityAtFixing(q: Inquiry): Decimal {
  if (fixingDayOf(q) !== fixingDayOf(q, 'dollar-pair')) return fixingRate(q);
  return q.optionalIndicator(`FIXING_${currencyOf(q).iso}`, fixingDayOf(q)) ?? pairPrice(q);
}

/** §2.3: currencies against the real. */
export const realPair: Sequence = (setting) => [
  {
    needs: [underlyingOf(setting), 'DOL', 'DI1', 'DDI'],
    steps: [
      ...realClosingSteps(parityAtFixing),
      {
        procedure: 'PARITY',
        rule: '§2.3.1 eq. 2.4',
        apply: (q) => {
          const listed = q.maturities('DOL').find(({ expiry }) => expiry === q.maturity.expiry);
          if (listed) return cross(q, q.priceOf(listed.ticker).div(LOT), pairPrice(q));
          // Published prices fit this dollar unrounded. They also stray by up to the rounding of the dollar
          // pair, as if B3 crossed it with an unrounded forward; the margin lets a reconciliation say so.
          const implied = dollarByParity(q);
          const how = `; no DOL expires on ${q.maturity.expiry}, so the dollar is ${implied.explanation}`;
          const crossed = cross(q, implied.value.div(LOT), pairPrice(q), how);
          const margin = crossed.value.times('0.0005').div(pairPrice(q).times(LOT));
          return { ...crossed, figures: { ...implied.figures, rounding_margin: margin } };
        },
      },
    ],
  },
];
