import { type Findings, refuse } from '../../base/problems.js';
import { seeded } from '../../base/random.js';
import { formatTime } from '../../calendar/time.js';
import { packaged } from '../../host/package.js';
import { readBands } from '../../inputs/layouts/bands.js';
import { readQuotes } from '../../inputs/layouts/quotes.js';
import { readSessionEvents } from '../../inputs/layouts/session-events.js';
import { checkOptions, NUMBER, type OptionTypes, REQUIRED_TEXT, TEXT } from '../../inputs/option-types.js';
import { readingOf } from '../../inputs/options.js';
import type { Listing } from '../../outputs/listing.js';
import { openAll } from '../../sources/files.js';
import { openPrices, PRICES_OPTIONS, type PricesOptions } from '../../sources/settled-prices.js';
import { LIMIT_COLUMNS, limitsAround } from '../../tunnels/bands.js';
import { Board } from '../../tunnels/board.js';
import { centresOf } from '../../tunnels/centres.js';
import { isStale } from '../../tunnels/pivots.js';
import { TunnelSession } from '../../tunnels/session.js';
import { exact, rangeCells } from './cells.js';

export interface FuturesTunnelOptions extends PricesOptions {
  /** The settlements of the session before `date`. */
  readonly prior: string;
  /** The packaged commodity bands of 2011 by default. */
  readonly bands?: string;
  readonly quotes?: string;
  /** Timed quotes, orders and decisions of B3. With these, the rows say what happened to each. */
  readonly events?: string;
  /** For an auction's random ending; 1 by default. */
  readonly seed?: number;
}

const OPTIONS: OptionTypes<FuturesTunnelOptions> = {
  ...PRICES_OPTIONS,
  prior: REQUIRED_TEXT,
  bands: TEXT,
  quotes: TEXT,
  events: TEXT,
  seed: NUMBER,
};

function warnOfStalePivots(board: Board, findings: Findings): void {
  for (const code of board.contracts) {
    const stale = board.namedPivots(code).filter((pivot) => isStale(pivot, board.catalogue));
    const pivots = board.pivots(code);
    if (stale.length > 0 && pivots.length > 0)
      findings.warn(
        'expired-pivot',
        `${board.placeOf(code)?.file}: ${stale.join(', ')} stopped trading, so the pivots of ${code} are ${pivots.join(', ')}; name them by place or month, as in 1 2 F`,
      );
  }
}

/** Each future's centre and its rejection and auction limits, or a session played through them. */
export async function futuresTunnels(options: FuturesTunnelOptions): Promise<Listing> {
  checkOptions(options, OPTIONS);
  const { bands: bandsFile = packaged('params/tunnels-2011.csv'), seed = 1 } = options;
  if (!Number.isSafeInteger(seed)) refuse('--seed is a whole number');
  const reading = readingOf(options);
  const { findings } = reading;
  const settled = await openPrices(options, options.prior, 'the day before', reading);
  const board = new Board(settled, await readBands(await openAll(bandsFile, reading), settled.catalogue, reading));
  findings.throwIfProblems();
  const quotes = await readQuotes(await openAll(options.quotes, reading), settled, board, reading);
  const events = await readSessionEvents(await openAll(options.events, reading), settled, board, quotes, reading);
  for (const { ticker } of events) quotes.set(ticker, quotes.get(ticker) ?? {});
  await findings.each(board.contracts, (code) => Promise.resolve(centresOf(board, code, quotes)));
  findings.throwIfProblems();
  warnOfStalePivots(board, findings);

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
        'id',
      ],
      numeric,
      rows,
      warnings: findings.warnings,
    };
  }
  const rows = board.contracts
    .flatMap((code) => [...centresOf(board, code, quotes)])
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
