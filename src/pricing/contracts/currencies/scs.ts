import { couponRate } from '../../../curves/rate-curves.js';
import { priced } from '../../engine/outcome.js';
import type { Sequence } from '../../engine/step.js';
import { expiryAtPar } from '../../steps/reference-steps.js';

/** §2.2: SCS takes DCO's rate for its date. */
export const currencySwap: Sequence = () => [
  {
    needs: ['DCO'],
    steps: [
      expiryAtPar('§2.2'),
      {
        procedure: 'MIRROR',
        rule: '§2.2',
        apply: (q) =>
          priced(
            couponRate(q, q.maturity, 'DCO'),
            `DCO's rate for ${q.maturity.expiry}, by equation 1.8 if no DCO expires then`,
          ),
      },
    ],
  },
];
