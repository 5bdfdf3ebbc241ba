import { shown } from '../../../base/decimal.js';
import { forwardRate } from '../../../curves/forwards.js';
import { priced } from '../../engine/outcome.js';
import type { Sequence } from '../../engine/step.js';
import { isForeignHoliday } from '../../steps/abroad.js';
import { previousSettlement } from '../../steps/reference-steps.js';
import { closingSteps, currencyOf, fixingRate, LOT } from './fixing.js';

/** §2.4: currencies against the dollar. */
export const dollarPair: Sequence = () => [
  {
    steps: [
      ...closingSteps({ fixing: '§2.4.2 eq. 2.10', expiry: '§2.4.3' }, (q) =>
        priced(fixingRate(q).times(LOT), `the fixing, ${shown(fixingRate(q))}, × ${LOT}`),
      ),
      {
        procedure: 'REFERENCE',
        rule: '§2.4.1 eq. 2.9',
        observes: 'outside',
        apply: (q) => {
          const { iso } = currencyOf(q);
          const hasForwards = q.day.indicators.keys(`FORWARD_${iso}`, q.date).length > 0;
          if (!hasForwards && isForeignHoliday(q, iso)) return previousSettlement(q, 'no forwards were published');
          const { value, explanation } = forwardRate(q, iso, q.maturity);
          return priced(value.times(LOT), `${LOT} × the forward: ${explanation}`, { forward: value });
        },
      },
    ],
  },
];
