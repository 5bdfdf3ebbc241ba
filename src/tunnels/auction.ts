import type { Decimal } from '../base/decimal.js';
import type { Random } from '../base/random.js';
import { SECOND, type Time } from '../calendar/time.js';
import type { Side } from '../day/spread.js';

export interface BookOrder {
  readonly side: Side;
  readonly price: Decimal;
  /** What is left of it. */
  quantity: number;
}

export function accepts({ side, price }: Pick<BookOrder, 'side' | 'price'>, at: Decimal): boolean {
  return side === 'bid' ? price.gte(at) : price.lte(at);
}

/** One side's orders, best price first and then oldest first. */
export function byPriority(book: readonly BookOrder[], side: Side): BookOrder[] {
  return book
    .filter((order) => order.side === side && order.quantity > 0)
    .sort((a, b) => (side === 'bid' ? -1 : 1) * a.price.comparedTo(b.price));
}

export interface Fixing {
  readonly price: Decimal;
  readonly quantity: number;
  /** Bids less asks left over at that price. */
  readonly imbalance: number;
  readonly fills: ReadonlyMap<BookOrder, number>;
}

/** The one price that trades the most. The circular leaves ties open: the least imbalance, then the nearest to the centre, then the lowest. */
export function fixingOf(book: readonly BookOrder[], centre: Decimal): Fixing | undefined {
  const willing = (side: Side, price: Decimal): BookOrder[] =>
    byPriority(book, side).filter((order) => accepts(order, price));
  const total = (side: Side, price: Decimal): number =>
    willing(side, price).reduce((sum, { quantity }) => sum + quantity, 0);
  const [best] = book
    .map(({ price }) => ({
      price,
      quantity: Math.min(total('bid', price), total('ask', price)),
      imbalance: total('bid', price) - total('ask', price),
    }))
    .sort(
      (a, b) =>
        b.quantity - a.quantity ||
        Math.abs(a.imbalance) - Math.abs(b.imbalance) ||
        a.price.minus(centre).abs().comparedTo(b.price.minus(centre).abs()) ||
        a.price.comparedTo(b.price),
    );
  if (!best?.quantity) return undefined;
  const fills = new Map<BookOrder, number>();
  for (const side of ['bid', 'ask'] as const) {
    let left = best.quantity;
    for (const order of willing(side, best.price)) {
      if (left > 0) fills.set(order, Math.min(left, order.quantity));
      left -= order.quantity;
    }
  }
  return { ...best, fills };
}

/** The conditions whose change extends an auction: price, quantity, an order's fill, or the balance. */
export function isSameFixing(a: Fixing | undefined, b: Fixing | undefined): boolean {
  if (!a || !b) return a === b;
  return (
    a.price.eq(b.price) &&
    a.quantity === b.quantity &&
    a.imbalance === b.imbalance &&
    [...b.fills].every(([order, fill]) => a.fills.get(order) === fill)
  );
}

/** Circular 003/2011, item 3 c) to f), in seconds. */
const TIMETABLES = {
  liquid: { length: 60, extension: 30, watch: 15, repeats: 2 },
  other: { length: 120, extension: 60, watch: 30, repeats: 3 },
};

export class AuctionClock {
  end: Time;
  extensions = 0;
  private readonly timetable: (typeof TIMETABLES)['liquid'];

  constructor(
    start: Time,
    isLiquid: boolean,
    private readonly random: Random,
  ) {
    this.timetable = TIMETABLES[isLiquid ? 'liquid' : 'other'];
    this.end = start + this.timetable.length * SECOND;
  }

  get isEndingAtRandom(): boolean {
    return this.extensions > this.timetable.repeats;
  }

  /** Told of a change in the conditions; says whether that extended the auction. */
  extendFor(changedAt: Time): boolean {
    const { extension, watch } = this.timetable;
    if (this.isEndingAtRandom || changedAt < this.end - watch * SECOND) return false;
    this.extensions++;
    this.end += this.isEndingAtRandom ? this.random(1, extension * SECOND) : extension * SECOND;
    return true;
  }
}
