import { shown } from '../../../base/decimal.js';
import { preRate } from '../../../curves/rate-curves.js';
import { spreadModel } from '../../../curves/selic-spread.js';
import type { Inquiry } from '../../engine/inquiry.js';
import { priced, refused } from '../../engine/outcome.js';
import type { Sequence, Step } from '../../engine/step.js';
import { closingTrades, offersInput, ownTradable, validOffers } from '../../steps/evidence.js';
import { WITHIN_OFFERS } from '../../steps/market-steps.js';
import { dailyRateSteps } from './di1.js';

/** With no closing trade or valid offer in any maturity, the twins go straight to their formulas. */
export function hasClosingInformation(q: Inquiry): boolean {
  q.observes('trades', q.contract.code);
  q.observes(offersInput(ownTradable(q)), q.contract.code);
  return q.once(`closing ${q.contract.code}`, () =>
    q.maturities(q.contract.code).some((maturity) => {
      const tradable = ownTradable(q, maturity);
      if (q.day.given.has(maturity.ticker) || closingTrades(q, tradable)?.trades.length) return true;
      const { bid, ask } = validOffers(q, tradable);
      return bid !== undefined || ask !== undefined;
    }),
  );
}

const interbankPlusSpread: Step = {
  procedure: 'PARITY',
  rule: '§1.4 eq. 1.10',
  bounds: WITHIN_OFFERS,
  apply: (q) => {
    const rate = preRate(q, q.maturity);
    const model = q.once('selic spread', () => spreadModel(q));
    const { a, b, last, explanation } = model;
    const logSpread = model.at(q.maturity.businessDays);
    if (!logSpread)
      return refused(
        `the Selic–CDI regression does not revert to a mean (b = ${b && shown(b)}); it waits for a row in overrides`,
      );
    const formula = `DI1 ${shown(rate)} × e^${shown(logSpread)}; ${explanation}`;
    return priced(rate.times(logSpread.exp()), formula, { a, b, last_log_spread: last, log_spread: logSpread });
  },
};

/** §1.4: OC1. */
export const selicRate: Sequence = ({ rules }) => [
  { needs: ['DI1'], steps: [...dailyRateSteps('SELIC', rules, hasClosingInformation), interbankPlusSpread] },
];
