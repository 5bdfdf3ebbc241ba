import { ensure } from '../base/collections.js';
import { Calendar } from './calendar.js';
import type { IsoDate } from './date.js';
import {
  exchangeClosures,
  hongKongClosures,
  johannesburgClosures,
  nationalHolidays,
  newYorkClosures,
  NOVEMBER_20_KNOWN_FROM,
  unitedStatesHolidays,
} from './holidays.js';

export interface Calendars {
  /** Day counts, CDI and PTAX. */
  readonly business: Calendar;
  /** Sessions and expiries. */
  readonly trading: Calendar;
}

/** A user's change to a calendar. A change to the business calendar reaches the trading one too. */
export interface Closure {
  readonly date: IsoDate;
  readonly calendar: keyof Calendars;
  readonly open: boolean;
  /** The first trade date that counts it. */
  readonly knownFrom?: IsoDate;
}

export const UNITED_STATES = new Calendar(unitedStatesHolidays);
export const NEW_YORK = new Calendar(newYorkClosures);
export const JOHANNESBURG = new Calendar(johannesburgClosures);
export const HONG_KONG = new Calendar(hongKongClosures);
export const WEEKDAYS = new Calendar(() => []);

const built = new Map<string, Calendars>();

/** Both calendars as they were known on the trade date. */
export function calendarsOn(tradeDate: IsoDate, closures: readonly Closure[] = []): Calendars {
  const november20Known = tradeDate >= NOVEMBER_20_KNOWN_FROM;
  const known = closures.filter(({ knownFrom }) => knownFrom === undefined || knownFrom <= tradeDate);
  return ensure(built, JSON.stringify([november20Known, known]), () => {
    const changes = (name: keyof Calendars): [IsoDate, boolean][] =>
      known.filter(({ calendar }) => calendar === name).map(({ date, open }) => [date, open]);
    const national = (year: number): IsoDate[] => nationalHolidays(year, november20Known);
    return {
      business: new Calendar(national, new Map(changes('business'))),
      trading: new Calendar(
        (year) => [...national(year), ...exchangeClosures(year)],
        new Map([...changes('business'), ...changes('trading')]),
      ),
    };
  });
}
