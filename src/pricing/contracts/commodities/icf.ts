import { type Decimal, round, shown } from '../../../base/decimal.js';
import { roundPrice } from '../../../instruments/contract.js';
import type { Inquiry } from '../../engine/inquiry.js';
import { type Priced, priced } from '../../engine/outcome.js';
import type { Sequence, Step } from '../../engine/step.js';
import { foreignSettlement } from '../../steps/abroad.js';
import { signed } from '../../steps/curve-steps.js';
import { byRoll, CRITERIA, criteriaMarketSteps, farmMarketSteps } from '../../steps/farm-steps.js';
import { FROM_PRICES, warnFromPrices } from '../../steps/from-prices.js';
import { WITHIN_OFFERS } from '../../steps/market-steps.js';

/** Cents a pound to dollars a bag. */
const CONVERSION = '1.3228';

/** Equations 4.5 and 4.6. The manual rounds the spread to cents, and published prices show that B3 does not. */
function coffeeCPlusSpread(q: Inquiry): Priced {
  const today = foreignSettlement(q);
  const yesterday = foreignSettlement(q, q.ticker, q.yesterday.catalogue.date);
  const previous = q.priorOf(q.ticker);
  const exact = previous.minus(yesterday.times(CONVERSION));
  const spread = q.edition.rules.roundsCoffeeSpread ? round(exact, 2) : exact;
  const priceWith = (each: Decimal): Decimal => today.times(CONVERSION).plus(each);
  if (!roundPrice(q.contract, priceWith(spread)).eq(roundPrice(q.contract, priceWith(round(exact, 2)))))
    warnFromPrices(q, 'its spread was not rounded to cents, so it is one tick from the price of equation 4.6');
  const formula = `Coffee "C" ${shown(today)} × ${CONVERSION} + ${signed(spread)}, yesterday's spread (${shown(previous)} − ${shown(yesterday)} × ${CONVERSION})`;
  return priced(priceWith(spread), formula, { spread });
}

function theoretical(rule: string): Step {
  return { procedure: 'P3', rule, bounds: WITHIN_OFFERS, apply: coffeeCPlusSpread };
}

/** §4.2: ICF, and the retired KFE. */
export const arabica: Sequence = ({ rules }) => [
  {
    steps: rules.criteria2017
      ? [...criteriaMarketSteps(), theoretical(`${CRITERIA} eq. 1`)]
      : [
          ...farmMarketSteps('§4.2'),
          byRoll('§4.2'),
          theoretical(`§4.2 eq. 4.5; the unrounded spread is ${FROM_PRICES}`),
        ],
  },
];
