import { shown } from '../../../base/decimal.js';
import { accrualRate, accrue, compound } from '../../../curves/compounding.js';
import { previousPtax } from '../../../curves/price-view.js';
import { preRate } from '../../../curves/rate-curves.js';
import { dollarCycle } from '../../../instruments/expiry.js';
import { priced } from '../../engine/outcome.js';
import type { Sequence, Step } from '../../engine/step.js';
import { expiryAtPar, sameMonth } from '../../steps/reference-steps.js';

/** The manual's equation 1.3 is garbled; its divisor is DOL / (PTAX × 1000), as in 1.5. */
const fromDollarFuture: Step['apply'] = (q) => {
  const { businessDays: du, calendarDays: dc } = q.maturity;
  const rate = preRate(q, q.maturity, q.contract.underlying === 'OC1' ? 'OC1' : 'DI1');
  const dollar = q.priceOf(sameMonth(q, 'DOL'));
  const ptax = previousPtax(q);
  const formula = `((1 + ${shown(rate)}/100)^(${du}/252) / (${shown(dollar)} / (${shown(ptax)} × 1000)) − 1) × 36000/${dc}`;
  return priced(accrualRate(compound(rate, du).div(dollar.div(ptax.times(1000))), dc), formula, { du, dc });
};

/** §1.2 and §1.5: DDI from DI1 and FRC, DCO from OC1 and FRO. */
export const dollarCoupon: Sequence = ({ contract: { code, underlying = 'DI1', fra = 'FRC' }, catalogue }) => {
  const cycle = dollarCycle(catalogue.date, catalogue.calendars);
  const shortLeg = catalogue.maturity(code, cycle.shortLeg);
  const fromFra: Step['apply'] = (q) => {
    const short = q.priceOf(shortLeg.ticker);
    const forward = q.priceOf(sameMonth(q, fra));
    const dc1 = shortLeg.calendarDays;
    const dc = q.maturity.calendarDays;
    const formula = `((1 + ${shown(short)} × ${dc1}/36000) × (1 + ${shown(forward)} × ${dc - dc1}/36000) − 1) × 36000/${dc}`;
    return priced(accrualRate(accrue(short, dc1).times(accrue(forward, dc - dc1)), dc), formula, {
      dc,
      dc_short_leg: dc1,
    });
  };
  return [
    {
      needs: [underlying, fra, 'DOL/front'],
      steps: [
        expiryAtPar('§1.2'),
        {
          procedure: 'PARITY',
          rule: '§1.2.1 eq. 1.3',
          when: (q) => q.maturity.month <= cycle.front,
          apply: fromDollarFuture,
        },
        {
          procedure: 'PARITY',
          rule: '§1.2.2 eq. 1.5',
          when: (q) => q.maturity.month === cycle.shortLeg,
          apply: fromDollarFuture,
        },
        { procedure: 'PARITY', rule: `§1.2.2 eq. ${cycle.roll ? '1.6' : '1.4'}`, apply: fromFra },
      ],
    },
  ];
};
