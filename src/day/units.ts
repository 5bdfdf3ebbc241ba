import { Decimal } from '../base/decimal.js';

/** A price in whole millionths. Market data is too large to hold as decimals, and integers stay exact. */
export type Units = number;

export const UNIT_DECIMALS = 6;

export function priceOfUnits(units: Units): Decimal {
  return new Decimal(`${units}e-${UNIT_DECIMALS}`);
}

export interface Lot {
  readonly price: Units;
  readonly quantity: number;
}

export function totalQuantity(lots: readonly Lot[]): number {
  return lots.reduce((total, { quantity }) => total + quantity, 0);
}

/** Σ price × quantity, in units. */
function turnover(lots: readonly Lot[]): bigint {
  return lots.reduce((total, { price, quantity }) => total + BigInt(price) * BigInt(quantity), 0n);
}

/** The one division that turns exact sums into a price. */
export function averageOf(units: bigint, weight: number): Decimal {
  return new Decimal(`${units}e-${UNIT_DECIMALS}`).div(weight);
}

export function weightedAverage(lots: readonly Lot[]): Decimal {
  return averageOf(turnover(lots), totalQuantity(lots));
}
