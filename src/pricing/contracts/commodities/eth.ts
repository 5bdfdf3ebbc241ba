import type { Inquiry } from '../../engine/inquiry.js';
import type { Outcome } from '../../engine/outcome.js';
import type { Sequence, Step } from '../../engine/step.js';
import { CRITERIA, farmMarketSteps, unchanged } from '../../steps/farm-steps.js';
import { FROM_PRICES, warnFromPrices, warnOfUnknownDate } from '../../steps/from-prices.js';
import { WITHIN_OFFERS } from '../../steps/market-steps.js';
import { isOldListing, repeatedListing } from '../../steps/neighbours.js';
import { byRatioOfPivots, ratioPivots } from '../../steps/ratio-steps.js';
import { finalSettlement, finalSettlementIfSupplied } from '../../steps/reference-steps.js';

const SPECIFICATION = 'contract specification';
const THEORETICAL = { procedure: 'P3', when: isOldListing, bounds: WITHIN_OFFERS };

const byMeanRatio: Step = {
  ...THEORETICAL,
  rule: `${FROM_PRICES}, as §6.1 eq. 6.1, 6.2`,
  apply: (q) => {
    const outcome = byRatioOfPivots(q);
    if (outcome.kind === 'priced')
      warnFromPrices(q, 'it follows the mean ratio of the maturities that the market priced');
    return outcome;
  },
};

function repeated(q: Inquiry): Outcome {
  if (q.edition.rules.ethanolFollowsRatio)
    q.warn(
      'rule-not-held',
      "no maturity has a market price, and what B3 now does on such a day is not known, so §4.3 repeats yesterday's price",
    );
  else if (ratioPivots(q).length > 0)
    warnOfUnknownDate(q, '§4.3', 'following the mean ratio of the other maturities');
  return unchanged(q, 'with no market price');
}

/** §4.3: ETH, whose July 2017 criteria differ only in their offers. */
export const ethanol: Sequence = ({ rules }) => {
  const rule = rules.criteria2017 ? CRITERIA : '§4.3';
  return [
    {
      steps: [
        // Published final prices are not the daily sequence's, so a replay takes them as given.
        { ...finalSettlement(SPECIFICATION), when: (q) => q.expiresToday && q.day.mode.kind === 'published' },
        finalSettlementIfSupplied(SPECIFICATION),
        ...farmMarketSteps(rule),
        ...(rules.ethanolFollowsRatio ? [byMeanRatio] : []),
        { ...THEORETICAL, rule, apply: repeated },
        repeatedListing('P4', '§4.3'),
      ],
    },
  ];
};
