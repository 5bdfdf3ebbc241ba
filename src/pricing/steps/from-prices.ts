// Rules that no manual at hand has, and that were read from B3's published prices.
import type { Decimal } from '../../base/decimal.js';
import type { IsoDate } from '../../calendar/date.js';
import type { Inquiry } from '../engine/inquiry.js';

/** What the audit gives in place of a section of the manual. */
export const FROM_PRICES = 'read from published prices';

/** `rule` is a clause that says what was done. */
export function warnFromPrices(q: Inquiry, rule: string): void {
  q.warn(
    'rule-from-prices',
    `${rule}; this rule was read from B3's published prices, and is in no manual that we hold`,
  );
}

/** For the days between the last one seen under the manual's rule and the first one seen under the newer. */
export function warnOfUnknownDate(q: Inquiry, used: string, newer: string): void {
  const between = q.edition.changesBetween;
  if (between)
    q.warn(
      'rule-not-held',
      `${used} was used, but B3 changed to ${newer} on an unknown day between ${between.from} and ${between.by}`,
    );
}

/**
 * An indicator that only a newer rule reads. A run does without it, and falls back to the older rule. A replay asks
 * for it like any other outside quote, and takes B3's price as given if it is absent.
 */
export function newerIndicator(q: Inquiry, name: string, date: IsoDate, key?: string): Decimal | undefined {
  return q.day.mode.kind === 'market' ? q.optionalIndicator(name, date, key) : q.indicator(name, date, key);
}
