import { Decimal, fixed } from '../../base/decimal.js';
import { readSurface } from '../../inputs/layouts/surface.js';
import { checkOptions, type OptionTypes, REQUIRED_TEXT } from '../../inputs/option-types.js';
import { readingOf } from '../../inputs/options.js';
import { black } from '../../options/black.js';
import { quotedPremium, valuationOf } from '../../options/premium.js';
import { volatilityOf } from '../../options/surface.js';
import { eachRow, type Listing } from '../../outputs/listing.js';
import { openAll } from '../../sources/files.js';
import { openSeries, SERIES_OPTIONS, type SeriesOptions, warnOutsideSurface } from '../../sources/series.js';
import { openPrices, PRICES_OPTIONS, type PricesOptions } from '../../sources/settled-prices.js';

export interface PremiumOptions extends PricesOptions, SeriesOptions {
  /** The day's settlements: a run's settlements.csv, or any published file. */
  readonly prices: string;
}

const OPTIONS: OptionTypes<PremiumOptions> = { ...PRICES_OPTIONS, ...SERIES_OPTIONS, prices: REQUIRED_TEXT };

const COLUMNS = [
  'ticker',
  'premium',
  'contract',
  'type',
  'strike',
  'expiry',
  'underlying',
  'forward',
  'discount',
  'business_days',
  'term',
  'volatility',
  'delta',
];

/** Reference premiums from the day's settlements. */
export async function optionPremiums(options: PremiumOptions): Promise<Listing> {
  checkOptions(options, OPTIONS);
  const reading = readingOf(options);
  const settled = await openPrices(options, options.prices, 'the day', reading);
  const series = await openSeries(options, settled.catalogue.date, reading);
  const surface = await readSurface(await openAll(options.surface, reading), reading);
  const outside: string[] = [];
  const rows = eachRow(series, reading.findings, (option) => {
    const { ticker, contract, type, strike, expiry } = option;
    const { terms, forward, discount, underlying } = valuationOf(settled, option);
    const { volatility, isOutside } = volatilityOf(option, terms, surface, settled.catalogue);
    if (isOutside) outside.push(ticker);
    const { premium, delta } = black(type, terms, volatility);
    return {
      ticker,
      premium: fixed(quotedPremium(option, premium), contract.decimals),
      contract: contract.code,
      type,
      strike: strike.toFixed(),
      expiry,
      underlying,
      forward: fixed(forward, 4),
      discount: fixed(discount, 8),
      business_days: `${settled.catalogue.term(expiry).businessDays}`,
      term: terms.years.toFixed(6),
      volatility: (volatility * 100).toFixed(4),
      delta: fixed(new Decimal(delta), 4),
    };
  });
  warnOutsideSurface(outside, reading.findings);
  return {
    columns: COLUMNS,
    numeric: ['premium', 'strike', ...COLUMNS.slice(7)],
    rows,
    warnings: reading.findings.warnings,
  };
}
