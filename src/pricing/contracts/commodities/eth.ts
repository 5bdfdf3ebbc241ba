import type { Sequence } from '../../engine/step.js';
import { CRITERIA, farmMarketSteps, unchanged } from '../../steps/farm-steps.js';
import { WITHIN_OFFERS } from '../../steps/market-steps.js';
import { isOldListing, repeatedListing } from '../../steps/neighbours.js';
import { finalSettlementIfSupplied } from '../../steps/reference-steps.js';

/** §4.3: ETH, whose July 2017 criteria differ only in their offers. */
export const ethanol: Sequence = ({ rules }) => {
  const rule = rules.criteria2017 ? CRITERIA : '§4.3';
  return [
    {
      steps: [
        finalSettlementIfSupplied('contract specification'),
        ...farmMarketSteps(rule),
        {
          procedure: 'P3',
          rule,
          when: isOldListing,
          bounds: WITHIN_OFFERS,
          apply: (q) => unchanged(q, 'with no market price'),
        },
        repeatedListing('P4', '§4.3'),
      ],
    },
  ];
};
