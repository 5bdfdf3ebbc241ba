import { compareText, groupBy } from '../../base/collections.js';
import { fixed } from '../../base/decimal.js';
import { type Findings, refuse } from '../../base/problems.js';
import { listed } from '../../base/wording.js';
import { YEAR } from '../../curves/compounding.js';
import { MissingInput, type PriceView } from '../../curves/price-view.js';
import { checkOptions, type OptionTypes, REQUIRED_TEXT, TEXT, TEXTS } from '../../inputs/option-types.js';
import { readingOf } from '../../inputs/options.js';
import { fitSmile } from '../../options/fit.js';
import { observeExpiry } from '../../options/parity.js';
import type { PublishedSeries } from '../../options/series.js';
import { volatilityStep } from '../../options/surface.js';
import type { Listing } from '../../outputs/listing.js';
import { openPremiums } from '../../sources/series.js';
import { openPrices, PRICES_OPTIONS, type PricesOptions } from '../../sources/settled-prices.js';

export interface FitOptions extends PricesOptions {
  /** B3's Premio or BD_Final file of `date`. */
  readonly fit: string;
  /** The day's settlements; by default its stored run. With neither, put-call parity gives the forwards, and D11 to D14 are left out. */
  readonly prices?: string;
  /** The option contracts to fit; all by default. */
  readonly only?: readonly string[];
}

const OPTIONS: OptionTypes<FitOptions> = { ...PRICES_OPTIONS, fit: REQUIRED_TEXT, prices: TEXT, only: TEXTS };

const COLUMNS = [
  'contract',
  'expiry',
  'delta',
  'volatility',
  'forward',
  'forward_from',
  'strikes',
  'error',
  'error_left_out',
];

function fitExpiry(view: PriceView, expiry: readonly PublishedSeries[], findings: Findings): Listing['rows'] {
  const [first, ...rest] = expiry;
  if (!first) return [];
  const { contract } = first;
  const name = `${contract.code} ${first.expiry}`;
  const { observations, forward, forwardFrom, disputed, warning } = observeExpiry(view, [first, ...rest]);
  if (warning) findings.warn(warning.code, warning.message);
  if (disputed)
    findings.warn(
      'forward-differs',
      `${name}: B3's calls and puts were not made from ${disputed.underlying} at ${fixed(disputed.forward, 4)}${forward ? `, but from ${forward.toFixed(4)}` : ''}; check the prices and indicators`,
    );
  const years = view.catalogue.term(first.expiry).businessDays / YEAR;
  const fitted = fitSmile(observations, years, volatilityStep(contract, view.catalogue.date));
  if (!fitted) throw new MissingInput([], 'has no premium above its intrinsic value');
  const shown = (error?: number): string | undefined => error?.toFixed(contract.decimals + 1);
  if (fitted.isPoor)
    findings.warn('poor-fit', `${name}: the fitted surface misses a premium by ${shown(fitted.error)}`);
  return fitted.nodes.map(({ delta, volatility }) => ({
    contract: contract.code,
    expiry: first.expiry,
    delta: (delta * 100).toFixed(0),
    volatility: (volatility * 100).toFixed(6),
    forward: forward?.toFixed(4),
    forward_from: forwardFrom,
    strikes: `${fitted.strikes}`,
    error: shown(fitted.error),
    error_left_out: shown(fitted.errorLeftOut),
  }));
}

/** The volatility surface behind a day's published premiums, in the layout that `surface` takes. */
export async function fitSurface(options: FitOptions): Promise<Listing> {
  checkOptions(options, OPTIONS);
  const reading = readingOf(options);
  const { findings } = reading;
  const settled = await openPrices(options, { flag: 'prices', path: options.prices, isOptional: true }, reading);
  const { date } = settled.catalogue;
  const published = await openPremiums(options.fit, options.only, date, reading);
  const expiries = groupBy(
    published.filter(({ expiry }) => expiry > date),
    ({ contract, expiry }) => `${contract.code} ${expiry}`,
  );

  const unfitted: { name: string; reason: string }[] = [];
  const rows = [...expiries]
    .sort(([a], [b]) => compareText(a, b))
    .flatMap(([name, series]) => {
      try {
        return fitExpiry(settled, series, findings);
      } catch (error) {
        if (!(error instanceof MissingInput)) throw error;
        unfitted.push({ name, reason: error.message });
        return [];
      }
    });
  const reasons = [...groupBy(unfitted, ({ reason }) => reason)].map(
    ([reason, all]) =>
      `${listed(
        all.map(({ name }) => name),
        all.length,
      )}: left out, as ${all.length > 1 ? 'each' : 'it'} ${reason}`,
  );
  if (rows.length === 0) refuse(['no expiry could be fitted', ...reasons].join('; '), { file: options.fit });
  for (const reason of reasons) findings.warn('not-fitted', reason);
  return {
    columns: COLUMNS,
    numeric: ['delta', 'volatility', 'forward', 'strikes', 'error', 'error_left_out'],
    rows,
    warnings: findings.warnings,
  };
}
