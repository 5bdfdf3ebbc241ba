import type { Decimal } from '../base/decimal.js';
import { refuse } from '../base/problems.js';
import { calendarsOn } from '../calendar/calendars.js';
import type { IsoDate } from '../calendar/date.js';
import { SettledPrices } from '../curves/settled-prices.js';
import { pricesOf } from '../curves/unit-price.js';
import { Catalogue } from '../day/catalogue.js';
import { readIndicators } from '../inputs/day/indicators.js';
import { readSettlements, recordsOf } from '../inputs/day/settlements.js';
import { readClosures } from '../inputs/layouts/closures.js';
import { type OptionTypes, REQUIRED_TEXT, TEXTS } from '../inputs/option-types.js';
import { dateOption, READING_OPTIONS, type ReadingOptions } from '../inputs/options.js';
import type { Reading } from '../inputs/reading.js';
import { implausiblePrice } from '../instruments/plausibility.js';
import { openAll } from './files.js';

export interface PricesOptions extends ReadingOptions {
  readonly date: string;
  readonly indicators?: readonly string[];
  readonly closures?: readonly string[];
}

export const PRICES_OPTIONS: OptionTypes<PricesOptions> = {
  ...READING_OPTIONS,
  date: REQUIRED_TEXT,
  indicators: TEXTS,
  closures: TEXTS,
};

/** The settlements of the date itself, or of the session before it, seen from the date. */
export async function openPrices(
  options: PricesOptions,
  path: string | undefined,
  of: 'the day' | 'the day before',
  reading: Reading,
): Promise<SettledPrices> {
  const date = dateOption(options.date);
  const closures = await readClosures(await openAll(options.closures, reading), reading);
  const catalogueOn = (day: IsoDate): Catalogue => new Catalogue(day, calendarsOn(day, closures));
  const catalogue = catalogueOn(date);
  const { trading } = catalogue.calendars;
  if (!trading.isOpen(date)) refuse(`${date} is not a trading day; the next is ${trading.next(date)}`);
  const then = of === 'the day' ? catalogue : catalogueOn(trading.previous(date));

  const prices = new Map<string, Decimal>();
  for (const record of recordsOf(
    then.date,
    await readSettlements(await openAll(path, reading), reading),
    reading.findings,
  )) {
    const maturity = then.find(record.ticker);
    const price = maturity ? pricesOf(record, maturity).settlement : (record.settlement ?? record.priceOrPu);
    const doubt = price && maturity && implausiblePrice(maturity.contract, price);
    if (doubt) reading.findings.problem({ ...record.place, column: 'settlement' }, doubt);
    if (price) prices.set(record.ticker, price);
  }
  return new SettledPrices(
    catalogue,
    prices,
    await readIndicators(await openAll(options.indicators, reading), reading),
    then,
  );
}
