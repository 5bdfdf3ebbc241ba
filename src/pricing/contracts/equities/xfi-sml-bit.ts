import { shown } from '../../../base/decimal.js';
import type { Contract } from '../../../instruments/contract.js';
import type { Inquiry } from '../../engine/inquiry.js';
import { priced } from '../../engine/outcome.js';
import type { Sequence, Step } from '../../engine/step.js';
import { FROM_PRICES, warnFromPrices } from '../../steps/from-prices.js';
import { marketSteps, WITHIN_OFFERS } from '../../steps/market-steps.js';
import { interpolatedListing, isOldListing, repeatedListing } from '../../steps/neighbours.js';
import { byRatioOfIndex, byRatioOfPivots } from '../../steps/ratio-steps.js';
import { expiryStep, finalSettlement, settlementIndexStep, underlyingOf } from '../../steps/reference-steps.js';

const dollarReference: Step['apply'] = (q) => {
  const reference = q.indicator('FOREIGN_SETTLEMENT', q.date, q.ticker);
  const dollar = q.indicator('USD_B3', q.date);
  return priced(
    reference.times(dollar),
    `the reference price in dollars, ${shown(reference)}, × B3's one-day dollar, ${shown(dollar)}`,
  );
};

function finalStep({ section, finalPrice }: Contract): Step {
  if (finalPrice === 'supplied') return finalSettlement('contract specification');
  return finalPrice === 'dollar-reference'
    ? expiryStep(`${section}.2`, dollarReference)
    : settlementIndexStep(`${section}.2`);
}

function sayBorrowed(q: Inquiry, procedure: string): void {
  if (!['GIVEN', 'OVERRIDE', 'EXPIRY'].includes(procedure))
    warnFromPrices(
      q,
      `it was priced by the procedures of ${q.contract.section}, which is another contract's section`,
    );
}

/** §3.12, §3.13 and §6.1: XFI, SML and BIT. Published prices show that GLD, ETR, SOL, MBR and VIX follow them. */
export const indexRatio: Sequence = ({ contract, rules }) => {
  const rule = rules.borrowsSequence ? `${FROM_PRICES}, as ${contract.section}.1` : `${contract.section}.1`;
  const theoretical = { rule, when: isOldListing, bounds: WITHIN_OFFERS };
  return [
    {
      steps: [
        finalStep(contract),
        ...marketSteps(rule),
        { procedure: 'P3.1', ...theoretical, apply: byRatioOfPivots },
        { procedure: 'P3.2', ...theoretical, apply: (q) => byRatioOfIndex(q, underlyingOf(q)) },
        interpolatedListing('P4.1', rule),
        repeatedListing('P4.2', rule),
      ],
      remark: rules.borrowsSequence ? sayBorrowed : undefined,
    },
  ];
};
