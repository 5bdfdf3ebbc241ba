import { Decimal } from '../base/decimal.js';
import type { AuditEntry } from '../pricing/audit.js';

/** The day's change: in basis points for a rate, and otherwise in the quote's own unit and in percent. */
export interface Change {
  readonly text: string;
  /** Basis points or percent, to draw. */
  readonly size: number;
}

function signed(value: Decimal, decimals: number): string {
  const rounded = value.toDecimalPlaces(decimals);
  return `${rounded.gt(0) ? '+' : rounded.lt(0) ? '-' : ''}${rounded.abs().toFixed(decimals)}`;
}

export function changeOf({ settlement, previous, date, expiry }: AuditEntry, isRate: boolean): Change | undefined {
  // A rate on its expiry is a convention.
  if (settlement === undefined || previous === undefined || (isRate && expiry === date)) return undefined;
  const difference = new Decimal(settlement).minus(previous);
  const decimals = settlement.split('.')[1]?.length ?? 0;
  if (isRate) {
    const points = difference.times(100);
    return { text: `${signed(points, Math.max(0, decimals - 2))} bp`, size: points.toNumber() };
  }
  if (new Decimal(previous).isZero()) return undefined;
  const percent = difference.div(previous).times(100);
  return { text: `${signed(difference, decimals)} (${signed(percent, 2)}%)`, size: percent.toNumber() };
}
