import { type IsoDate, nthWeekday } from './date.js';

const SUNDAY = 0;

/** The United States keep daylight saving from March's second Sunday to November's first, since 2007. */
export function isUsWinter(date: IsoDate): boolean {
  const year = date.slice(0, 4);
  return date < nthWeekday(`${year}-03`, SUNDAY, 2) || date >= nthWeekday(`${year}-11`, SUNDAY, 1);
}
