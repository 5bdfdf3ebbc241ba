import { type Decimal, shown } from '../../base/decimal.js';
import type { Catalogue } from '../../day/catalogue.js';
import type { Prior } from '../../day/day.js';
import { implausiblePrice } from '../../instruments/plausibility.js';
import type { Source } from '../files/source.js';
import type { Reading } from '../reading.js';
import { Once } from '../table/once.js';
import type { Row } from '../table/row.js';
import { type Layout, readTable } from '../table/table.js';
import { isRateRow, knownMaturity } from './tickers.js';
import { checkDate } from './times.js';

/** The columns that given and overrides share. */
export const DESK_PRICES: Omit<Layout, 'name'> = {
  required: ['ticker', 'settlement'],
  optional: ['date'],
  numbers: ['settlement'],
  isSmall: isRateRow,
};

export interface PriceContext {
  readonly catalogue: Catalogue;
  readonly prior: ReadonlyMap<string, Prior>;
  /** Why the instruments input rules a ticker out, if it does. */
  readonly unlisted: (ticker: string) => string | undefined;
}

export async function readPrices<T>(
  sources: readonly Source[],
  layout: Layout,
  { catalogue, prior, unlisted }: PriceContext,
  reading: Reading,
  entryOf: (price: Decimal, row: Row) => T,
): Promise<Map<string, T>> {
  const [prices, once] = [new Map<string, T>(), new Once()];
  const visit = (row: Row): void => {
    const maturity = knownMaturity(row, catalogue);
    const { ticker, contract } = maturity;
    checkDate(row, row.optional('date', 'date'), catalogue.date);
    once.claim(ticker, row);
    if (!catalogue.isOpen(maturity))
      row.fail(`${ticker} is no longer open on ${catalogue.date}; remove the row`, 'ticker');
    const objection = unlisted(ticker);
    if (objection) row.fail(objection, 'ticker');
    const price = row.decimal('settlement').toSignificantDigits(15);
    const doubt = implausiblePrice(contract, price, prior.get(ticker)?.settlement);
    if (doubt) row.fail(doubt, 'settlement');
    if (price.decimalPlaces() > contract.decimals)
      row.fail(
        `${shown(price)} has more decimals than ${contract.code}'s ${contract.decimals}; round it`,
        'settlement',
      );
    prices.set(ticker, entryOf(price, row));
  };
  await reading.findings.each(sources, (source) => readTable(source, layout, reading, visit));
  return prices;
}
