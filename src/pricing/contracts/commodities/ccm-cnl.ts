import type { Maturity } from '../../../instruments/contract.js';
import type { Inquiry } from '../../engine/inquiry.js';
import { type Outcome, skipped } from '../../engine/outcome.js';
import type { Sequence, Step } from '../../engine/step.js';
import {
  CRITERIA,
  criteriaMarketSteps,
  farmMarketSteps,
  plusChangeOf,
  unchanged,
} from '../../steps/farm-steps.js';
import { FROM_PRICES, newerIndicator, warnFromPrices, warnOfUnknownDate } from '../../steps/from-prices.js';
import { inOwnBlock, keyAmong, namedKey, nearestKey } from '../../steps/harvest.js';
import { WITHIN_OFFERS } from '../../steps/market-steps.js';
import { interpolatedListing, isOldListing, pivots, repeatedListing, withChange } from '../../steps/neighbours.js';
import { byRatioOfIndex } from '../../steps/ratio-steps.js';
import { arbitration, finalSettlementIfSupplied } from '../../steps/reference-steps.js';

function changeOfKey(
  keyOf: (q: Inquiry, candidates: Maturity[]) => Maturity | undefined,
  source: string,
  otherwise: string,
): Step['apply'] {
  return (q) => {
    const key = keyOf(q, withChange(q, pivots(q)));
    if (!key) return skipped(otherwise);
    const named = namedKey(q);
    if (named && named.ticker !== key.ticker && q.isPivot(named))
      q.warn(
        'key-ignored',
        `the annex names ${named.ticker} as its key, but ${q.contract.section} chooses by open interest, so it follows ${key.ticker}; remove the key from the annex`,
      );
    return plusChangeOf(q, key, source);
  };
}

/** §4.7 P5 repeats yesterday's price, and B3 has since moved it by an index. */
function byIndex(q: Inquiry, index: string): Outcome {
  const closes = [q.date, q.yesterday.catalogue.date].map((date) => newerIndicator(q, 'CLOSE', date, index));
  if (closes.includes(undefined)) {
    q.warn(
      'older-rule',
      `yesterday's price was repeated, but B3 now moves it by an index; supply CLOSE with the key ${index}, for today and for the session before`,
    );
    return skipped(`the closes of ${index} are not among the indicators`);
  }
  warnFromPrices(q, `with no market, it follows the index ${index}`);
  return byRatioOfIndex(q, index);
}

function repeated(q: Inquiry): Outcome {
  warnOfUnknownDate(q, q.contract.section, "following CEPEA's robusta index");
  return unchanged(q, 'with no market price in any maturity');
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
  const { followsIndex } = rules;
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
        ...(followsIndex ? [{ ...theoretical('P5', (q) => byIndex(q, followsIndex)), rule: FROM_PRICES }] : []),
        theoretical('P5', repeated),
        interpolatedListing('P6.1', rule),
        repeatedListing('P6.2', rule),
      ],
    },
  ];
};
