import type { Maturity } from '../../../instruments/contract.js';
import type { Inquiry } from '../../engine/inquiry.js';
import { skipped } from '../../engine/outcome.js';
import type { Sequence, Step } from '../../engine/step.js';
import {
  CRITERIA,
  criteriaMarketSteps,
  farmMarketSteps,
  plusChangeOf,
  unchanged,
} from '../../steps/farm-steps.js';
import { inOwnBlock, keyAmong, nearestKey } from '../../steps/harvest.js';
import { WITHIN_OFFERS } from '../../steps/market-steps.js';
import { interpolatedListing, isOldListing, pivots, repeatedListing, withChange } from '../../steps/neighbours.js';
import { arbitration, finalSettlementIfSupplied } from '../../steps/reference-steps.js';

function changeOfKey(
  keyOf: (q: Inquiry, candidates: Maturity[]) => Maturity | undefined,
  source: string,
  otherwise: string,
): Step['apply'] {
  return (q) => {
    const key = keyOf(q, withChange(q, pivots(q)));
    return key ? plusChangeOf(q, key, source) : skipped(otherwise);
  };
}

/** §4.4 and §4.7: CCM and CNL. */
export const keyMaturity: Sequence = ({ contract: { section: rule }, rules }) => {
  const expiry = finalSettlementIfSupplied('contract specification');
  if (rules.criteria2017) return [{ steps: [expiry, ...criteriaMarketSteps(), arbitration(CRITERIA)] }];
  const theoretical = (procedure: string, apply: Step['apply']): Step => ({
    procedure,
    rule,
    when: isOldListing,
    bounds: WITHIN_OFFERS,
    apply,
  });
  const ownKey = (q: Inquiry, candidates: Maturity[]): Maturity | undefined =>
    keyAmong(q, inOwnBlock(q, candidates));
  return [
    {
      steps: [
        expiry,
        ...farmMarketSteps(rule),
        theoretical(
          'P3',
          changeOfKey(ownKey, 'the key of its block', 'no maturity of its block was priced by P1 or P2'),
        ),
        theoretical(
          'P4',
          changeOfKey(nearestKey, 'the nearest key of another block', 'no maturity was priced by P1 or P2'),
        ),
        theoretical('P5', (q) => unchanged(q, 'with no market price in any maturity')),
        interpolatedListing('P6.1', rule),
        repeatedListing('P6.2', rule),
      ],
    },
  ];
};
