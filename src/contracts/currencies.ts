import type { IsoDate } from '../calendar/date.js';
import { accrualRate, accrue, compound } from '../curves/compounding.js';
import { forwardRate } from '../curves/forwards.js';
import { cleanCouponRate, preRate } from '../curves/rate-curves.js';
import { type Decimal, round, shown } from '../decimal.js';
import type { Inquiry } from '../engine/inquiry.js';
import { type Priced, priced, type Sequence, type Step } from '../engine/step.js';
import { type CurrencyTerms, isQuotedInDollars } from '../instruments/contract.js';
import { fixingDate } from '../instruments/expiry.js';
import {
  expiresToday,
  expiryStep,
  isForeignHoliday,
  previousSettlement,
  sameMonth,
  underlyingOf,
} from '../procedures/reference-steps.js';
import { dollarByParity } from './dollar.js';

/** DOL and every dollar pair are quoted per thousand. */
const LOT = 1000;

function currencyOf({ contract }: Inquiry): CurrencyTerms {
  if (!contract.currency) throw new Error(`${contract.code} has no currency`);
  return contract.currency;
}

function fixingDayOf(q: Inquiry): IsoDate {
  return fixingDate(q.contract.expiry, q.maturity.month, q.maturity.expiry, q.catalogue.calendars);
}

/** The closing rate of the fixing day or, on a holiday abroad, of the day before. */
function fixingRate(q: Inquiry): Decimal {
  const { iso } = currencyOf(q);
  const [name, day] = [`FIXING_${iso}`, fixingDayOf(q)];
  return (
    q.optionalIndicator(name, day) ??
    q.indicator(name, isForeignHoliday(q, iso) ? q.catalogue.calendars.business.previous(day) : day)
  );
}

/** The fixing sets the last price, and expiry repeats it. A fixing after the last session (31 December) is taken on expiry. */
function closingSteps(rules: { fixing: string; expiry: string }, atFixing: (q: Inquiry) => Priced): Step[] {
  const wasFixedYesterday = (q: Inquiry): boolean =>
    expiresToday(q) && fixingDayOf(q) <= q.yesterday.catalogue.date;
  return [
    {
      ...expiryStep(rules.expiry, (q) => previousSettlement(q, 'expiry repeats the fixing')),
      when: wasFixedYesterday,
    },
    {
      procedure: 'FIXING',
      rule: rules.fixing,
      when: (q) => fixingDayOf(q) <= q.date,
      offGrid: true,
      apply: atFixing,
    },
  ];
}

/** §2.4: currencies against the dollar. */
export const dollarPair: Sequence = () => [
  {
    steps: [
      ...closingSteps({ fixing: '§2.4.2 eq. 2.10', expiry: '§2.4.3' }, (q) =>
        priced(fixingRate(q).times(LOT), `the fixing, ${shown(fixingRate(q))}, × ${LOT}`),
      ),
      {
        procedure: 'REFERENCE',
        rule: '§2.4.1 eq. 2.9',
        observes: 'quote',
        apply: (q) => {
          const { iso } = currencyOf(q);
          const hasForwards = q.day.indicators.keys(`FORWARD_${iso}`, q.date).length > 0;
          if (!hasForwards && isForeignHoliday(q, iso)) return previousSettlement(q, 'no forwards were published');
          const { value, explanation } = forwardRate(q, iso, q.maturity);
          return priced(value.times(LOT), `${LOT} × the forward: ${explanation}`, { forward: value });
        },
      },
    ],
  },
];

/** Reais per dollar, times or over the currency's rate against the dollar, for the contract's notional. */
function cross(q: Inquiry, reaisPerDollar: Decimal, parity: Decimal, how = ''): Priced {
  const { iso, notional } = currencyOf(q);
  const isDirect = isQuotedInDollars(iso);
  const perUnit = isDirect ? reaisPerDollar.times(parity) : reaisPerDollar.div(parity);
  return priced(
    perUnit.times(notional),
    `${shown(reaisPerDollar)} ${isDirect ? '×' : '/'} ${shown(parity)} × ${notional}${how}`,
  );
}

function realClosingSteps(parityAtFixing: (q: Inquiry) => Decimal): Step[] {
  return closingSteps({ fixing: '§2.3.2 eq. 2.5', expiry: '§2.3.3' }, (q) => {
    const ptax = q.indicator('PTAX', q.catalogue.calendars.business.onOrAfter(fixingDayOf(q)));
    return cross(q, ptax, parityAtFixing(q), ', from PTAX and the fixing');
  });
}

function pairPrice(q: Inquiry): Decimal {
  return q.priceOf(sameMonth(q, underlyingOf(q))).div(LOT);
}

/** §2.3: currencies against the real. */
export const realPair: Sequence = (setting) => [
  {
    needs: [underlyingOf(setting), 'DOL', 'DI1', 'DDI'],
    steps: [
      // On the fixing day the dollar pair's price is the fixing itself (equation 2.10).
      ...realClosingSteps(
        (q) => q.optionalIndicator(`FIXING_${currencyOf(q).iso}`, fixingDayOf(q)) ?? pairPrice(q),
      ),
      {
        procedure: 'PARITY',
        rule: '§2.3.1 eq. 2.4',
        apply: (q) => {
          const listed = q.maturities('DOL').find(({ expiry }) => expiry === q.maturity.expiry);
          if (listed) return cross(q, q.priceOf(listed.ticker).div(LOT), pairPrice(q));
          // Published prices fit this dollar unrounded. They also stray by up to the rounding of the dollar
          // pair, as if B3 crossed it with an unrounded forward; the margin lets a reconciliation say so.
          const implied = dollarByParity(q);
          const how = `; no DOL expires on ${q.maturity.expiry}, so the dollar is ${implied.explanation}`;
          const crossed = cross(q, implied.value.div(LOT), pairPrice(q), how);
          const margin = crossed.value.times('0.0005').div(pairPrice(q).times(LOT));
          return { ...crossed, figures: { ...implied.figures, rounding_margin: margin } };
        },
      },
    ],
  },
];

const g = (value: Decimal): Decimal => round(value, 7);

/** §2.3.10: CNY has no dollar pair, so it is carried forward from spot. */
export const yuan: Sequence = () => [
  {
    needs: ['DI1', 'DDI'],
    steps: [
      ...realClosingSteps(fixingRate),
      {
        procedure: 'PARITY',
        rule: '§2.3.10 eq. 2.6',
        observes: 'quote',
        apply: (q) => {
          const { iso, notional } = currencyOf(q);
          const { businessDays: du, calendarDays: dc } = q.maturity;
          const spot = q.indicator(`SPOT_${iso}`, q.date);
          const forward = forwardRate(q, iso, q.maturity).value;
          const [rate, dollarCoupon] = [preRate(q, q.maturity), cleanCouponRate(q, q.maturity)];
          const coupon = g(accrualRate(accrue(dollarCoupon, dc).times(forward.div(spot)), dc)); // equations 2.7 and 2.8
          const reaisPerYuan = g(q.indicator('USD_CLEAN', q.date).div(spot));
          const formula = `${shown(reaisPerYuan)} × (1 + ${shown(rate)}/100)^(${du}/252) / (1 + ${shown(coupon)} × ${dc}/36000) × ${notional}`;
          const value = g(reaisPerYuan.times(compound(rate, du)).div(accrue(coupon, dc))).times(notional);
          return priced(value, formula, { du, dc, forward, dollar_coupon: dollarCoupon, yuan_coupon: coupon });
        },
      },
    ],
  },
];
