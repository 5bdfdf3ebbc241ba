import { memoized } from '../base/collections.js';

/** `YYYY-MM-DD`. Such strings order as their dates do. */
export type IsoDate = string;
/** `YYYY-MM`. */
export type Month = string;

const DAY_MS = 86_400_000;

export const WEEKDAY = { monday: 1, wednesday: 3, thursday: 4, friday: 5 } as const;

const dayNumber = memoized((date: IsoDate): number => Date.parse(date) / DAY_MS);
const dateOfDay = memoized((day: number): IsoDate => new Date(day * DAY_MS).toISOString().slice(0, 10));

export function addDays(date: IsoDate, days: number): IsoDate {
  return dateOfDay(dayNumber(date) + days);
}

/** The manual's DC, dias corridos. */
export function daysBetween(from: IsoDate, to: IsoDate): number {
  return dayNumber(to) - dayNumber(from);
}

/** Sunday is 0. */
export function weekdayOf(date: IsoDate): number {
  return (dayNumber(date) + WEEKDAY.thursday) % 7;
}

export function isWeekday(date: IsoDate): boolean {
  return weekdayOf(date) % 6 !== 0;
}

export function monthOf(date: IsoDate): Month {
  return date.slice(0, 7);
}

export function dayOf(month: Month, day: number): IsoDate {
  return `${month}-${String(day).padStart(2, '0')}`;
}

export function addMonths(month: Month, months: number): Month {
  const count = Number(month.slice(0, 4)) * 12 + Number(month.slice(5, 7)) - 1 + months;
  return `${String(Math.floor(count / 12)).padStart(4, '0')}-${String((count % 12) + 1).padStart(2, '0')}`;
}

export function lastDayOf(month: Month): IsoDate {
  return addDays(dayOf(addMonths(month, 1), 1), -1);
}

export function nthWeekday(month: Month, weekday: number, n: number): IsoDate {
  const first = dayOf(month, 1);
  return addDays(first, ((weekday - weekdayOf(first) + 7) % 7) + 7 * (n - 1));
}

export function lastWeekday(month: Month, weekday: number): IsoDate {
  return addDays(nthWeekday(addMonths(month, 1), weekday, 1), -7);
}
