// The market's prices at one moment, for the centres of tunnels. Any of the prices may be empty.
//   ticker,last,bid,ask,arbitrated
//   DI1N25,14.700,14.695,14.705,
import type { SettledPrices } from '../../curves/settled-prices.js';
import type { Board } from '../../tunnels/board.js';
import type { Quote } from '../../tunnels/centres.js';
import { plausiblePrice, QUOTE_COLUMNS, quoteIn, tickerOnBoard } from '../cells/quotes.js';
import { isRateRow } from '../cells/tickers.js';
import type { Source } from '../files/source.js';
import type { Reading } from '../reading.js';
import { readRowsInOrder } from '../table/rows.js';

export async function readQuotes(
  sources: readonly Source[],
  settled: SettledPrices,
  board: Board,
  reading: Reading,
): Promise<Map<string, Quote>> {
  const columns = [...QUOTE_COLUMNS, 'arbitrated'];
  const layout = {
    name: 'quotes',
    required: ['ticker', columns.join('|')],
    numbers: columns,
    isSmall: isRateRow,
  };
  const rows = await readRowsInOrder(sources, layout, reading, (row) => {
    const ticker = tickerOnBoard(row, board);
    const centre = row.has('arbitrated') ? plausiblePrice(row, 'arbitrated', ticker, settled) : undefined;
    return [ticker, [ticker, { ...quoteIn(row, ticker, settled), centre }] as const];
  });
  return new Map(rows);
}
