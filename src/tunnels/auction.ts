import type { Decimal } from '../base/decimal.js';
import type { Random } from '../base/random.js';
import { SECOND, type Time } from '../calendar/time.js';
import { accepts, BOTH_SIDES, type Order, type OrderBook } from './book.js';

export interface Fixing {
  readonly price: Decimal;
  readonly quantity: number;
  /** Bids less asks left over at that price. */
  readonly imbalance: number;
  readonly fills: ReadonlyMap<Order, number>;
}

/** The one price that trades the most. The circular leaves ties open: the least imbalance, then the nearest to the centre, then the lowest. */
export function auctionFixing(book: OrderBook, centre: Decimal): Fixing | undefined {
  const { bid, ask } = book.best;
  if (!bid || !ask) return undefined;
  const crossed = { bid: book.willing('bid', ask), ask: book.willing('ask', bid) };
  const total = (orders: readonly Order[], price: Decimal): number =>
    orders.reduce((sum, order) => sum + (accepts(order, price) ? order.quantity : 0), 0);
  const prices = new Map([...crossed.bid, ...crossed.ask].map(({ price }) => [price.toFixed(), price]));
  const [best] = [...prices.values()]
    .map((price) => {
      const bids = total(crossed.bid, price);
      const asks = total(crossed.ask, price);
      return { price, quantity: Math.min(bids, asks), imbalance: bids - asks };
    })
    .sort(
      (a, b) =>
        b.quantity - a.quantity ||
        Math.abs(a.imbalance) - Math.abs(b.imbalance) ||
        a.price.minus(centre).abs().comparedTo(b.price.minus(centre).abs()) ||
        a.price.comparedTo(b.price),
    );
  if (!best) return undefined;
  const fills = new Map<Order, number>();
  for (const side of BOTH_SIDES) {
    let left = best.quantity;
    for (const order of book.willing(side, best.price)) {
      if (left > 0) fills.set(order, Math.min(left, order.quantity));
      left -= order.quantity;
    }
  }
  return { ...best, fills };
}

/** The conditions whose change extends an auction: price, quantity, an order's fill, or the balance. */
export function isSameFixing(a: Fixing | undefined, b: Fixing | undefined): boolean {
  if (!a || !b) return a === b;
  // An amended order is known by its id.
  const before = new Map([...a.fills].map(([order, fill]) => [order.id ?? order, fill]));
  return (
    a.price.eq(b.price) &&
    a.quantity === b.quantity &&
    a.imbalance === b.imbalance &&
    [...b.fills].every(([order, fill]) => before.get(order.id ?? order) === fill)
  );
}

/** Circular 003/2011, item 3 c) to g), in seconds. The closing call takes the less liquid groups'. */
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
