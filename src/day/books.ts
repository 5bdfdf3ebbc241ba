import { type Decimal, shown } from '../base/decimal.js';
import { count } from '../base/wording.js';
import { formatPeriod, type Period, SECOND, type Time } from '../calendar/time.js';
import { type Offers, type Side, type SpreadLimit } from './spread.js';
import { averageOf, type Lot, UNIT_DECIMALS } from './units.js';

/** The whole book at one instant. It stands until the next. */
export interface Snapshot extends Readonly<Record<Side, Lot[]>> {
  readonly time: Time;
}

/** One ticker's books through its window. */
export interface Book {
  /** Absent if the annex gives the ticker none, and then there are no snapshots. */
  readonly window?: Period;
  /** In order of time. */
  snapshots(): readonly Snapshot[];
}

export function bestFirst<T extends Lot>(lots: readonly T[], side: Side): readonly T[] {
  return lots.length < 2
    ? lots
    : lots.toSorted((a, b) => (side === 'bid' ? b.price - a.price : a.price - b.price));
}

export function isCrossed({ bid, ask }: Readonly<Record<Side, readonly Lot[]>>): boolean {
  let bestBid = -Infinity;
  for (const { price } of bid) bestBid = Math.max(bestBid, price);
  for (const { price } of ask) if (bestBid > price) return true;
  return false;
}

/** Σ q·P over the best offers, taking exactly `quantity` of them; nothing if the side is too thin. */
export function turnoverToDepth(lots: readonly Lot[], side: Side, quantity: number): bigint | undefined {
  let left = quantity;
  let sum = 0n;
  for (const lot of bestFirst(lots, side)) {
    sum += BigInt(lot.price) * BigInt(Math.min(lot.quantity, left));
    left -= lot.quantity;
    if (left <= 0) return sum;
  }
  return undefined;
}

export interface Sampling {
  readonly window: Period;
  readonly minQuantity: number;
  readonly minBooks: number;
  readonly maxSpread: SpreadLimit;
}

/** Tests two sides' turnovers in whole numbers, so that a spread exactly on the limit is not lost to rounding. */
function spreadTest({ kind, amount }: SpreadLimit, quantity: number): (bid: bigint, ask: bigint) => boolean {
  if (kind === 'none') return () => true;
  const scale = 10n ** BigInt(amount.decimalPlaces());
  const limit = BigInt(amount.times(scale.toString()).toFixed());
  const widest = limit * BigInt(quantity) * 10n ** BigInt(UNIT_DECIMALS);
  if (kind === 'difference') return (bid, ask) => (ask - bid) * scale <= widest;
  return (bid, ask) => (ask - bid) * scale * 200n <= limit * (bid + ask < 0n ? -bid - ask : bid + ask);
}

/** General provisions (iv), VWAP: the book at the window's start and each second after. Snapshots are in time order. */
export function sampleBooks(
  snapshots: readonly Snapshot[],
  { window, minQuantity, minBooks, maxSpread }: Sampling,
): Offers {
  const tally = { bid: { sum: 0n, books: 0 }, ask: { sum: 0n, books: 0 }, mid: { sum: 0n, books: 0 } };
  const add = (to: typeof tally.mid, sum: bigint, books: number): void => {
    to.sum += books === 1 ? sum : sum * BigInt(books);
    to.books += books;
  };
  const isNarrow = spreadTest(maxSpread, minQuantity);
  const samplesBefore = (time: Time): number =>
    Math.max(0, Math.ceil((Math.min(time, window.end) - window.start) / SECOND));

  snapshots.forEach((snapshot, i) => {
    const books = samplesBefore(snapshots[i + 1]?.time ?? window.end) - samplesBefore(snapshot.time);
    if (books === 0 || isCrossed(snapshot)) return;
    const bid = turnoverToDepth(snapshot.bid, 'bid', minQuantity);
    const ask = turnoverToDepth(snapshot.ask, 'ask', minQuantity);
    if (bid !== undefined) add(tally.bid, bid, books);
    if (ask !== undefined) add(tally.ask, ask, books);
    if (bid !== undefined && ask !== undefined && isNarrow(bid, ask)) add(tally.mid, bid + ask, books);
  });

  const average = (of: keyof typeof tally, least = minBooks): Decimal | undefined => {
    const { sum, books } = tally[of];
    return books < least ? undefined : averageOf(sum, books * minQuantity * (of === 'mid' ? 2 : 1));
  };
  const side = (name: Side): string => {
    const price = average(name);
    return `${name} in ${tally[name].books}${price ? `, averaging ${shown(price)}` : ''}`;
  };
  const explanation =
    `${count(tally.mid.books, 'book')} of ${samplesBefore(window.end)} in ${formatPeriod(window)} had a valid mid, ` +
    `${minBooks} needed (${minQuantity} contracts a side, spread up to ${maxSpread.text}; ${side('bid')}; ${side('ask')})`;
  const mid = average('mid');
  const figures = { books: tally.mid.books, min_books: minBooks, would_give: mid ? undefined : average('mid', 1) };
  return { bid: average('bid'), ask: average('ask'), mid, explanation, figures };
}
