import type { Override } from '../../day/day.js';
import { DESK_PRICES, type PriceContext, readPrices } from '../cells/desk-prices.js';
import { usersText } from '../cells/users-text.js';
import type { Source } from '../files/source.js';
import type { Reading } from '../reading.js';
import type { Layout } from '../table/table.js';

const OVERRIDES: Layout = {
  ...DESK_PRICES,
  name: 'overrides',
  required: [...DESK_PRICES.required, 'reason', 'author'],
};

export function readOverrides(
  sources: readonly Source[],
  context: PriceContext,
  reading: Reading,
): Promise<Map<string, Override>> {
  return readPrices(sources, OVERRIDES, context, reading, (settlement, row) => {
    if (!row.has('reason')) row.fail('an override needs a reason; say why the price was arbitrated', 'reason');
    return { settlement, reason: usersText(row, 'reason'), author: usersText(row, 'author') };
  });
}
