import { ensure } from '../collections.js';
import { Decimal, ONE } from '../decimal.js';

/** Business days in a year. */
export const YEAR = 252;

const powers = new Map<string, Decimal>();
const MOST_REMEMBERED = 20_000;

/** base^(n/d). A fractional power is the costly step of a run, and twins and parities ask for the same ones. */
export function power(base: Decimal, n: number, d: number): Decimal {
  if (powers.size > MOST_REMEMBERED) powers.clear();
  return ensure(powers, `${base.toString()}^${n}/${d}`, () => base.pow(new Decimal(n).div(d)));
}

/** (1 + i/100)^(DU/252), for a rate in percent a year. */
export function compound(rate: Decimal, businessDays: number): Decimal {
  return power(rate.div(100).plus(1), businessDays, YEAR);
}

export function compoundRate(factor: Decimal, businessDays: number): Decimal {
  return power(factor, YEAR, businessDays).minus(1).times(100);
}

/** 1 + i·DC/36000, for a rate in percent a year. */
export function accrue(rate: Decimal, calendarDays: number): Decimal {
  return ONE.plus(rate.times(calendarDays).div(36_000));
}

export function accrualRate(factor: Decimal, calendarDays: number): Decimal {
  return factor.minus(1).times(36_000).div(calendarDays);
}
