import { priced } from '../../engine/outcome.js';
import type { Sequence } from '../../engine/step.js';
import { carriedForward, closeOf } from '../../steps/carried-spot.js';
import { expiryStep, underlyingOf } from '../../steps/reference-steps.js';

/** §3.9: stock futures. */
export const stock: Sequence = () => [
  {
    needs: ['DI1'],
    steps: [
      expiryStep('§3.9.2', (q) => priced(closeOf(q), `the closing price of ${underlyingOf(q)}`)),
      {
        procedure: 'PARITY',
        rule: '§3.9.1 eq. 3.18',
        observes: 'outside',
        apply: (q) => carriedForward(q, closeOf(q), q.indicator('LENDING_RATE', q.date, underlyingOf(q))),
      },
    ],
  },
];
