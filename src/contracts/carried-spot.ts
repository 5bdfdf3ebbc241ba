import { compound } from '../curves/compounding.js';
import { preRate } from '../curves/rate-curves.js';
import { type Decimal, round, shown, sum, truncate } from '../decimal.js';
import type { Inquiry } from '../engine/inquiry.js';
import { type Priced, priced, refused, type Sequence } from '../engine/step.js';
import { signed } from '../procedures/curve-steps.js';
import { expiryStep, settlementIndexStep, underlyingOf } from '../procedures/reference-steps.js';

/** Equations 3.7, 3.8 and 3.18: spot grown at the pre-fixed rate, less a cost of carry. */
export function carriedForward(q: Inquiry, spot: Decimal, carry: Decimal): Priced {
  const [rate, du] = [preRate(q, q.maturity), q.maturity.businessDays];
  const formula = `${shown(spot)} × ((1 + ${shown(rate)}/100) / (1 + ${signed(carry)}/100))^(${du}/252)`;
  return priced(spot.times(compound(rate, du)).div(compound(carry, du)), formula, { spot, rate, carry, du });
}

const closeOf = (q: Inquiry): Decimal => q.indicator('CLOSE', q.date, underlyingOf(q));

/** §3.2: BRI. */
export const ibrx: Sequence = () => [
  {
    needs: ['DI1'],
    steps: [
      settlementIndexStep('§3.2.2'),
      {
        procedure: 'PARITY',
        rule: '§3.2.1 eq. 3.8',
        observes: 'quote',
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

/** §3.9: stock futures. */
export const stock: Sequence = () => [
  {
    needs: ['DI1'],
    steps: [
      expiryStep('§3.9.2', (q) => priced(closeOf(q), `the closing price of ${underlyingOf(q)}`)),
      {
        procedure: 'PARITY',
        rule: '§3.9.1 eq. 3.18',
        observes: 'quote',
        apply: (q) => carriedForward(q, closeOf(q), q.indicator('LENDING_RATE', q.date, underlyingOf(q))),
      },
    ],
  },
];
