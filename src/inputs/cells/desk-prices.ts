import { type Decimal, shown } from '../../base/decimal.js';
import type { Catalogue } from '../../day/catalogue.js';
import type { Prior } from '../../day/day.js';
import type { Maturity } from '../../instruments/contract.js';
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

export function objectionToTicker(maturity: Maturity, { catalogue, unlisted }: PriceContext): string | undefined {
  const { ticker } = maturity;
  return catalogue.isOpen(maturity)
    ? unlisted(ticker)
    : `${ticker} is no longer open on ${catalogue.date}; remove the row`;
}

export function objectionToPrice(
  { ticker, contract }: Maturity,
  price: Decimal,
  { prior }: PriceContext,
): string | undefined {
  const tooFine = `${shown(price)} has more decimals than ${contract.code}'s ${contract.decimals}; round it`;
  return (
    implausiblePrice(contract, price, prior.get(ticker)?.settlement) ??
    (price.decimalPlaces() > contract.decimals ? tooFine : undefined)
  );
}

export async function readPrices<T>(
  sources: readonly Source[],
  layout: Layout,
  context: PriceContext,
  reading: Reading,
  entryOf: (price: Decimal, row: Row) => T,
): Promise<Map<string, T>> {
  const { catalogue } = context;
  const prices = new Map<string, T>();
  const once = new Once();
  const visit = (row: Row): void => {
    const maturity = knownMaturity(row, catalogue);
    const { ticker } = maturity;
    checkDate(row, row.optional('date', 'date'), catalogue.date);
    once.claim(ticker, row);
    const objection = objectionToTicker(maturity, context);
    if (objection) row.fail(objection, 'ticker');
    const price = row.decimal('settlement').toSignificantDigits(15);
    const doubt = objectionToPrice(maturity, price, context);
    if (doubt) row.fail(doubt, 'settlement');
    prices.set(ticker, entryOf(price, row));
  };
  await reading.findings.each(sources, (source) => readTable(source, layout, reading, visit));
  return prices;
}
