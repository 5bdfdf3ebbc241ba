import type { Decimal } from '../base/decimal.js';
import type { Side } from '../day/spread.js';
import type { BestOffers } from './centres.js';

export interface Order {
  readonly id?: string;
  readonly side: Side;
  readonly price: Decimal;
  /** What is left of it. */
  quantity: number;
}

export const BOTH_SIDES = ['bid', 'ask'] as const;

export const opposite = (side: Side): Side => (side === 'bid' ? 'ask' : 'bid');

export function accepts({ side, price }: Pick<Order, 'side' | 'price'>, at: Decimal): boolean {
  return side === 'bid' ? price.gte(at) : price.lte(at);
}

/** One instrument's resting orders: on each side the best price first, and then the oldest. */
export class OrderBook {
  private readonly sides: Record<Side, Order[]> = { bid: [], ask: [] };

  get best(): BestOffers {
    return { bid: this.sides.bid[0]?.price, ask: this.sides.ask[0]?.price };
  }

  /** Those that would trade at a price, in order of priority. */
  willing(side: Side, at: Decimal): Order[] {
    return this.sides[side].slice(0, this.depthAt(side, at));
  }

  private depthAt(side: Side, price: Decimal): number {
    const first = this.sides[side].findIndex((order) => !accepts(order, price));
    return first < 0 ? this.sides[side].length : first;
  }

  find(id: string): Order | undefined {
    return [...this.sides.bid, ...this.sides.ask].find((order) => order.id === id);
  }

  add(order: Order): void {
    this.sides[order.side].splice(this.depthAt(order.side, order.price), 0, order);
  }

  /** Takes a quantity off an order, which keeps its place until nothing is left. */
  reduce(order: Order, by = order.quantity): void {
    order.quantity -= by;
    if (order.quantity === 0) this.sides[order.side] = this.sides[order.side].filter((each) => each !== order);
  }
}
