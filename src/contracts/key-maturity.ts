import { shown } from '../decimal.js';
import type { Inquiry } from '../engine/inquiry.js';
import { hasMarketRows } from '../procedures/evidence.js';
import { type Priced, priced, type Sequence, skipped, type Step } from '../engine/step.js';
import type { Maturity } from '../instruments/contract.js';
import { CRITERIA, criteriaMarketSteps, farmMarketSteps } from '../procedures/farm-steps.js';
import { inOwnBlock, keyAmong, nearestKey } from '../procedures/harvest.js';
import { WITHIN_OFFERS } from '../procedures/market-steps.js';
import {
  interpolatedListing,
  isOldListing,
  pivots,
  repeatedListing,
  withChange,
} from '../procedures/neighbours.js';
import { arbitration, finalSettlementIfSupplied, previousSettlement } from '../procedures/reference-steps.js';

/** Equations 4.7 and 4.12. */
function changeOfKey(
  keyOf: (q: Inquiry, candidates: Maturity[]) => Maturity | undefined,
  source: string,
  otherwise: string,
): Step['apply'] {
  return (q) => {
    const key = keyOf(q, withChange(q, pivots(q)));
    if (!key) return skipped(otherwise);
    const [previous, today, yesterday] = [q.priorOf(q.ticker), q.priceOf(key.ticker), q.priorOf(key.ticker)];
    const formula = `${shown(previous)} + (${shown(today)} − ${shown(yesterday)}), following ${key.ticker}, ${source}`;
    return priced(previous.plus(today).minus(yesterday), formula, { key: key.ticker });
  };
}

/** A contract left out of the market data would repeat yesterday for ever, so that is said. */
function unchanged(q: Inquiry, why: string): Priced {
  if (!hasMarketRows(q))
    q.warn(
      'no-market',
      "the market data has no row of this contract, so yesterday's prices are repeated; check that it is whole",
    );
  return previousSettlement(q, why);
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
