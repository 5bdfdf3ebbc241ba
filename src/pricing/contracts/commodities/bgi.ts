import { type Decimal, shown } from '../../../base/decimal.js';
import { missingInAnnex } from '../../../curves/price-view.js';
import type { Maturity } from '../../../instruments/contract.js';
import { maturityCode } from '../../../instruments/ticker.js';
import type { Rules } from '../../../rules/editions.js';
import type { Inquiry } from '../../engine/inquiry.js';
import { type Priced, priced, skipped } from '../../engine/outcome.js';
import type { Sequence, Step } from '../../engine/step.js';
import { byRoll, CRITERIA, criteriaMarketSteps, farmMarketSteps, plusChangeOf } from '../../steps/farm-steps.js';
import { warnOfUnknownDate } from '../../steps/from-prices.js';
import { inOwnBlock, keyAmong, namedKey, nearestKey } from '../../steps/harvest.js';
import { WITHIN_OFFERS } from '../../steps/market-steps.js';
import {
  interpolatedListing,
  isNewListing,
  isOldListing,
  nearestTo,
  pivots,
  repeatedListing,
  withChange,
} from '../../steps/neighbours.js';
import { arbitration, finalSettlement } from '../../steps/reference-steps.js';

const NO_PIVOT = skipped('no maturity was priced by P1 or P2');

const PRACTICE = 'published practice';

function timesRatioOf(q: Inquiry, key: Maturity, source: string): Priced {
  const previous = q.priorOf(q.ticker);
  const today = q.priceOf(key.ticker);
  const yesterday = q.priorOf(key.ticker);
  const formula = `${shown(previous)} × ${shown(today)} / ${shown(yesterday)}, following ${key.ticker}, ${source}`;
  return priced(previous.times(today).div(yesterday), formula, { key: key.ticker });
}

/** §4.1 P3, unlike §4.4, does not ask that P1 or P2 priced the key, so one that its roll priced serves. */
function pricedKey(q: Inquiry): Maturity | undefined {
  const key = namedKey(q);
  return key && q.hasChange(key) && (q.isPivot(key) || q.procedureOf(key) === 'P2.1') ? key : undefined;
}

function followingKey(rule: string, follow: typeof timesRatioOf): Step {
  return {
    procedure: 'P3',
    rule,
    when: isOldListing,
    bounds: WITHIN_OFFERS,
    apply: (q) => {
      const named = pivots(q).length > 0 && pricedKey(q);
      if (named) return follow(q, named, 'the key that the annex names for its block');
      const candidates = withChange(q, pivots(q));
      const own = keyAmong(q, inOwnBlock(q, candidates));
      // The manual is silent on a block with no pivot; corn's P4 is borrowed.
      const key = own ?? nearestKey(q, candidates);
      const source = own ? 'the key of its block' : 'the nearest key, as its own block has no market price';
      return key ? follow(q, key, source) : NO_PIVOT;
    },
  };
}

const seasonalListing: Step = {
  procedure: 'P3',
  rule: '§4.1 eq. 4.4',
  when: isNewListing,
  bounds: WITHIN_OFFERS,
  apply: (q) => {
    const nearest = nearestTo(q, inOwnBlock(q, pivots(q))) ?? nearestTo(q, pivots(q));
    if (!nearest) return NO_PIVOT;
    const factorOf = ({ month }: Maturity): Decimal => {
      const letter = maturityCode(month).charAt(0);
      return q.parameters().seasonality?.[letter] ?? missingInAnnex(`${q.contract.code}.seasonality.${letter}`);
    };
    const own = factorOf(q.maturity);
    const other = factorOf(nearest);
    const price = q.priceOf(nearest.ticker);
    const formula = `${shown(own)} × ${shown(price)} / ${shown(other)}: ${nearest.ticker} scaled by the seasonal factors`;
    return priced(own.times(price).div(other), formula, { nearest: nearest.ticker });
  },
};

function inDoubt(step: Step): Step {
  return {
    ...step,
    apply: (q) => {
      warnOfUnknownDate(q, '§4.1', 'following the key by difference');
      return step.apply(q);
    },
  };
}

function theoreticalSteps({ cattleKey }: Rules): Step[] {
  if (cattleKey === 'difference')
    return [
      followingKey(`${PRACTICE}, as §4.4 eq. 4.7`, plusChangeOf),
      interpolatedListing('P3', `${PRACTICE}, as §4.4 P6.1`),
      repeatedListing('P3', `${PRACTICE}, as §4.4 P6.2`),
    ];
  const steps = [followingKey('§4.1 eq. 4.3', timesRatioOf), seasonalListing];
  return steps.map(inDoubt);
}

/** §4.1: BGI. Published prices show that it expires at the cattle index, which the manual does not say. */
export const cattle: Sequence = ({ rules }) => [
  {
    steps: [
      finalSettlement('contract specification'),
      ...(rules.criteria2017
        ? [...criteriaMarketSteps(), arbitration(CRITERIA)]
        : [...farmMarketSteps('§4.1'), byRoll('§4.1'), ...theoreticalSteps(rules)]),
    ],
  },
];
