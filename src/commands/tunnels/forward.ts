import { fixed } from '../../base/decimal.js';
import type { Findings, Place } from '../../base/problems.js';
import { missing, MissingInput } from '../../curves/price-view.js';
import { readForwardEvents } from '../../inputs/layouts/forward-events.js';
import { checkOptions, type OptionTypes, REQUIRED_TEXT, TEXT } from '../../inputs/option-types.js';
import { numberOption, readingOf } from '../../inputs/options.js';
import type { Listing, ListingRow } from '../../outputs/listing.js';
import { openAll } from '../../sources/files.js';
import { openPrices, PRICES_OPTIONS, type PricesOptions } from '../../sources/settled-prices.js';
import { isInside, type Range } from '../../tunnels/bands.js';
import { PriceLimits, rateLimits } from '../../tunnels/forward.js';
import { exact, rangeCells } from './cells.js';

export interface ForwardTunnelOptions extends PricesOptions {
  /** Cash trades, limits set by hand, and forward declarations, in order. */
  readonly events: string;
  /** For the rate limits: the settlements of the session before `date` (by default its stored run), and the margins in percent a day. */
  readonly prior?: string;
  readonly maxPremium?: string;
  readonly maxDiscount?: string;
}

const OPTIONS: OptionTypes<ForwardTunnelOptions> = {
  ...PRICES_OPTIONS,
  events: REQUIRED_TEXT,
  prior: TEXT,
  maxPremium: TEXT,
  maxDiscount: TEXT,
};

/** The events are one sequence, so a row that lacks an input refuses the file. */
function eachRow<T extends { readonly place: Place }>(
  events: readonly T[],
  findings: Findings,
  compute: (event: T) => ListingRow,
): ListingRow[] {
  findings.throwIfProblems();
  const rows = events.flatMap((event) => {
    try {
      return [compute(event)];
    } catch (error) {
      if (!(error instanceof MissingInput)) throw error;
      findings.problem(event.place, `this row ${error.message}; supply it`);
      return [];
    }
  });
  findings.throwIfProblems();
  return rows;
}

/** The forward market's price and rate limits after each event, and whether each declaration passes. */
export async function forwardTunnels(options: ForwardTunnelOptions): Promise<Listing> {
  checkOptions(options, OPTIONS);
  const reading = readingOf(options);
  const settled = await openPrices(options, { flag: 'prior', path: options.prior, isOptional: true }, reading);
  const events = await readForwardEvents(await openAll(options.events, reading), reading);
  const premium = numberOption(options.maxPremium, '--max-premium');
  const discount = numberOption(options.maxDiscount, '--max-discount');
  const ratesFor = (days: number): Range =>
    premium && discount && settled.prices.size > 0
      ? rateLimits(settled.asSettled(), settled.catalogue.date, days, { premium, discount })
      : missing('--prior or a stored run, --max-premium and --max-discount for its rate');
  const priceLimits = new PriceLimits();
  const rows = eachRow(events, reading.findings, (event) => {
    const prices = priceLimits.after(event);
    const row = {
      ticker: event.ticker,
      event: event.event,
      price: exact('price' in event ? event.price : undefined, 2),
      ...rangeCells({ price: prices }, 2),
    };
    if (event.event !== 'declaration') return row;
    const { price, rate, days } = event;
    const rates =
      days && (rate || options.prior || (premium && settled.prices.size > 0)) ? ratesFor(days) : undefined;
    const result =
      !prices || !isInside(price, prices)
        ? 'rejected-price'
        : rate && !isInside(rate, rates)
          ? 'rejected-rate'
          : 'accepted';
    return {
      ...row,
      result,
      rate: rate?.toFixed(),
      days: days?.toString(),
      rate_low: rates && fixed(rates.low, 6),
      rate_high: rates && fixed(rates.high, 6),
    };
  });
  const numeric = ['price', 'rate', 'days', 'price_low', 'price_high', 'rate_low', 'rate_high'];
  return {
    columns: ['ticker', 'event', ...numeric, 'result'],
    numeric,
    rows,
    warnings: reading.findings.warnings,
  };
}
