import type { SettledPrices } from '../../curves/settled-prices.js';
import type { Board, Quote } from '../../tunnels/centres.js';
import { QUOTE_COLUMNS, quoteIn, tickerOnBoard } from '../cells/quotes.js';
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
  const layout = {
    name: 'quotes',
    required: ['ticker', QUOTE_COLUMNS.join('|')],
    numbers: QUOTE_COLUMNS,
    isSmall: isRateRow,
  };
  const rows = await readRowsInOrder(sources, layout, reading, (row) => {
    const ticker = tickerOnBoard(row, board);
    return [ticker, [ticker, quoteIn(row, ticker, settled)] as const];
  });
  return new Map(rows);
}
