// overrides.csv: arbitrated prices.
//   ticker,settlement,reason,author
//   DI1F30,14.150,Outlier in the window,desk
import type { Override } from '../../day/decisions.js';
import { APPROVAL_COLUMNS, decisionOf } from '../cells/decisions.js';
import { DESK_PRICES, type PriceContext, readPrices } from '../cells/desk-prices.js';
import type { Source } from '../files/source.js';
import type { Reading } from '../reading.js';
import type { Layout } from '../table/table.js';

const OVERRIDES: Layout = {
  ...DESK_PRICES,
  name: 'overrides',
  required: [...DESK_PRICES.required, 'reason', 'author'],
  optional: ['date', ...APPROVAL_COLUMNS],
};

export function readOverrides(
  sources: readonly Source[],
  context: PriceContext,
  reading: Reading,
): Promise<Map<string, Override>> {
  return readPrices(sources, OVERRIDES, context, reading, (settlement, row) => ({
    settlement,
    ...decisionOf(row),
  }));
}
