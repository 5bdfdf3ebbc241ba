import type { Decimal } from '../base/decimal.js';
import type { Place } from '../base/problems.js';
import type { Catalogue } from '../day/catalogue.js';
import type { PivotRule } from './pivots.js';

export interface Range {
  readonly low: Decimal;
  readonly high: Decimal;
}

export const TUNNELS = ['bid', 'ask', 'auction'] as const;
export const LIMIT_COLUMNS = TUNNELS.flatMap((tunnel) => [`${tunnel}_low`, `${tunnel}_high`]);

/** Rejection tunnels for bids and for asks, and the auction tunnel. A contract may lack any of them. */
export type Limits = Readonly<Partial<Record<(typeof TUNNELS)[number], Range>>>;

export interface Band extends PivotRule {
  readonly contract: string;
  /** `liquid` is the pivots and `other` the rest. The two differ in their auctions, and may in their bands. */
  readonly group?: 'liquid' | 'other';
  readonly form: 'additive' | 'multiplicative' | 'bp';
  readonly widths: Limits;
  readonly maxQuantity?: number;
  /** The day's price limit on each side of the settlement, which holds beside the tunnels. */
  readonly dailyLimit?: { readonly size: Decimal; readonly isPercent: boolean };
  /** Whether a direct trade may be registered without an auction. By default, only in the liquid group. */
  readonly directWithoutAuction?: boolean;
  readonly updateSeconds?: number;
  readonly updatePercent?: Decimal;
  readonly place: Place;
}

/** Circular 003/2011 has bands for these, though no settlement rule is held for them. */
export const RETIRED = ['ISU', 'SOJ', 'CPG', 'OZ1', 'WCF', 'WBG'];
/** Spot gold in bars of 250 g, 10 g and 0.225 g, and forward gold. Each is one instrument, with no maturity or settlement. */
export const GOLD = ['OZ1D', 'OZ2D', 'OZ3D', 'OZ1T'];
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

export function dailyLimits({ dailyLimit, form }: Band, settlement: Decimal | undefined): Range | undefined {
  if (!dailyLimit || !settlement) return undefined;
  const { size, isPercent } = dailyLimit;
  const move = isPercent ? settlement.abs().times(size).div(100) : form === 'bp' ? size.div(100) : size;
  return { low: settlement.minus(move), high: settlement.plus(move) };
}
