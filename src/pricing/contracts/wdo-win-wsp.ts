import { priced } from '../engine/outcome.js';
import type { Sequence } from '../engine/step.js';
import { sameMonth, underlyingOf } from '../steps/reference-steps.js';

/** §2.1, §3.1 and §3.3: WDO, WIN and WSP take the full-size contract's price. */
export const mirror: Sequence = (setting) => [
  {
    needs: [underlyingOf(setting)],
    steps: [
      {
        procedure: 'MIRROR',
        rule: setting.contract.section,
        apply: (q) => {
          const ticker = sameMonth(q, underlyingOf(q));
          return priced(q.priceOf(ticker), `the settlement of ${ticker}`);
        },
      },
    ],
  },
];
