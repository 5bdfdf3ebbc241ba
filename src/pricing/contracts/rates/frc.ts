import { type Decimal, round } from '../../../base/decimal.js';
import { accrualRate, accrue } from '../../../curves/compounding.js';
import { flatForwardLinear } from '../../../curves/interpolation.js';
import type { Maturity } from '../../../instruments/contract.js';
import { dollarCycle } from '../../../instruments/expiry.js';
import type { Rules } from '../../../rules/editions.js';
import type { Inquiry } from '../../engine/inquiry.js';
import type { Sequence, Step } from '../../engine/step.js';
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

/** Equation 1.7.1: on the day the short leg moves on, yesterday's rate restated from the new short leg. */
function rebased(q: Inquiry, maturity: Maturity): Decimal {
  const cycle = q.once('dollar cycle', () => dollarCycle(q.date, q.catalogue.calendars));
  if (cycle.roll !== 'eve') return q.priorOf(maturity.ticker);
  const oldLeg = q.catalogue.maturity('DDI', cycle.front);
  const newLeg = q.catalogue.maturity(q.contract.code, cycle.shortLeg);
  const factor = ({ ticker, calendarDays }: Maturity): Decimal =>
    accrue(q.priorOf(ticker), calendarDays - oldLeg.calendarDays);
  const rate = accrualRate(factor(maturity).div(factor(newLeg)), maturity.calendarDays - newLeg.calendarDays);
  return q.noted(`prior ${maturity.ticker} restated by eq. 1.7.1`, round(rate, 2));
}

const NUMBERING = { section: '§1.3', equations: { changes: '1.7', rates: '1.8', last: '1.9' } };
const FIRST_NUMBERING = { section: '§1.2', equations: { changes: '1.3', rates: '1.4', last: '1.5' } };

/** §1.3, for FRC and FRO. */
export function fraSteps(rules: Rules): Step[] {
  const curve: Curve = {
    ...(rules.firstNumbering ? FIRST_NUMBERING : NUMBERING),
    previous: rules.rebasesOnRoll ? rebased : (q, { ticker }) => q.priorOf(ticker),
    interpolate: flatForwardLinear,
  };
  return [
    ...marketSteps(curve.section, { minimums: rules.callNeedsQuantity, bounded: rules.boundsMarketPrices }),
    interpolatedChange(curve),
    interpolatedRate(curve, rules.firstNumbering ? 'P3' : 'P3.1', isNewListing),
    changeOfPrevious(curve),
    ...(rules.hasP5 ? shortEndSteps(curve) : []),
    extrapolatedListing(curve),
  ];
}

/** §1.3: FRC. */
export const couponFra: Sequence = ({ rules }) => [{ steps: fraSteps(rules) }];
