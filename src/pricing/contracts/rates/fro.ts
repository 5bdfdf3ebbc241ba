import { type Decimal, shown } from '../../../base/decimal.js';
import { accrualRate, accrue, compound } from '../../../curves/compounding.js';
import { preRate } from '../../../curves/rate-curves.js';
import type { Term } from '../../../instruments/contract.js';
import { dollarCycle } from '../../../instruments/expiry.js';
import { priced } from '../../engine/outcome.js';
import { onlyWhen, type Sequence, type Step } from '../../engine/step.js';
import { WITHIN_OFFERS } from '../../steps/market-steps.js';
import { sameMonth } from '../../steps/reference-steps.js';
import { fraSteps } from './frc.js';
import { hasClosingInformation } from './oc1.js';

const couponFraOnSelic: Step = {
  procedure: 'PARITY',
  rule: '§1.6 eq. 1.16',
  bounds: WITHIN_OFFERS,
  apply: (q) => {
    const shortLeg = q.catalogue.maturity('DCO', dollarCycle(q.date, q.catalogue.calendars).shortLeg);
    const days = q.maturity.calendarDays - shortLeg.calendarDays;
    const selicOverCdi = (term: Term): Decimal =>
      compound(preRate(q, term, 'OC1'), term.businessDays).div(compound(preRate(q, term), term.businessDays));
    const frc = q.priceOf(sameMonth(q, 'FRC'));
    const ratio = selicOverCdi(q.maturity).div(selicOverCdi(shortLeg));
    const formula = `((1 + ${shown(frc)} × ${days}/36000) × ${shown(ratio)} − 1) × 36000/${days}`;
    return priced(
      accrualRate(accrue(frc, days).times(ratio), days),
      `FRC times OC1's forward factor over DI1's: ${formula}`,
      { ratio, days },
    );
  },
};

/** §1.6: FRO. */
export const selicFra: Sequence = ({ rules }) => [
  {
    needs: ['FRC', 'DI1', 'OC1'],
    steps: [...onlyWhen(hasClosingInformation, fraSteps(rules)), couponFraOnSelic],
  },
];
