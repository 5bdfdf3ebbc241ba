import { ensure } from '../../base/collections.js';
import type { Place } from '../../base/problems.js';
import { isCrossed } from '../../day/books.js';
import type { Order } from '../../day/orders.js';
import { MarketChecks, type MarketContext } from '../cells/market-checks.js';
import { SIDES } from '../cells/sides.js';
import { isRateRow } from '../cells/tickers.js';
import { checkDate, timeOfDay } from '../cells/times.js';
import type { Source } from '../files/source.js';
import type { Reading } from '../reading.js';
import { type Layout, readTable } from '../table/table.js';

const ORDERS: Layout = {
  name: 'orders',
  required: ['ticker', 'side', 'price', 'quantity', 'modified'],
  optional: ['date'],
  numbers: ['price'],
  isSmall: isRateRow,
};

export async function readOrders(
  sources: readonly Source[],
  context: MarketContext,
  reading: Reading,
): Promise<Map<string, Order[]>> {
  const { date: today } = context.catalogue;
  const [checks, orders, places] = [
    new MarketChecks(context),
    new Map<string, Order[]>(),
    new Map<string, Place>(),
  ];
  await reading.findings.each(sources, (source) =>
    readTable(source, ORDERS, reading, (row) => {
      const ticker = checks.ticker(row);
      if (ticker === undefined) return;
      const { date = today } = row.moment('modified', today);
      if (date > today) checkDate(row, date, today);
      // An order last changed on an earlier day has stood since the opening.
      const modified = date < today ? 0 : timeOfDay(row, 'modified', today);
      ensure(orders, ticker, () => []).push({
        side: row.choice('side', SIDES),
        price: checks.price(row, ticker),
        quantity: row.positiveCount('quantity'),
        modified,
      });
      ensure(places, ticker, () => row.place);
    }),
  );
  checks.reportUnknown('orders', reading.findings);
  for (const [ticker, standing] of orders) {
    if (
      !isCrossed({
        bid: standing.filter(({ side }) => side === 'bid'),
        ask: standing.filter(({ side }) => side === 'ask'),
      })
    )
      continue;
    const message = `the orders of ${ticker} are crossed, with a bid above an ask; supply those left after the call, and check the side column`;
    reading.findings.problem(places.get(ticker) ?? {}, message);
  }
  return orders;
}
