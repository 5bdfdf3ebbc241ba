// The low and high of each option's underlying over some interval.
//   ticker,low,high
//   DOLN25,5698.0,5704.5
import type { SettledPrices } from '../../curves/settled-prices.js';
import type { Ranges } from '../../tunnels/underlyings.js';
import { plausiblePrice } from '../cells/quotes.js';
import { isRateRow } from '../cells/tickers.js';
import type { Source } from '../files/source.js';
import type { Reading } from '../reading.js';
import { readRows } from '../table/rows.js';

export async function readRanges(
  sources: readonly Source[],
  settled: SettledPrices,
  reading: Reading,
): Promise<Ranges> {
  const layout = {
    name: 'underlyings',
    required: ['ticker', 'low', 'high'],
    numbers: ['low', 'high'],
    isSmall: isRateRow,
  };
  const rows = await readRows(sources, layout, reading, (row) => {
    const ticker = row.ticker();
    const low = row.positive('low');
    const high = row.positive('high');
    for (const column of layout.numbers) plausiblePrice(row, column, ticker, settled);
    return low.gt(high)
      ? row.fail('the low is above the high; swap them', 'low')
      : [ticker, [ticker, { low, high }] as const];
  });
  return new Map(rows);
}
