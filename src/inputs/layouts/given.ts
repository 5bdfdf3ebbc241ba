import type { Decimal } from '../../base/decimal.js';
import { DESK_PRICES, type PriceContext, readPrices } from '../cells/desk-prices.js';
import type { Source } from '../files/source.js';
import type { Reading } from '../reading.js';

export function readGiven(
  sources: readonly Source[],
  context: PriceContext,
  reading: Reading,
): Promise<Map<string, Decimal>> {
  return readPrices(sources, { ...DESK_PRICES, name: 'given' }, context, reading, (price) => price);
}
