import { type Decimal, shown } from '../base/decimal.js';

/** General provisions (iii): a difference of prices, or a percentage of the mid. */
export interface SpreadLimit {
  readonly kind: 'difference' | 'percent' | 'none';
  readonly amount: Decimal;
  /** As the annex writes it. */
  readonly text: string;
}

export function isWithinLimit(limit: SpreadLimit, difference: Decimal, base: Decimal): boolean {
  if (limit.kind === 'none') return true;
  return difference.lte(limit.kind === 'percent' ? limit.amount.times(base.abs()).div(100) : limit.amount);
}

export function midOf(bid: Decimal, ask: Decimal): Decimal {
  return bid.plus(ask).div(2);
}

export function isValidSpread(limit: SpreadLimit, bid: Decimal, ask: Decimal): boolean {
  return isWithinLimit(limit, ask.minus(bid), midOf(bid, ask));
}

export type Side = 'bid' | 'ask';

/** A maturity's valid offers. There is a mid only where the spread is valid too. */
export interface Offers {
  readonly bid?: Decimal;
  readonly ask?: Decimal;
  readonly mid?: Decimal;
  readonly explanation: string;
  /** The input that would have shown them, where it was not supplied. */
  readonly notSupplied?: 'books' | 'orders';
  /** What was measured against each limit, for the audit. */
  readonly figures?: Readonly<Record<string, Decimal | number | string | undefined>>;
}

/** The side that has passed a price: a bid above it, or else an ask below it. */
export function sidePassing(price: Decimal, { bid, ask }: Pick<Offers, Side>): Side | undefined {
  return bid?.gt(price) ? 'bid' : ask?.lt(price) ? 'ask' : undefined;
}

/** The spread and its limit in one unit: percent of the mid, or the contract's own. */
function spreadFigures({ kind, amount }: SpreadLimit, bid: Decimal, ask: Decimal): Offers['figures'] {
  const spread = ask.minus(bid);
  const base = midOf(bid, ask).abs();
  if (kind === 'difference') return { spread, max_spread: amount };
  return kind === 'none' || base.isZero()
    ? { spread }
    : { spread: spread.div(base).times(100), max_spread: amount, spread_unit: '%' };
}

/** Offers from one valid price per side. */
export function offersOf(
  bid: Decimal | undefined,
  ask: Decimal | undefined,
  limit: SpreadLimit,
  validity: string,
): Offers {
  if (!bid || !ask) {
    const found = bid
      ? `a valid bid at ${shown(bid)} but no valid ask`
      : ask
        ? `a valid ask at ${shown(ask)} but no valid bid`
        : 'no valid offer';
    return { bid, ask, explanation: `${found} (${validity})` };
  }
  const spread = `bid ${shown(bid)} and ask ${shown(ask)} (${validity}) are ${shown(ask.minus(bid))} apart`;
  const mid = midOf(bid, ask);
  const figures = spreadFigures(limit, bid, ask);
  return isValidSpread(limit, bid, ask)
    ? { bid, ask, mid, figures, explanation: `${spread}, within the limit of ${limit.text}; their mid` }
    : {
        bid,
        ask,
        figures: { ...figures, would_give: mid },
        explanation: `${spread}, over the limit of ${limit.text}`,
      };
}
