import type { Catalogue } from '../../day/catalogue.js';
import type { Position } from '../../day/day.js';
import { tickerOfContract } from '../cells/tickers.js';
import { usersText } from '../cells/users-text.js';
import type { Source } from '../files/source.js';
import type { Reading } from '../reading.js';
import { readRows } from '../table/rows.js';

export function readPositions(
  sources: readonly Source[],
  catalogue: Catalogue,
  reading: Reading,
): Promise<Position[]> {
  const numbers = ['coupon_value', 'final_value'];
  return readRows(
    sources,
    { name: 'positions', required: ['account', 'ticker', ...numbers], optional: ['date'], numbers },
    reading,
    (row) => {
      const account = usersText(row, 'account');
      const ticker = tickerOfContract(row, catalogue, 'SCS');
      return [
        `${account}'s ${ticker}`,
        { account, ticker, couponValue: row.decimal('coupon_value'), finalValue: row.decimal('final_value') },
      ];
    },
  );
}
