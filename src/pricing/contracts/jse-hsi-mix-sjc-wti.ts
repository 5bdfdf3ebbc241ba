import { shown } from '../../base/decimal.js';
import { chapterOf } from '../../instruments/contract.js';
import { priced } from '../engine/outcome.js';
import type { Bounds, Sequence } from '../engine/step.js';
import { foreignSettlement } from '../steps/abroad.js';
import { validOffers } from '../steps/evidence.js';
import { finalSettlement } from '../steps/reference-steps.js';

/** §4 holds every commodity to its valid offers. SJC has no P2, so only an annex that gives it limits has any. */
const offersIfLimitsAreSet: Bounds = (q) =>
  q.day.annex.parameters.get(q.contract.code)?.groups.length ? validOffers(q) : undefined;

/** §3.4 to §3.6 and §4.5: JSE, HSI, MIX and SJC, and WTI under the July 2017 criteria. */
export const foreignSettled: Sequence = ({ contract }) => [
  {
    steps: [
      // The index futures expire at the home exchange's final price; the commodities at its last daily one.
      ...(chapterOf(contract) === 'equities' ? [finalSettlement(`${contract.section}.2`)] : []),
      {
        procedure: 'REFERENCE',
        rule: contract.section,
        observes: 'outside',
        bounds: chapterOf(contract) === 'commodities' ? [offersIfLimitsAreSet] : undefined,
        apply: (q) => {
          const price = foreignSettlement(q);
          const { conversion } = contract;
          const [times, over] = conversion ?? [1, 1];
          return priced(
            price.times(times).div(over),
            `the settlement abroad, ${shown(price)}${conversion ? `, × ${times} / ${over}` : ''}`,
          );
        },
      },
    ],
  },
];
