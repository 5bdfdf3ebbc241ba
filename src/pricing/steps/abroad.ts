import type { Decimal } from '../../base/decimal.js';
import { WEEKDAYS } from '../../calendar/calendars.js';
import type { IsoDate } from '../../calendar/date.js';
import { indicatorLabel } from '../../day/indicators.js';
import type { Inquiry } from '../engine/inquiry.js';

/** A figure that is published abroad, on a calendar that we do not hold. */
interface Series {
  readonly name: string;
  readonly key?: string;
  readonly isHoliday: (date: IsoDate) => boolean;
}

/** An absent quote may be a late file, so an earlier one stands in only when a holiday is declared. */
export function isForeignHoliday(q: Inquiry, key = q.contract.code, date = q.date): boolean {
  return q.optionalIndicator('FOREIGN_HOLIDAY', date, key)?.isZero() === false;
}

/** The last figure before a date, if it is of a day on which B3 was closed. */
function whileClosed(q: Inquiry, { name, key, isHoliday }: Series, date: IsoDate): Decimal | undefined {
  const lastSession = q.catalogue.calendars.trading.previous(date);
  for (let day = WEEKDAYS.previous(date); day > lastSession; day = WEEKDAYS.previous(day)) {
    const published = q.optionalIndicator(name, day, key);
    if (published) return published;
    if (!isHoliday(day))
      q.warn(
        'foreign-gap',
        `${indicatorLabel(name, day, key)} is absent, so an earlier one was used; B3 was closed that day, so supply it, or declare FOREIGN_HOLIDAY`,
      );
  }
  return undefined;
}

function lastBefore(q: Inquiry, series: Series, date: IsoDate): Decimal {
  return whileClosed(q, series, date) ?? lastPublished(q, series, q.catalogue.calendars.trading.previous(date));
}

/** The date's figure or, on a holiday abroad, the last one published there. */
export function lastPublished(q: Inquiry, series: Series, date: IsoDate): Decimal {
  const { name, key, isHoliday } = series;
  return (
    q.optionalIndicator(name, date, key) ??
    (isHoliday(date) ? lastBefore(q, series, date) : q.indicator(name, date, key))
  );
}

function settlementsOf(q: Inquiry, ticker: string): Series {
  return {
    name: 'FOREIGN_SETTLEMENT',
    key: ticker,
    isHoliday: (date) => isForeignHoliday(q, q.contract.code, date),
  };
}

export function foreignSettlement(q: Inquiry, ticker = q.ticker, date = q.date): Decimal {
  return lastPublished(q, settlementsOf(q, ticker), date);
}

/** The home exchange's last settlement before today. */
export function previousForeignSettlement(q: Inquiry, ticker: string): Decimal {
  return lastBefore(q, settlementsOf(q, ticker), q.date);
}

/** The same, only if it is newer than B3's last session. */
export function foreignSettlementSinceYesterday(q: Inquiry): Decimal | undefined {
  return whileClosed(q, settlementsOf(q, q.ticker), q.date);
}
