import { addDays, dayOf, type IsoDate, isWeekday, lastWeekday, nthWeekday, WEEKDAY, weekdayOf } from './date.js';

/** The Gregorian computus, after Meeus. */
function easter(year: number): IsoDate {
  const golden = year % 19;
  const century = Math.floor(year / 100);
  const rest = year % 100;
  const lunar = Math.floor((century - Math.floor((century + 8) / 25) + 1) / 3);
  const epact = (19 * golden + century - Math.floor(century / 4) - lunar + 15) % 30;
  const toSunday = (32 + 2 * (century % 4) + 2 * Math.floor(rest / 4) - epact - (rest % 4)) % 7;
  return addDays(`${year}-03-22`, epact + toSunday - 7 * Math.floor((golden + 11 * epact + 22 * toSunday) / 451));
}

/** Law 14,759 was published on 22 December 2023, and B3 counted its holiday from the next trading day. */
export const NOVEMBER_20_KNOWN_FROM: IsoDate = '2023-12-26';

export function nationalHolidays(year: number, november20Known: boolean): IsoDate[] {
  const days = ['01-01', '04-21', '05-01', '09-07', '11-02', '11-15', '12-25']; // law 662 of 1949, as amended
  days.push('10-12'); // law 6,802
  if (november20Known && year >= 2024) days.push('11-20'); // law 14,759
  // Carnival Monday and Tuesday, Good Friday and Corpus Christi: banks close.
  const movable = [-48, -47, -2, 60].map((offset) => addDays(easter(year), offset));
  return [...days.map((day) => `${year}-${day}`), ...movable];
}

/** Business days on which B3 holds no session. */
export function exchangeClosures(year: number): IsoDate[] {
  let lastWeekdayOfYear = `${year}-12-31`;
  while (!isWeekday(lastWeekdayOfYear)) lastWeekdayOfYear = addDays(lastWeekdayOfYear, -1);
  const days = ['12-24'];
  if (year <= 2021) days.push('01-25'); // São Paulo's holidays, kept through 2021
  if (year <= 2021 && year !== 2020) days.push('07-09', '11-20'); // in 2020 they were moved, and B3 opened
  if (year === 2014) days.push('06-12'); // the World Cup's opening match
  return [...days.map((day) => `${year}-${day}`), lastWeekdayOfYear];
}

/** Federal Reserve holidays, which move the fixing of the mid-month currency futures. */
export function unitedStatesHolidays(year: number): IsoDate[] {
  const month = (n: number): string => `${year}-${String(n).padStart(2, '0')}`;
  const observed = (n: number, day: number): IsoDate => {
    const date = dayOf(month(n), day);
    return weekdayOf(date) === 0 ? addDays(date, 1) : date;
  };
  return [
    observed(1, 1),
    nthWeekday(month(1), WEEKDAY.monday, 3),
    nthWeekday(month(2), WEEKDAY.monday, 3),
    lastWeekday(month(5), WEEKDAY.monday),
    ...(year >= 2022 ? [observed(6, 19)] : []),
    observed(7, 4),
    nthWeekday(month(9), WEEKDAY.monday, 1),
    nthWeekday(month(10), WEEKDAY.monday, 2),
    observed(11, 11),
    nthWeekday(month(11), WEEKDAY.thursday, 4),
    observed(12, 25),
  ];
}

/** The days on which America's exchanges close. Unlike the banks, they keep a Saturday's holiday on the Friday. */
export function newYorkClosures(year: number): IsoDate[] {
  const banksOnly = [nthWeekday(`${year}-10`, WEEKDAY.monday, 2), `${year}-11-11`, `${year}-11-12`];
  const shared = unitedStatesHolidays(year).filter((date) => !banksOnly.includes(date));
  const observed = (date: IsoDate): IsoDate =>
    isWeekday(date) || date.endsWith('-01-01') ? date : addDays(date, -1);
  return [...shared.map(observed), addDays(easter(year), -2)];
}

/** The holidays of South Africa that can fall on the third Thursday of a quarter's last month. */
export function johannesburgClosures(year: number): IsoDate[] {
  return ['03-21', '06-16', '12-16'].map((day) => `${year}-${day}`);
}

/** Hong Kong's holidays that can fall at a month's end, but for the lunar ones, which are not held. */
export function hongKongClosures(year: number): IsoDate[] {
  return [addDays(easter(year), -2), addDays(easter(year), 1)];
}
