import type { Decimal } from '../base/decimal.js';
import type { Place } from '../base/problems.js';
import type { Catalogue } from '../day/catalogue.js';

export interface Range {
  readonly low: Decimal;
  readonly high: Decimal;
}

export const TUNNELS = ['bid', 'ask', 'auction'] as const;
export const LIMIT_COLUMNS = TUNNELS.flatMap((tunnel) => [`${tunnel}_low`, `${tunnel}_high`]);

/** Rejection tunnels for bids and for asks, and the auction tunnel. A contract may lack any of them. */
export type Limits = Readonly<Partial<Record<(typeof TUNNELS)[number], Range>>>;

export interface Band {
  readonly contract: string;
  /** `liquid` is the pivots and `other` the rest. The two differ in their auctions, and may in their bands. */
  readonly group?: 'liquid' | 'other';
  readonly form: 'additive' | 'multiplicative' | 'bp';
  readonly widths: Limits;
  /** Tickers. */
  readonly pivots: readonly string[];
  readonly maxQuantity?: number;
  readonly updateSeconds?: number;
  readonly updatePercent?: Decimal;
  readonly place: Place;
}

/** Circular 003/2011 has bands for these, though no settlement rule is held for them. */
export const RETIRED = ['ISU', 'SOJ', 'CPG', 'OZ1'];
const ROLLS_OF_2011: Readonly<Record<string, string>> = { MR1: 'CCM', SR1: 'SOJ' };

export function legOfRoll(catalogue: Catalogue, code: string): string | undefined {
  return catalogue.contractOfRoll(code)?.code ?? ROLLS_OF_2011[code];
}

export function isInside(price: Decimal, range: Range | undefined): boolean {
  return !range || (price.gte(range.low) && price.lte(range.high));
}

/** Circular 003/2011, annex I. */
export function limitsAround(centre: Decimal, { form, widths }: Band): Limits {
  const limit = (width: Decimal): Decimal =>
    form === 'multiplicative'
      ? centre.plus(centre.abs().times(width))
      : centre.plus(form === 'bp' ? width.div(100) : width);
  return Object.fromEntries(
    Object.entries(widths).map(([tunnel, { low, high }]) => [tunnel, { low: limit(low), high: limit(high) }]),
  );
}
