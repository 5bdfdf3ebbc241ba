import { round, shown, sum, truncate } from '../../../base/decimal.js';
import { refused } from '../../engine/outcome.js';
import type { Sequence } from '../../engine/step.js';
import { carriedForward, closeOf } from '../../steps/carried-spot.js';
import { settlementIndexStep } from '../../steps/reference-steps.js';

/** §3.2: BRI. */
export const ibrx: Sequence = () => [
  {
    needs: ['DI1'],
    steps: [
      settlementIndexStep('§3.2.2'),
      {
        procedure: 'PARITY',
        rule: '§3.2.1 eq. 3.8',
        observes: 'outside',
        apply: (q) => {
          const close = truncate(closeOf(q), 0);
          const supplied = q.optionalIndicator('CARRY', q.date, q.contract.code);
          if (supplied) return carriedForward(q, close, supplied);
          const shares = q.day.indicators.keys('INDEX_WEIGHT', q.date);
          const weights = (shares.length > 0 ? shares : ['(each share)']).map((share) => ({
            share,
            weight: q.indicator('INDEX_WEIGHT', q.date, share),
          }));
          // Equation 3.9. The index uses the three-day lending rate, a stock future the day's.
          const carry = sum(
            weights.map(({ share, weight }) =>
              weight
                .div(100)
                .times(q.indicator('LENDING_RATE_3D', q.date, share))
                .div(2),
            ),
          );
          const total = sum(weights.map(({ weight }) => weight));
          if (total.minus(100).abs().gt('0.1'))
            return refused(
              `the INDEX_WEIGHT rows add up to ${shown(total)}, not 100; supply every share, in percent`,
            );
          return carriedForward(q, close, round(carry, 2));
        },
      },
    ],
  },
];
