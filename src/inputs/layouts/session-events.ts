import type { SettledPrices } from '../../curves/settled-prices.js';
import type { Board, Quote } from '../../tunnels/centres.js';
import type { TimedEvent } from '../../tunnels/session.js';
import { QUOTE_COLUMNS, quoteIn, tickerOnBoard } from '../cells/quotes.js';
import { SIDES } from '../cells/sides.js';
import { isRateRow } from '../cells/tickers.js';
import { timeOfDay } from '../cells/times.js';
import type { Source } from '../files/source.js';
import type { Reading } from '../reading.js';
import { readRowsInOrder } from '../table/rows.js';

/** A row with a side is an order; any other is a quote. Rows of one instant keep the file's order. */
export async function readSessionEvents(
  sources: readonly Source[],
  settled: SettledPrices,
  board: Board,
  opening: ReadonlyMap<string, Quote>,
  reading: Reading,
): Promise<TimedEvent[]> {
  const layout = {
    name: 'events',
    required: ['time', 'ticker'],
    optional: [...QUOTE_COLUMNS, 'side', 'price', 'quantity'],
    numbers: [...QUOTE_COLUMNS, 'price'],
    isSmall: isRateRow,
  };
  const events = await readRowsInOrder(sources, layout, reading, (row): [undefined, TimedEvent] => {
    const [time, ticker] = [timeOfDay(row, 'time', settled.catalogue.date), tickerOnBoard(row, board)];
    if (!board.settlementOf(ticker) && !opening.get(ticker)?.last)
      row.fail(`${ticker} has no price to start from; add it to the prior or to the quotes`, 'ticker');
    const isOrder = ['side', 'price', 'quantity'].some((column) => row.has(column));
    if (isOrder === QUOTE_COLUMNS.some((column) => row.has(column)))
      row.fail('a row is a quote (last, bid, ask) or an order (side, price, quantity); fill in one of the two');
    const what = isOrder
      ? {
          order: {
            side: row.choice('side', SIDES),
            price: row.decimal('price'),
            quantity: row.positiveCount('quantity'),
          },
        }
      : { quote: quoteIn(row, ticker, settled) };
    return [undefined, { time, ticker, ...what }];
  });
  return events.sort((a, b) => a.time - b.time);
}
