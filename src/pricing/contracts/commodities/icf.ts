import { round, shown } from '../../../base/decimal.js';
import { priced } from '../../engine/outcome.js';
import type { Sequence, Step } from '../../engine/step.js';
import { foreignSettlement } from '../../steps/abroad.js';
import { signed } from '../../steps/curve-steps.js';
import { byRoll, CRITERIA, criteriaMarketSteps, farmMarketSteps } from '../../steps/farm-steps.js';
import { WITHIN_OFFERS } from '../../steps/market-steps.js';

/** Cents a pound to dollars a bag. */
const CONVERSION = '1.3228';

function coffeeCPlusSpread(rule: string): Step {
  return {
    procedure: 'P3',
    rule,
    bounds: WITHIN_OFFERS,
    apply: (q) => {
      const [today, yesterday] = [
        foreignSettlement(q),
        foreignSettlement(q, q.ticker, q.yesterday.catalogue.date),
      ];
      const previous = q.priorOf(q.ticker);
      const spread = round(previous.minus(yesterday.times(CONVERSION)), 2);
      const formula = `Coffee "C" ${shown(today)} × ${CONVERSION} + ${signed(spread)}, yesterday's spread (${shown(previous)} − ${shown(yesterday)} × ${CONVERSION})`;
      return priced(today.times(CONVERSION).plus(spread), formula, { spread });
    },
  };
}

/** §4.2: ICF, and the retired KFE. */
export const arabica: Sequence = ({ rules }) => [
  {
    steps: rules.criteria2017
      ? [...criteriaMarketSteps(), coffeeCPlusSpread(`${CRITERIA} eq. 1`)]
      : [...farmMarketSteps('§4.2'), byRoll('§4.2'), coffeeCPlusSpread('§4.2 eq. 4.5')],
  },
];
