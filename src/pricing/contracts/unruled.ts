import { missing } from '../../curves/price-view.js';
import type { Inquiry } from '../engine/inquiry.js';
import type { Sequence } from '../engine/step.js';
import { warnFromPrices } from '../steps/from-prices.js';

/** The price is the desk's own, but the rule of its daily adjustment is ours. */
function sayHowCarried(q: Inquiry): void {
  const { code, carriedBy } = q.contract;
  const { indicators, prior } = q.day;
  if (!carriedBy || !prior.has(q.ticker) || indicators.get('CORRECTION_FACTOR', q.date, code)) return;
  if (indicators.get(carriedBy, q.yesterday.catalogue.date))
    warnFromPrices(q, `its daily adjustment carries yesterday's PU at ${carriedBy}`);
}

/** The foreign rates and the fund futures, listed since version 50. Their terms are known and their rule is not. */
export const unruled: Sequence = ({ contract: { code } }) => [
  {
    steps: [
      {
        procedure: 'GIVEN',
        rule: 'no rule is held',
        observes: 'outside',
        apply: () => missing(`a given price, an override, or a sequence for ${code} in the annex`),
      },
    ],
    remark: sayHowCarried,
  },
];
