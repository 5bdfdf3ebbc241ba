import { type Decimal, shown } from '../../../base/decimal.js';
import type { IsoDate } from '../../../calendar/date.js';
import { type CurrencyTerms, isQuotedInDollars } from '../../../instruments/contract.js';
import { fixingDate } from '../../../instruments/expiry.js';
import type { Inquiry } from '../../engine/inquiry.js';
import { type Priced, priced } from '../../engine/outcome.js';
import type { Step } from '../../engine/step.js';
import { isForeignHoliday, lastPublished } from '../../steps/abroad.js';
import { expiresToday, expiryStep, previousSettlement } from '../../steps/reference-steps.js';

/** DOL and every dollar pair are quoted per thousand. */
export const LOT = 1000;

export function currencyOf({ contract }: Inquiry): CurrencyTerms {
  if (!contract.currency) throw new Error(`${contract.code} has no currency`);
  return contract.currency;
}

/**
 * §2.4.2: a dollar pair is fixed on its last trading day. Published prices show that a pair against the real
 * waits for the year's last business day, on which B3 is closed.
 */
export function fixingDayOf({ contract, maturity, catalogue }: Inquiry, family = contract.family): IsoDate {
  const eveOn = family === 'dollar-pair' ? 'trading' : 'business';
  return fixingDate({ ...maturity, rule: contract.expiry }, catalogue.calendars, eveOn);
}

/** The closing rate of the fixing day or, on a holiday abroad, the last one before it. */
export function fixingRate(q: Inquiry): Decimal {
  const { iso } = currencyOf(q);
  const day = fixingDayOf(q);
  const isHoliday = (date: IsoDate): boolean =>
    isForeignHoliday(q, iso, date) || (date === day && isForeignHoliday(q, iso));
  return lastPublished(q, { name: `FIXING_${iso}`, isHoliday }, day);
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
