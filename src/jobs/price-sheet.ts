import { calendarsOn } from '../calendar/calendars.js';
import type { IsoDate } from '../calendar/date.js';
import { MissingInput } from '../curves/price-view.js';
import type { Decimal } from '../decimal.js';
import { readIndicators } from '../inputs/indicators.js';
import { implausibleQuote } from '../instruments/plausibility.js';
import { pricesOf, quotesOf, readQuotes } from '../inputs/quotes.js';
import type { Reading } from '../inputs/reading.js';
import { readClosures } from '../inputs/supplements.js';
import { Catalogue } from '../instruments/catalogue.js';
import { PriceSheet } from '../options/price-sheet.js';
import { type Findings, type Place, refuse, type Warning } from '../problems.js';
import { dateOption, openAll, type ReadingOptions } from './common.js';

export interface SheetOptions extends ReadingOptions {
  readonly date: string;
  readonly indicators?: readonly string[];
  readonly closures?: readonly string[];
}

/** A command's CSV: its columns, and rows of text by column. */
export interface Listing {
  readonly columns: readonly string[];
  /** The columns that hold numbers. */
  readonly numeric: readonly string[];
  readonly rows: readonly Readonly<Partial<Record<string, string>>>[];
  readonly warnings: readonly Warning[];
}

/** The settlements of the date itself, or of the session before it, seen from the date. */
export async function openSheet(
  options: SheetOptions,
  path: string | undefined,
  of: 'the day' | 'the day before',
  reading: Reading,
): Promise<PriceSheet> {
  const date = dateOption(options.date);
  const closures = await readClosures(await openAll(options.closures, reading), reading);
  const catalogueOn = (day: IsoDate): Catalogue => new Catalogue(day, calendarsOn(day, closures));
  const catalogue = catalogueOn(date);
  const { trading } = catalogue.calendars;
  if (!trading.isOpen(date)) refuse(`${date} is not a trading day; the next is ${trading.next(date)}`);
  const then = of === 'the day' ? catalogue : catalogueOn(trading.previous(date));

  const prices = new Map<string, Decimal>();
  for (const quote of quotesOf(
    then.date,
    await readQuotes(await openAll(path, reading), reading),
    reading.findings,
  )) {
    const maturity = then.find(quote.ticker);
    const price = maturity ? pricesOf(quote, maturity).settlement : (quote.settlement ?? quote.priceOrPu);
    const doubt = price && maturity && implausibleQuote(maturity.contract, price);
    if (doubt) reading.findings.problem({ ...quote.place, column: 'settlement' }, doubt);
    if (price) prices.set(quote.ticker, price);
  }
  return new PriceSheet(
    catalogue,
    prices,
    await readIndicators(await openAll(options.indicators, reading), reading),
    then,
  );
}

/** Works out each row, reporting by file and line those that lack an input. */
export function eachRow<T extends { readonly place: Place }, R>(
  items: readonly T[],
  findings: Findings,
  compute: (item: T) => R,
): R[] {
  findings.throwIfProblems();
  const results = items.flatMap((item) => {
    try {
      return [compute(item)];
    } catch (error) {
      if (!(error instanceof MissingInput)) throw error;
      findings.problem(item.place, `this row ${error.message}; supply it`);
      return [];
    }
  });
  findings.throwIfProblems();
  return results;
}
