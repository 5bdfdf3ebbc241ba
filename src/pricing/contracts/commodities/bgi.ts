import { type Decimal, shown } from '../../../base/decimal.js';
import { missing } from '../../../curves/price-view.js';
import type { Maturity } from '../../../instruments/contract.js';
import { maturityCode } from '../../../instruments/ticker.js';
import { priced, skipped } from '../../engine/outcome.js';
import type { Sequence, Step } from '../../engine/step.js';
import { byRoll, CRITERIA, criteriaMarketSteps, farmMarketSteps } from '../../steps/farm-steps.js';
import { inOwnBlock, keyAmong, nearestKey } from '../../steps/harvest.js';
import { WITHIN_OFFERS } from '../../steps/market-steps.js';
import { isNewListing, isOldListing, nearestTo, pivots, withChange } from '../../steps/neighbours.js';
import { arbitration, finalSettlement } from '../../steps/reference-steps.js';

const NO_PIVOT = skipped('no maturity was priced by P1 or P2');

const ratioOfKey: Step = {
  procedure: 'P3',
  rule: '§4.1 eq. 4.3',
  when: isOldListing,
  bounds: WITHIN_OFFERS,
  apply: (q) => {
    const candidates = withChange(q, pivots(q));
    const own = keyAmong(q, inOwnBlock(q, candidates));
    // The manual is silent on a block with no pivot; corn's P4 is borrowed.
    const key = own ?? nearestKey(q, candidates);
    if (!key) return NO_PIVOT;
    const [previous, today, yesterday] = [q.priorOf(q.ticker), q.priceOf(key.ticker), q.priorOf(key.ticker)];
    const source = own ? 'the key of its block' : 'the nearest key, as its own block has no market price';
    const formula = `${shown(previous)} × ${shown(today)} / ${shown(yesterday)}, following ${key.ticker}, ${source}`;
    return priced(previous.times(today).div(yesterday), formula, { key: key.ticker });
  },
};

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
      return (
        q.parameters().seasonality?.[letter] ?? missing(`${q.contract.code}.seasonality.${letter} in the annex`)
      );
    };
    const [own, other, price] = [factorOf(q.maturity), factorOf(nearest), q.priceOf(nearest.ticker)];
    const formula = `${shown(own)} × ${shown(price)} / ${shown(other)}: ${nearest.ticker} scaled by the seasonal factors`;
    return priced(own.times(price).div(other), formula, { nearest: nearest.ticker });
  },
};

/** §4.1: BGI. Published prices show that it expires at the cattle index, which the manual does not say. */
export const cattle: Sequence = ({ rules }) => [
  {
    steps: [
      finalSettlement('contract specification'),
      ...(rules.criteria2017
        ? [...criteriaMarketSteps(), arbitration(CRITERIA)]
        : [...farmMarketSteps('§4.1'), byRoll('§4.1'), ratioOfKey, seasonalListing]),
    ],
  },
];
