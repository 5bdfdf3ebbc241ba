import { type Decimal, shown } from '../../../base/decimal.js';
import type { IsoDate } from '../../../calendar/date.js';
import { type CurrencyTerms, isQuotedInDollars } from '../../../instruments/contract.js';
import { fixingDate } from '../../../instruments/expiry.js';
import type { Inquiry } from '../../engine/inquiry.js';
import { type Priced, priced } from '../../engine/outcome.js';
import type { Step } from '../../engine/step.js';
import { expiresToday, expiryStep, isForeignHoliday, previousSettlement } from '../../steps/reference-steps.js';

/** DOL and every dollar pair are quoted per thousand. */
export const LOT = 1000;

export function currencyOf({ contract }: Inquiry): CurrencyTerms {
  if (!contract.currency) throw new Error(`${contract.code} has no currency`);
  return contract.currency;
}

export function fixingDayOf(q: Inquiry): IsoDate {
  return fixingDate(q.contract.expiry, q.maturity.month, q.maturity.expiry, q.catalogue.calendars);
}

/** The closing rate of the fixing day or, on a holiday abroad, of the day before. */
export function fixingRate(q: Inquiry): Decimal {
  const { iso } = currencyOf(q);
  const [name, day] = [`FIXING_${iso}`, fixingDayOf(q)];
  return (
    q.optionalIndicator(name, day) ??
    q.indicator(name, isForeignHoliday(q, iso) ? q.catalogue.calendars.business.previous(day) : day)
  );
}

/** The fixing sets the last price, and expiry repeats it. A fixing after the last session (31 December) is taken on expiry. */
export function closingSteps(rules: { fixing: string; expiry: string }, atFixing: (q: Inquiry) => Priced): Step[] {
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

/** Reais per dollar, times or over the currency's rate against the dollar, for the contract's notional. */
export function cross(q: Inquiry, reaisPerDollar: Decimal, parity: Decimal, how = ''): Priced {
  const { iso, notional } = currencyOf(q);
  const isDirect = isQuotedInDollars(iso);
  const perUnit = isDirect ? reaisPerDollar.times(parity) : reaisPerDollar.div(parity);
  return priced(
    perUnit.times(notional),
    `${shown(reaisPerDollar)} ${isDirect ? '×' : '/'} ${shown(parity)} × ${notional}${how}`,
  );
}

export function realClosingSteps(parityAtFixing: (q: Inquiry) => Decimal): Step[] {
  return closingSteps({ fixing: '§2.3.2 eq. 2.5', expiry: '§2.3.3' }, (q) => {
    const ptax = q.indicator('PTAX', q.catalogue.calendars.business.onOrAfter(fixingDayOf(q)));
    return cross(q, ptax, parityAtFixing(q), ', from PTAX and the fixing');
  });
}
