// orders.csv: the orders that stood at the end of the call or window, each with the time of its last change.
//
//   ticker,side,price,quantity,modified
//   FRCF28,bid,5.10,200,16:01:30
import { ensure } from '../../base/collections.js';
import type { Place } from '../../base/problems.js';
import type { IsoDate } from '../../calendar/date.js';
import type { Time } from '../../calendar/time.js';
import { isCrossed } from '../../day/books.js';
import type { Order } from '../../day/orders.js';
import { MarketChecks, type MarketContext } from '../cells/market-checks.js';
import { SIDES } from '../cells/sides.js';
import { isRateRow } from '../cells/tickers.js';
import { checkDate, timeOfDay } from '../cells/times.js';
import type { Source } from '../files/source.js';
import { UnreadColumns } from '../market/unread-columns.js';
import type { Reading } from '../reading.js';
import type { Row } from '../table/row.js';
import { closeTable, type Layout, openTable, visitRows } from '../table/table.js';

const ORDERS: Layout = {
  name: 'orders',
  required: ['ticker', 'side', 'price', 'quantity', 'modified'],
  optional: ['date'],
  numbers: ['price'],
  isSmall: isRateRow,
};

/** Holds the place of a symbol whose rows were dropped, in the day and in a stored run's copy. Nothing prices from it. */
const DROPPED_ROWS: Order = { side: 'bid', price: 0, quantity: 1, modified: 0 };

/** An order last changed on an earlier day has stood since the opening. */
function lastChange(row: Row, today: IsoDate): Time {
  const { date = today } = row.moment('modified', today);
  if (date > today) checkDate(row, date, today);
  return date < today ? 0 : timeOfDay(row, 'modified', today);
}

export async function readOrders(
  sources: readonly Source[],
  context: MarketContext,
  reading: Reading,
): Promise<Map<string, Order[]>> {
  const { date } = context.catalogue;
  const { findings } = reading;
  const checks = new MarketChecks(context);
  const orders = new Map<string, Order[]>();
  const places = new Map<string, Place>();
  await findings.each(sources, async (source) => {
    const table = await openTable(source, ORDERS, { ...reading, date });
    if (!table) return;
    const unread = await UnreadColumns.of(table, date);
    const count = await visitRows(table, (row) => {
      unread.see(row);
      const ticker = checks.ticker(row);
      if (ticker === undefined) return;
      const modified = lastChange(row, date);
      const side = row.choice('side', SIDES);
      const order = { side, price: checks.price(row, ticker), quantity: row.positiveCount('quantity'), modified };
      ensure(orders, ticker, () => []).push(order);
      ensure(places, ticker, () => row.place);
    });
    closeTable(table, count);
    unread.report(date, findings);
  });
  checks.reportUnknown('orders', findings);
  for (const [ticker, standing] of orders) {
    const bid = standing.filter(({ side }) => side === 'bid');
    if (isCrossed({ bid, ask: standing.filter(({ side }) => side === 'ask') }))
      findings.problem(
        places.get(ticker) ?? {},
        `the orders of ${ticker} are crossed, with a bid above an ask; supply those left after the call, and check the side column`,
      );
  }
  for (const symbol of checks.looseSymbols) orders.set(symbol, [DROPPED_ROWS]);
  return orders;
}
