import { formatTime } from '../calendar/time.js';
import { missing } from '../curves/price-view.js';
import { type Decimal, fixed, round } from '../decimal.js';
import { readSeries, readSurface } from '../options/series.js';
import { packaged } from '../package.js';
import { refuse } from '../problems.js';
import { seeded } from '../random.js';
import { isInside, LIMIT_COLUMNS, limitsAround, type Range, readBands } from '../tunnels/bands.js';
import { Board } from '../tunnels/centres.js';
import { PriceLimits, rateLimits, readForwardEvents } from '../tunnels/forward.js';
import { OPTION_TUNNELS, optionTunnelsOf, readRanges, readShocks } from '../tunnels/option-limits.js';
import { QuoteReader } from '../tunnels/quotes.js';
import { TunnelSession } from '../tunnels/session.js';
import { numberOption, openAll, readingOf } from './common.js';
import { eachRow, type Listing, openSheet, type SheetOptions } from './price-sheet.js';

/** At least the contract's decimals, and never rounded: a limit is compared exactly. */
function exact(value: Decimal | undefined, decimals: number): string | undefined {
  return value && fixed(value, Math.max(decimals, value.decimalPlaces()));
}

function rangeCells(
  ranges: Readonly<Partial<Record<string, Range>>>,
  decimals: number,
): Record<string, string | undefined> {
  return Object.fromEntries(
    Object.entries(ranges).flatMap(([name, range]) =>
      (['low', 'high'] as const).map((end) => [`${name}_${end}`, exact(range?.[end], decimals)]),
    ),
  );
}

export interface FuturesTunnelOptions extends SheetOptions {
  /** The settlements of the session before `date`. */
  readonly prior: string;
  /** The packaged commodity bands of 2011 by default. */
  readonly bands?: string;
  readonly quotes?: string;
  /** Timed quotes and orders. With these, the rows say what happened to each. */
  readonly events?: string;
  /** For an auction's random ending; 1 by default. */
  readonly seed?: number;
}

/** Each future's centre and its rejection and auction limits, or a session played through them. */
export async function futuresTunnels(options: FuturesTunnelOptions): Promise<Listing> {
  const { bands: bandsFile = packaged('params/tunnels-2011.csv'), seed = 1 } = options;
  if (!Number.isSafeInteger(seed)) refuse('--seed is a whole number');
  const reading = readingOf(options);
  const { findings } = reading;
  const sheet = await openSheet(options, options.prior, 'the day before', reading);
  const board = new Board(sheet, await readBands(await openAll(bandsFile, reading), sheet.catalogue, reading));
  findings.throwIfProblems();
  const reader = new QuoteReader(sheet, board, reading);
  const quotes = await reader.quotes(await openAll(options.quotes, reading));
  const events = await reader.events(await openAll(options.events, reading), quotes);
  for (const { ticker } of events) quotes.set(ticker, quotes.get(ticker) ?? {});
  await findings.each(board.contracts, (code) => Promise.resolve(board.centres(code, quotes)));
  findings.throwIfProblems();

  const numeric = ['price', 'quantity', 'centre', ...LIMIT_COLUMNS];
  if (options.events !== undefined) {
    const rows = new TunnelSession(board, quotes, seeded(seed))
      .play(events)
      .map(({ time, price, quantity, centre, limits, ...text }) => {
        const decimals = board.decimalsOf(text.ticker);
        return {
          ...text,
          time: formatTime(time, 'milliseconds'),
          price: exact(price, decimals),
          quantity: quantity?.toString(),
          centre: exact(centre, decimals),
          ...rangeCells(limits, decimals),
        };
      });
    return {
      columns: [
        'time',
        'ticker',
        'event',
        'side',
        'price',
        'quantity',
        'result',
        'centre',
        ...LIMIT_COLUMNS,
        'detail',
      ],
      numeric,
      rows,
      warnings: findings.warnings,
    };
  }
  const rows = board.contracts
    .flatMap((code) => [...board.centres(code, quotes)])
    .flatMap(([ticker, { price, method }]) => {
      const [band, decimals] = [board.bandOf(ticker), board.decimalsOf(ticker)];
      return band
        ? [{ ticker, centre: exact(price, decimals), ...rangeCells(limitsAround(price, band), decimals), method }]
        : [];
    });
  if (rows.length === 0)
    refuse('none of its contracts has an open maturity in the prior; add rows for those that do', {
      file: bandsFile,
    });
  return { columns: ['ticker', 'centre', ...LIMIT_COLUMNS, 'method'], numeric, rows, warnings: findings.warnings };
}

export interface OptionTunnelOptions extends SheetOptions {
  /** The settlements of the session before `date`. */
  readonly prior: string;
  readonly series: string;
  readonly shocks: string;
  /** The low and high of each underlying. */
  readonly underlyings?: string;
  readonly surface?: string;
}

/** Each option's auction and rejection limits. */
export async function optionTunnels(options: OptionTunnelOptions): Promise<Listing> {
  const reading = readingOf(options);
  const sheet = await openSheet(options, options.prior, 'the day before', reading);
  const series = await readSeries(await openAll(options.series, reading), sheet.catalogue.date, reading);
  const shocks = await readShocks(await openAll(options.shocks, reading), reading);
  const ranges = await readRanges(await openAll(options.underlyings, reading), reading);
  const surface = await readSurface(await openAll(options.surface, reading), reading);
  const rows = eachRow(series, reading.findings, (option) => {
    const { centre, auction, rejection, underlying, volatility, widened } = optionTunnelsOf(
      sheet,
      option,
      shocks,
      ranges,
      surface,
    );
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
  if (rows.length === 0) refuse('it has no series; add a row for each option', { file: options.series });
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

export interface ForwardTunnelOptions extends SheetOptions {
  /** Cash trades, limits set by hand, and forward declarations, in order. */
  readonly events: string;
  /** For the rate limits: the settlements of the session before `date`, and the margins in percent a day. */
  readonly prior?: string;
  readonly maxPremium?: string;
  readonly maxDiscount?: string;
}

/** The forward market's price and rate limits after each event, and whether each declaration passes. */
export async function forwardTunnels(options: ForwardTunnelOptions): Promise<Listing> {
  const reading = readingOf(options);
  const sheet = await openSheet(options, options.prior, 'the day before', reading);
  const events = await readForwardEvents(await openAll(options.events, reading), reading);
  const [premium, discount] = [
    numberOption(options.maxPremium, '--max-premium'),
    numberOption(options.maxDiscount, '--max-discount'),
  ];
  const ratesFor = (days: number): Range =>
    premium && discount && options.prior
      ? rateLimits(sheet.asSettled(), sheet.catalogue.date, days, { premium, discount })
      : missing('--prior, --max-premium and --max-discount for its rate');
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
    const rates = days && (rate || options.prior) ? ratesFor(days) : undefined;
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
