import type { IsoDate } from '../calendar/date.js';
import { type Decimal, shown } from '../decimal.js';
import type { Override, Prior } from '../engine/day.js';
import type { Catalogue } from '../instruments/catalogue.js';
import type { Source } from './files/source.js';
import { implausibleQuote } from '../instruments/plausibility.js';
import type { Reading } from './reading.js';
import { Once } from './table/once.js';
import type { Row } from './table/row.js';
import { type Layout, readTable } from './table/table.js';
import { checkDate, isRateRow, knownMaturity } from './tickers.js';

const GIVEN: Layout = {
  name: 'given',
  required: ['ticker', 'settlement'],
  optional: ['date'],
  numbers: ['settlement'],
  isSmall: isRateRow,
};
const OVERRIDES: Layout = { ...GIVEN, name: 'overrides', required: [...GIVEN.required, 'reason', 'author'] };
const INSTRUMENTS: Layout = { name: 'instruments', required: ['ticker'], optional: ['expiry'] };

export interface PriceContext {
  readonly catalogue: Catalogue;
  readonly prior: ReadonlyMap<string, Prior>;
  /** The instruments input, if there is one. */
  readonly listed?: ReadonlySet<string>;
}

async function readPrices<T>(
  sources: readonly Source[],
  layout: Layout,
  { catalogue, prior, listed }: PriceContext,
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
    if (listed && !listed.has(ticker))
      row.fail(`${ticker} is not in instruments; add it there or remove this row`, 'ticker');
    const price = row.decimal('settlement').toSignificantDigits(15);
    const doubt = implausibleQuote(contract, price, prior.get(ticker)?.settlement);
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

export function readGiven(
  sources: readonly Source[],
  context: PriceContext,
  reading: Reading,
): Promise<Map<string, Decimal>> {
  return readPrices(sources, GIVEN, context, reading, (price) => price);
}

/** Our own CSV puts an apostrophe before text that a spreadsheet would run. */
export function usersText(row: Row, column: string): string {
  return row.text(column).replace(/^'(?=[=+\-@])/, '');
}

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

/** The open maturities, each with the expiry that the user gives for it. */
export async function readInstruments(
  sources: readonly Source[],
  catalogue: Catalogue,
  reading: Reading,
): Promise<Map<string, IsoDate | undefined>> {
  const [instruments, once] = [new Map<string, IsoDate | undefined>(), new Once()];
  const visit = (row: Row): void => {
    const { ticker } = knownMaturity(row, catalogue);
    once.claim(ticker, row);
    instruments.set(ticker, row.optional('expiry', 'date'));
  };
  await reading.findings.each(sources, (source) => readTable(source, INSTRUMENTS, reading, visit));
  return instruments;
}
