import { type Calendars, HONG_KONG, JOHANNESBURG, NEW_YORK, UNITED_STATES } from '../calendar/calendars.js';
import {
  addDays,
  addMonths,
  dayOf,
  type IsoDate,
  lastDayOf,
  lastWeekday,
  type Month,
  monthOf,
  nthWeekday,
  WEEKDAY,
} from '../calendar/date.js';

type Rule = (month: Month, calendars: Calendars) => IsoDate;

/** The first contract months under each changed rule. */
const MID_MONTH_CURRENCIES_FROM: Month = '2025-09';
const STOCKS_ON_FRIDAY_FROM: Month = '2021-05';
/** T10U17 expired in its own month, and T10H21 in the month before. This is halfway. */
const TREASURY_IN_PREVIOUS_MONTH_FROM: Month = '2019-06';

const firstTradingDay: Rule = (month, { trading }) => trading.onOrAfter(dayOf(month, 1));
const lastTradingDay: Rule = (month, { trading }) => trading.onOrBefore(lastDayOf(month));
const thirdFriday: Rule = (month, { trading }) => trading.onOrBefore(nthWeekday(month, WEEKDAY.friday, 3));

const wednesdayNearest15th = (month: Month): IsoDate => {
  const second = nthWeekday(month, WEEKDAY.wednesday, 2);
  return second >= dayOf(month, 12) ? second : addDays(second, 7);
};

/** A contract that ends at its home exchange's final price cannot expire before that exchange's does. */
function afterHomeExpiry(atHome: (month: Month) => IsoDate): Rule {
  return (month, { trading }) => trading.onOrAfter(atHome(month));
}

const treasuryExpiry: Rule = (month, calendars) => {
  if (month < TREASURY_IN_PREVIOUS_MONTH_FROM) return firstTradingDay(month, calendars);
  let day = lastTradingDay(addMonths(month, -1), calendars);
  while (!NEW_YORK.isOpen(day)) day = calendars.trading.previous(day);
  return day;
};

function midMonthFixing(month: Month, daysBefore: number): IsoDate {
  return UNITED_STATES.shift(nthWeekday(month, WEEKDAY.wednesday, 3), -daysBefore);
}

function currencyExpiry(daysBefore: number): Rule {
  return (month, calendars) => {
    if (month < MID_MONTH_CURRENCIES_FROM) return firstTradingDay(month, calendars);
    return calendars.trading.next(calendars.trading.onOrAfter(midMonthFixing(month, daysBefore)));
  };
}

/** By the names an annex uses for them. */
export const EXPIRY_RULES = {
  'first-trading-day': firstTradingDay,
  'last-trading-day': lastTradingDay,
  'day-before-last-trading-day': (month, calendars) =>
    calendars.trading.previous(lastTradingDay(month, calendars)),
  'sixth-day-before-last': (month, calendars) => calendars.trading.shift(lastTradingDay(month, calendars), -6),
  'last-trading-day-of-previous-month': (month, calendars) => lastTradingDay(addMonths(month, -1), calendars),
  'second-day-before-month': (month, { trading }) => trading.shift(dayOf(month, 1), -2),
  fifteenth: (month, { trading }) => trading.onOrAfter(dayOf(month, 15)),
  'sixteenth-of-previous-month': (month, { trading }) => trading.onOrAfter(dayOf(addMonths(month, -1), 16)),
  'fourth-day-before-previous-25th': (month, { trading }) => trading.shift(dayOf(addMonths(month, -1), 25), -4),
  'wednesday-nearest-15th': (month, { trading }) => trading.onOrAfter(wednesdayNearest15th(month)),
  'second-friday': (month, { trading }) => trading.onOrBefore(nthWeekday(month, WEEKDAY.friday, 2)),
  'third-thursday': (month, { trading }) => trading.onOrBefore(nthWeekday(month, WEEKDAY.thursday, 3)),
  'third-friday': thirdFriday,
  'last-friday': (month, { trading }) => trading.onOrBefore(lastWeekday(month, WEEKDAY.friday)),
  stock: (month, calendars) =>
    month >= STOCKS_ON_FRIDAY_FROM
      ? thirdFriday(month, calendars)
      : calendars.trading.onOrAfter(nthWeekday(month, WEEKDAY.monday, 3)),
  currency: currencyExpiry(2),
  'canadian-dollar': currencyExpiry(1),
  'new-york-third-friday': afterHomeExpiry((month) => NEW_YORK.onOrBefore(nthWeekday(month, WEEKDAY.friday, 3))),
  johannesburg: afterHomeExpiry((month) => JOHANNESBURG.onOrBefore(nthWeekday(month, WEEKDAY.thursday, 3))),
  'hong-kong': afterHomeExpiry((month) => HONG_KONG.previous(HONG_KONG.onOrBefore(lastDayOf(month)))),
  treasury: treasuryExpiry,
  'third-last-trading-day': (month, calendars) => calendars.trading.shift(lastTradingDay(month, calendars), -2),
  'third-wednesday': (month, { trading }) => trading.onOrAfter(nthWeekday(month, WEEKDAY.wednesday, 3)),
  volatility: (month, { trading }) => trading.onOrBefore(addDays(wednesdayNearest15th(addMonths(month, 1)), -30)),
} satisfies Record<string, Rule>;

export type ExpiryRule = keyof typeof EXPIRY_RULES;

/** The day whose exchange rate closes a currency future. Outside mid-month, it is the eve of expiry on the calendar named. */
export function fixingDate(
  { rule, month, expiry }: { readonly rule: ExpiryRule; readonly month: Month; readonly expiry: IsoDate },
  calendars: Calendars,
  eveOn: keyof Calendars,
): IsoDate {
  const midMonth = month >= MID_MONTH_CURRENCIES_FROM && (rule === 'currency' || rule === 'canadian-dollar');
  return midMonth && expiry === EXPIRY_RULES[rule](month, calendars)
    ? midMonthFixing(month, rule === 'currency' ? 2 : 1)
    : calendars[eveOn].previous(expiry);
}

/** Where a date stands in the monthly cycle that DOL, DDI and FRC share (§1.2, §2.1.3). */
export interface DollarCycle {
  /** The first month that expires after the date. */
  readonly front: Month;
  /** The last two trading days before the front expires. */
  readonly roll?: 'eve' | 'last-day';
  /** FRC's short leg: the front, or the month after it during the roll. */
  readonly shortLeg: Month;
}

export function dollarCycle(date: IsoDate, calendars: Calendars): DollarCycle {
  const front = addMonths(monthOf(date), 1);
  const sessionsLeft = calendars.trading.count(date, firstTradingDay(front, calendars));
  if (sessionsLeft > 2) return { front, shortLeg: front };
  return { front, shortLeg: addMonths(front, 1), roll: sessionsLeft === 2 ? 'eve' : 'last-day' };
}
