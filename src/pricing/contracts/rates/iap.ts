import { shown } from '../../../base/decimal.js';
import { addMonths } from '../../../calendar/date.js';
import { compound } from '../../../curves/compounding.js';
import { ipcaOf, proRataIpca } from '../../../curves/inflation.js';
import { preRate } from '../../../curves/rate-curves.js';
import { priced } from '../../engine/outcome.js';
import type { Sequence } from '../../engine/step.js';
import { signed } from '../../steps/curve-steps.js';
import { expiryStep } from '../../steps/reference-steps.js';
import { couponBetween } from './dap.js';

/** §1.7: IAP. Its text cites an equation 1.21 that does not exist; the clean coupon is the DAP curve. */
export const inflationIndex: Sequence = () => [
  {
    needs: ['DI1', 'DAP'],
    steps: [
      expiryStep('§1.7.2', (q) =>
        priced(ipcaOf(q, addMonths(q.maturity.month, -1)), "the previous month's IPCA index"),
      ),
      {
        procedure: 'PARITY',
        rule: '§1.7.1 eq. 1.18',
        apply: (q) => {
          const du = q.maturity.businessDays;
          const index = proRataIpca(q, q.date);
          const rate = preRate(q, q.maturity);
          const coupon = couponBetween(
            q,
            q.maturities('DAP').filter(({ businessDays }) => businessDays > 0),
          ).value;
          const formula = `pro-rata IPCA ${shown(index)} × ((1 + ${shown(rate)}/100) / (1 + ${signed(coupon)}/100))^(${du}/252)`;
          const isProjected = q.trail.indicators.some(
            ({ name }) => name === 'IPCA_PROJECTION' || name === 'IPCA_PRORATA',
          );
          return priced(index.times(compound(rate, du)).div(compound(coupon, du)), formula, {
            du,
            pro_rata_ipca: index,
            ipca_projection: isProjected ? undefined : 'none',
            rate,
            coupon,
          });
        },
      },
    ],
  },
];
