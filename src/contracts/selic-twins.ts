import { accrualRate, accrue, compound } from '../curves/compounding.js';
import { preRate } from '../curves/rate-curves.js';
import { spreadModel } from '../curves/selic-spread.js';
import { type Decimal, shown } from '../decimal.js';
import type { Inquiry } from '../engine/inquiry.js';
import { onlyWhen, priced, refused, type Sequence, type Step } from '../engine/step.js';
import type { Term } from '../instruments/contract.js';
import { dollarCycle } from '../instruments/expiry.js';
import { closingTrades, ownListing, validOffers } from '../procedures/evidence.js';
import { sameMonth } from '../procedures/reference-steps.js';
import { fraSteps } from './coupon-fra.js';
import { dailyRateSteps } from './interbank-rate.js';

/** With no closing trade or valid offer in any maturity, the twins go straight to their formulas. */
function hasClosingInformation(q: Inquiry): boolean {
  return q.once(`closing ${q.contract.code}`, () =>
    q.maturities(q.contract.code).some((maturity) => {
      const listing = ownListing(q, maturity);
      if (q.day.given.has(maturity.ticker) || closingTrades(q, listing)?.trades.length) return true;
      const { bid, ask } = validOffers(q, listing);
      return bid !== undefined || ask !== undefined;
    }),
  );
}

const interbankPlusSpread: Step = {
  procedure: 'PARITY',
  rule: '§1.4 eq. 1.10',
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

const couponFraOnSelic: Step = {
  procedure: 'PARITY',
  rule: '§1.6 eq. 1.16',
  apply: (q) => {
    const shortLeg = q.catalogue.maturity('DCO', dollarCycle(q.date, q.catalogue.calendars).shortLeg);
    const days = q.maturity.calendarDays - shortLeg.calendarDays;
    const selicOverCdi = (term: Term): Decimal =>
      compound(preRate(q, term, 'OC1'), term.businessDays).div(compound(preRate(q, term), term.businessDays));
    const frc = q.priceOf(sameMonth(q, 'FRC'));
    const ratio = selicOverCdi(q.maturity).div(selicOverCdi(shortLeg));
    const formula = `((1 + ${shown(frc)} × ${days}/36000) × ${shown(ratio)} − 1) × 36000/${days}`;
    return priced(
      accrualRate(accrue(frc, days).times(ratio), days),
      `FRC times OC1's forward factor over DI1's: ${formula}`,
      { ratio, days },
    );
  },
};

/** §1.6: FRO. */
export const selicFra: Sequence = ({ rules }) => [
  {
    needs: ['FRC', 'DI1', 'OC1'],
    steps: [...onlyWhen(hasClosingInformation, fraSteps(rules)), couponFraOnSelic],
  },
];
