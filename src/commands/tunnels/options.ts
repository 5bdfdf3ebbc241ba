import { fixed, round } from '../../base/decimal.js';
import { readShocks } from '../../inputs/layouts/shocks.js';
import { readSurface } from '../../inputs/layouts/surface.js';
import { readRanges } from '../../inputs/layouts/underlyings.js';
import { checkOptions, type OptionTypes, REQUIRED_TEXT, TEXT } from '../../inputs/option-types.js';
import { readingOf } from '../../inputs/options.js';
import { eachRow, type Listing } from '../../outputs/listing.js';
import { openAll } from '../../sources/files.js';
import { openSeries, SERIES_OPTIONS, type SeriesOptions, warnOutsideSurface } from '../../sources/series.js';
import { openPrices, PRICES_OPTIONS, type PricesOptions } from '../../sources/settled-prices.js';
import { OPTION_TUNNELS, optionTunnelsOf } from '../../tunnels/option-limits.js';
import { exact, rangeCells } from './cells.js';

export interface OptionTunnelOptions extends PricesOptions, SeriesOptions {
  /** The settlements of the session before `date`. */
  readonly prior: string;
  readonly shocks: string;
  /** The low and high of each underlying. */
  readonly underlyings?: string;
}

const OPTIONS: OptionTypes<OptionTunnelOptions> = {
  ...PRICES_OPTIONS,
  ...SERIES_OPTIONS,
  prior: REQUIRED_TEXT,
  shocks: REQUIRED_TEXT,
  underlyings: TEXT,
};

/** Each option's auction and rejection limits. */
export async function optionTunnels(options: OptionTunnelOptions): Promise<Listing> {
  checkOptions(options, OPTIONS);
  const reading = readingOf(options);
  const settled = await openPrices(options, options.prior, 'the day before', reading);
  const series = await openSeries(options, settled.catalogue.date, reading, settled.asSettled().catalogue.date);
  const shocks = await readShocks(await openAll(options.shocks, reading), reading);
  const ranges = await readRanges(await openAll(options.underlyings, reading), settled, reading);
  const surface = await readSurface(await openAll(options.surface, reading), reading);
  const outside: string[] = [];
  const rows = eachRow(series, reading.findings, (option) => {
    const { centre, auction, rejection, underlying, volatility, isOutsideSurface, widened } = optionTunnelsOf(
      settled,
      option,
      shocks,
      ranges,
      surface,
    );
    if (isOutsideSurface) outside.push(option.ticker);
    const { decimals } = option.contract;
    const shown = underlying && { low: round(underlying.range.low, 3), high: round(underlying.range.high, 3) };
    const source = {
      underlying: underlying?.name,
      ...rangeCells({ underlying: shown }, decimals),
      volatility: volatility && fixed(volatility, 4),
    };
    return {
      ticker: option.ticker,
      centre: exact(centre, decimals),
      ...rangeCells({ auction, rejection }, decimals),
      ...source,
      minimum_band: widened.join(' '),
    };
  });
  warnOutsideSurface(outside, reading.findings);
  const [limits, source] = [
    ['centre', ...OPTION_TUNNELS.flatMap((tunnel) => [`${tunnel}_low`, `${tunnel}_high`])],
    ['underlying_low', 'underlying_high', 'volatility'],
  ];
  return {
    columns: ['ticker', ...limits, 'underlying', ...source, 'minimum_band'],
    numeric: [...limits, ...source],
    rows,
    warnings: reading.findings.warnings,
  };
}
