import { fixed, round } from '../../base/decimal.js';
import { listed } from '../../base/wording.js';
import { readShocks } from '../../inputs/layouts/shocks.js';
import { readRanges } from '../../inputs/layouts/underlyings.js';
import { checkOptions, type OptionTypes, REQUIRED_TEXT, TEXT } from '../../inputs/option-types.js';
import { readingOf } from '../../inputs/options.js';
import { type Listing, seriesRows } from '../../outputs/listing.js';
import { openAll } from '../../sources/files.js';
import {
  openSeries,
  openSurface,
  SERIES_OPTIONS,
  type SeriesOptions,
  warnOutsideSurface,
} from '../../sources/series.js';
import { openPrices, PRICES_OPTIONS, type PricesOptions } from '../../sources/settled-prices.js';
import { OPTION_TUNNELS, optionLimits } from '../../tunnels/option-limits.js';
import { exact, rangeCells } from './cells.js';

export interface OptionTunnelOptions extends PricesOptions, SeriesOptions {
  /** The settlements of the session before `date`: a run's folder, or any file of them. By default, its latest stored run. */
  readonly prior?: string;
  readonly shocks: string;
  /** The low and high of each underlying. One that has none stands at its settlement, as at the open. */
  readonly underlyings?: string;
}

const OPTIONS: OptionTypes<OptionTunnelOptions> = {
  ...PRICES_OPTIONS,
  ...SERIES_OPTIONS,
  prior: TEXT,
  shocks: REQUIRED_TEXT,
  underlyings: TEXT,
};

const LIMIT_COLUMNS = ['centre', ...OPTION_TUNNELS.flatMap((tunnel) => [`${tunnel}_low`, `${tunnel}_high`])];
const MODEL_COLUMNS = ['underlying_low', 'underlying_high', 'volatility'];
const SERIES_COLUMNS = ['contract', 'type', 'strike', 'expiry'];

/** Each option's auction and rejection limits. */
export async function optionTunnels(options: OptionTunnelOptions): Promise<Listing> {
  checkOptions(options, OPTIONS);
  const reading = readingOf(options);
  const settled = await openPrices(options, { flag: 'prior', path: options.prior }, reading);
  const series = await openSeries(options, settled.catalogue.date, reading, settled.asSettled().catalogue.date);
  const shocks = await readShocks(await openAll(options.shocks, reading), reading);
  const ranges = await readRanges(await openAll(options.underlyings, reading), settled, reading);
  const surface = await openSurface(options.surface, settled, reading);
  const { findings } = reading;
  const outside: string[] = [];
  const untraded = new Set<string>();
  const { rows, unpriced } = seriesRows(series, settled.catalogue.date, findings, (option) => {
    const limits = optionLimits(settled, option, shocks, ranges, surface);
    const { centre, auction, rejection, underlying, volatility } = limits;
    if (limits.isOutsideSurface) outside.push(option.ticker);
    if (underlying?.untraded) untraded.add(underlying.untraded);
    const { decimals } = option.contract;
    const shown = underlying && { low: round(underlying.range.low, 3), high: round(underlying.range.high, 3) };
    return {
      centre: exact(centre, decimals),
      ...rangeCells({ auction, rejection, underlying: shown }, decimals),
      underlying: underlying?.name,
      volatility: volatility && fixed(volatility, 4),
      minimum_band: limits.widened.join(' '),
    };
  });
  warnOutsideSurface(outside, findings);
  if (options.underlyings !== undefined && untraded.size > 0)
    findings.warn(
      'no-range',
      `${options.underlyings} has no low and high for ${listed([...untraded])}, so the last settlement or close is used; add a row for each one that has traded`,
    );
  return {
    columns: ['ticker', ...LIMIT_COLUMNS, 'underlying', ...MODEL_COLUMNS, 'minimum_band', ...SERIES_COLUMNS],
    numeric: [...LIMIT_COLUMNS, ...MODEL_COLUMNS, 'strike'],
    rows,
    unpriced,
    warnings: findings.warnings,
  };
}
