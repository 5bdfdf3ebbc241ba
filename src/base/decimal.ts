import { Decimal as Shared } from 'decimal.js';

/** A private clone, so that a host program's decimal.js settings cannot move a price. */
export const Decimal = Shared.clone({
  precision: 34,
  rounding: Shared.ROUND_HALF_UP,
  toExpNeg: -40,
  toExpPos: 40,
});
export type Decimal = Shared;

export const ZERO = new Decimal(0);
export const ONE = new Decimal(1);

/** Ties go away from zero. */
export function round(value: Decimal, decimals: number): Decimal {
  return value.toDecimalPlaces(decimals, Decimal.ROUND_HALF_UP);
}

export function truncate(value: Decimal, decimals: number): Decimal {
  return value.toDecimalPlaces(decimals, Decimal.ROUND_DOWN);
}

export function sum(values: readonly Decimal[]): Decimal {
  return values.reduce((total, value) => total.plus(value), ZERO);
}

export function mean(values: readonly Decimal[]): Decimal {
  return sum(values).div(values.length);
}

/** Text with exactly these decimals, and never a negative zero. */
export function fixed(value: Decimal, decimals: number): string {
  return round(value, decimals).toFixed(decimals);
}

/** An intermediate figure as the audit prints it. */
export function shown(value: Decimal): string {
  return round(value, 10).toFixed();
}
