import { shown } from '../../../base/decimal.js';
import { flatForward } from '../../../curves/interpolation.js';
import type { Rules } from '../../../rules/editions.js';
import type { Inquiry } from '../../engine/inquiry.js';
import { priced } from '../../engine/outcome.js';
import { onlyWhen, type Sequence, type Step } from '../../engine/step.js';
import {
  changeOfPrevious,
  type Curve,
  extrapolatedListing,
  interpolatedChange,
  interpolatedRate,
  shortEndSteps,
} from '../../steps/curve-steps.js';
import { marketSteps } from '../../steps/market-steps.js';
import { isNewListing } from '../../steps/neighbours.js';
import { expiryStep } from '../../steps/reference-steps.js';

const CURVE: Curve = {
  section: '§1.1',
  equations: { changes: '1.0', rates: '1.1', last: '1.2' },
  previous: (q, { ticker }) => q.priorOf(ticker),
  interpolate: flatForward,
};

const isJanuary = (q: Inquiry): boolean => q.maturity.month.endsWith('-01');

/** §1.1, for DI1 on the CDI and for OC1 on Selic. Without a market, only the overnight steps are left. */
export function dailyRateSteps(
  overnight: 'CDI' | 'SELIC',
  rules: Rules,
  hasMarket: (q: Inquiry) => boolean = () => true,
): Step[] {
  const rateOfTheDay: Step['apply'] = (q) => {
    const rate = q.indicator(overnight, q.date);
    return priced(
      rate,
      `${q.expiresToday ? 'on expiry' : 'on its last trading day'} it is the day's ${overnight}, ${shown(rate)}`,
    );
  };
  const lastDay = (when: Step['when']): Step => ({ procedure: 'CDI', rule: '§1.1', when, apply: rateOfTheDay });
  return [
    expiryStep('§1.1', rateOfTheDay),
    lastDay((q) => q.isLastTradingDay && !isJanuary(q)),
    ...onlyWhen(hasMarket, marketSteps('§1.1', { bounded: rules.boundsMarketPrices })),
    lastDay((q) => q.isLastTradingDay),
    ...onlyWhen(hasMarket, [
      ...(rules.gaps === 'changes'
        ? [interpolatedChange(CURVE), interpolatedRate(CURVE, 'P3.1', isNewListing)]
        : [interpolatedRate(CURVE, 'P3')]),
      changeOfPrevious(CURVE),
      ...(rules.hasP5 ? shortEndSteps(CURVE) : []),
      extrapolatedListing(CURVE),
    ]),
  ];
}

/** §1.1: DI1. */
export const interbankRate: Sequence = ({ rules }) => [{ steps: dailyRateSteps('CDI', rules) }];
