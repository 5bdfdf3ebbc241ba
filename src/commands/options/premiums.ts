import { Decimal, fixed } from '../../base/decimal.js';
import { checkOptions, type OptionTypes, TEXT } from '../../inputs/option-types.js';
import { readingOf } from '../../inputs/options.js';
import { black } from '../../options/black.js';
import { quotedPremium, valueSeries } from '../../options/valuation.js';
import { type Listing, seriesRows } from '../../outputs/listing.js';
import {
  openSeries,
  openSurface,
  SERIES_OPTIONS,
  type SeriesOptions,
  warnOutsideSurface,
} from '../../sources/series.js';
import { openPrices, PRICES_OPTIONS, type PricesOptions } from '../../sources/settled-prices.js';

export interface PremiumOptions extends PricesOptions, SeriesOptions {
  /** The day's settlements: a run's folder, or any file of them. By default, the day's latest stored run. */
  readonly prices?: string;
}

const OPTIONS: OptionTypes<PremiumOptions> = { ...PRICES_OPTIONS, ...SERIES_OPTIONS, prices: TEXT };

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
  const settled = await openPrices(options, { flag: 'prices', path: options.prices }, reading);
  const { catalogue } = settled;
  const { findings } = reading;
  const series = await openSeries(options, catalogue.date, reading);
  const surface = await openSurface(options.surface, settled, reading);
  const outside: string[] = [];
  const { rows, unpriced } = seriesRows(series, catalogue.date, findings, (option) => {
    const { terms, forward, discount, underlying, warning } = valueSeries(settled, surface.withUnderlying(option));
    const { volatility, isOutside } = surface.volatility(option, terms);
    if (warning) findings.warn(warning.code, warning.message);
    if (isOutside) outside.push(option.ticker);
    const { premium, delta } = black(option.type, terms, volatility);
    return {
      premium: fixed(quotedPremium(option, premium), option.contract.decimals),
      underlying,
      forward: fixed(forward, 4),
      discount: fixed(discount, 8),
      business_days: `${catalogue.term(option.expiry).businessDays}`,
      term: terms.years.toFixed(6),
      volatility: (volatility * 100).toFixed(4),
      delta: fixed(new Decimal(delta), 4),
    };
  });
  warnOutsideSurface(outside, findings);
  return {
    columns: COLUMNS,
    numeric: ['premium', 'strike', ...COLUMNS.slice(7)],
    rows,
    unpriced,
    warnings: findings.warnings,
  };
}
