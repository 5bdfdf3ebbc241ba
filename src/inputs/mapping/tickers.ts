import { addMonths, type IsoDate, type Month, monthOf } from '../../calendar/date.js';
import type { Catalogue } from '../../day/catalogue.js';
import { MONTH_CODES, maturityCode } from '../../instruments/ticker.js';

const MATURITY = `([${MONTH_CODES}])(20\\d\\d|\\d)`;
const FUTURE = new RegExp(`^([A-Z][A-Z0-9]{1,4})${MATURITY}$`);
const ROLL = new RegExp(`^([A-Z][A-Z0-9]{2})${MATURITY}${MATURITY}$`);

/** The first month from `earliest` on that has this letter, in a year that ends with these digits. */
function monthFrom(earliest: Month, letter: string, year: string): Month {
  const number = String(MONTH_CODES.indexOf(letter) + 1).padStart(2, '0');
  if (year.length === 4) return `${year}-${number}`;
  const month = `${earliest.slice(0, 3)}${year}-${number}`;
  return month < earliest ? addMonths(month, 120) : month;
}

/** A maturity may trade into the month after its own, so the search starts a month back. */
function firstUnexpired(code: string, letter: string, year: string, catalogue: Catalogue): Month {
  const month = monthFrom(addMonths(monthOf(catalogue.date), -1), letter, year);
  const expiry: IsoDate = catalogue.find(code + maturityCode(month))?.expiry ?? `${month}-31`;
  return year.length === 1 && expiry < catalogue.date ? addMonths(month, 120) : month;
}

/** `DI1F6` and `DI1F2026` as `DI1F26`. One digit means the first such maturity that has not expired. */
export function withTwoDigitYear(symbol: string, catalogue: Catalogue): string {
  const [, roll = '', nearLetter = '', nearYear = '', farLetter = '', farYear = ''] = ROLL.exec(symbol) ?? [];
  const rolled = catalogue.contractOfRoll(roll);
  if (roll !== '' && rolled) {
    const near = firstUnexpired(rolled.code, nearLetter, nearYear, catalogue);
    return roll + maturityCode(near) + maturityCode(monthFrom(addMonths(near, 1), farLetter, farYear));
  }
  // A share such as CSAN3 has the same shape, and no contract.
  const [, code = '', letter = '', year = ''] = FUTURE.exec(symbol) ?? [];
  return catalogue.contract(code) ? code + maturityCode(firstUnexpired(code, letter, year, catalogue)) : symbol;
}

/** Whether part of a file's name can be meant as a symbol: a maturity, a roll, or a rolling symbol such as `WDOFUT`. */
export function looksLikeSymbol(text: string): boolean {
  return new RegExp(`^[A-Z][A-Z0-9]{1,4}(([${MONTH_CODES}](20\\d\\d|\\d\\d?)){1,2}|FUT|[$@][A-Z]?)$`).test(text);
}
