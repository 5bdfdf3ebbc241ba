import { memoized, RECENT } from '../base/collections.js';
import { Decimal, exactly, ONE } from '../base/decimal.js';
import { power, powersOf } from '../base/power.js';

export { power };

/** Business days in a year. */
export const YEAR = 252;
const PERCENT = new Decimal('0.01');

/** A rate stays on the curve for days, at one maturity or another. */
const growthAt = memoized((rate: string) => powersOf(new Decimal(rate).times(PERCENT).plus(ONE)));

/** A day asks for each vertex's factor many times: for its PU, its twins, and all that is interpolated from it. */
const factors = memoized(
  ([rate, businessDays]: readonly [string, number]) => growthAt(rate)(businessDays, YEAR),
  ([rate, businessDays]) => `${rate}:${businessDays}`,
  RECENT,
);

/** (1 + i/100)^(DU/252), for a rate in percent a year. */
export function compound(rate: Decimal, businessDays: number): Decimal {
  return factors([exactly(rate), businessDays]);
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
