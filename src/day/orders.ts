import type { Decimal } from '../base/decimal.js';
import { SECOND, type Time } from '../calendar/time.js';
import { bestFirst, turnoverToDepth } from './books.js';
import { type Offers, offersOf, type Side, type SpreadLimit } from './spread.js';
import { averageOf, type Lot, priceOfUnits, totalQuantity } from './units.js';

/** An order standing at the end of the call or window. */
export interface Order extends Lot {
  readonly side: Side;
  readonly modified: Time;
}

export interface OrderTest {
  readonly close: Time;
  readonly minQuantity: number;
  readonly minExposureSeconds: number;
  readonly maxSpread: SpreadLimit;
  /** The trades of the call or window, which count towards an order at their price. */
  readonly trades: readonly Lot[];
}

/** General provisions (ii): the best order of each side that is large and old enough on its own. */
export function bestValidOrders(orders: readonly Order[], test: OrderTest): Offers {
  const isValid = ({ price, quantity, modified }: Order): boolean =>
    test.close - modified >= test.minExposureSeconds * SECOND &&
    quantity + totalQuantity(test.trades.filter((trade) => trade.price === price)) >= test.minQuantity;
  const best = (side: Side): Decimal | undefined => {
    const order = bestFirst(
      orders.filter((each) => each.side === side),
      side,
    ).find(isValid);
    return order && priceOfUnits(order.price);
  };
  const validity = `${test.minQuantity} contracts, standing ${test.minExposureSeconds} s`;
  return offersOf(best('bid'), best('ask'), test.maxSpread, validity);
}

/** General provisions (v): each side's best orders, averaged over exactly the minimum quantity. */
export function weightedOrders(orders: readonly Order[], test: OrderTest): Offers {
  const exposed = orders.filter(({ modified }) => test.close - modified > test.minExposureSeconds * SECOND);
  // A trade joins one side only. An uncrossed book has its price on one side at most.
  const sideOf = (trade: Lot): Side | undefined =>
    (['bid', 'ask'] as const).find((side) =>
      exposed.some((order) => order.side === side && order.price === trade.price),
    );
  const average = (side: Side): Decimal | undefined => {
    const lots = [
      ...exposed.filter((order) => order.side === side),
      ...test.trades.filter((trade) => sideOf(trade) === side),
    ];
    const sum = turnoverToDepth(lots, side, test.minQuantity);
    return sum === undefined ? undefined : averageOf(sum, test.minQuantity);
  };
  const validity = `averaged over ${test.minQuantity} contracts standing more than ${test.minExposureSeconds} s`;
  return offersOf(average('bid'), average('ask'), test.maxSpread, validity);
}
