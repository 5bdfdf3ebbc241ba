import { memoized } from '../base/collections.js';
import { Decimal, ONE } from '../base/decimal.js';

/** Business days in a year. */
export const YEAR = 252;

/** A fractional power is the costly step of a run, and twins and parities ask for the same ones. */
const rememberedPower = memoized(
  ([base, n, d]: [Decimal, number, number]) => base.pow(new Decimal(n).div(d)),
  ([base, n, d]) => `${base.toString()}^${n}/${d}`,
);

/** base^(n/d) */
export function power(base: Decimal, n: number, d: number): Decimal {
  return rememberedPower([base, n, d]);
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
