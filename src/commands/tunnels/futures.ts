import { resolve } from 'node:path';
import { unique } from '../../base/collections.js';
import { type Findings, refuse } from '../../base/problems.js';
import { seeded } from '../../base/random.js';
import { listed } from '../../base/wording.js';
import { formatTime } from '../../calendar/time.js';
import { packaged } from '../../host/package.js';
import { readBands } from '../../inputs/layouts/bands.js';
import { readQuotes } from '../../inputs/layouts/quotes.js';
import { readSessionEvents } from '../../inputs/layouts/session-events.js';
import { checkOptions, NUMBER, type OptionTypes, TEXT } from '../../inputs/option-types.js';
import { readingOf } from '../../inputs/options.js';
import type { Listing, ListingRow } from '../../outputs/listing.js';
import { openAll } from '../../sources/files.js';
import { openPrices, PRICES_OPTIONS, type PricesOptions } from '../../sources/settled-prices.js';
import { dailyLimits, LIMIT_COLUMNS, limitsAround } from '../../tunnels/bands.js';
import { Board } from '../../tunnels/board.js';
import { contractCentres, type Quote } from '../../tunnels/centres.js';
import type { SessionRow } from '../../tunnels/events.js';
import { isStale } from '../../tunnels/pivots.js';
import { TunnelSession } from '../../tunnels/session.js';
import { exact, rangeCells } from './cells.js';

export interface FuturesTunnelOptions extends PricesOptions {
  /** The settlements of the session before `date`: a run's folder, or any file of them. By default, its latest stored run. */
  readonly prior?: string;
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
  prior: TEXT,
  bands: TEXT,
  quotes: TEXT,
  events: TEXT,
  seed: NUMBER,
};

const PACKAGED_BANDS = 'params/tunnels-2011.csv';
const DAILY_COLUMNS = ['daily_low', 'daily_high'];
const NUMERIC = ['price', 'quantity', 'centre', ...LIMIT_COLUMNS, ...DAILY_COLUMNS];
const CENTRE_COLUMNS = ['ticker', 'centre', ...LIMIT_COLUMNS, 'method', ...DAILY_COLUMNS];
const EVENT_COLUMNS = [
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
];

function warnOfOldBands(board: Board, settledTickers: Iterable<string>, findings: Findings): void {
  const codes = unique([...settledTickers].map((ticker) => Board.contractOf(ticker)));
  const without = codes.filter((code) => !board.contracts.includes(code));
  const omitted = without.length > 0 ? `, and give no limits for ${listed(without, without.length)}` : '';
  findings.warn(
    'assumed-bands',
    `the bands are those of 2011, which may not hold on ${board.catalogue.date}${omitted}; give --bands the ones in force, from B3's site`,
    without.length > 0 ? without : undefined,
  );
}

function eventRow(board: Board, { time, price, quantity, centre, limits, ...text }: SessionRow): ListingRow {
  const decimals = board.decimalsOf(text.ticker);
  return {
    ...text,
    time: formatTime(time, 'milliseconds'),
    price: exact(price, decimals),
    quantity: quantity?.toString(),
    centre: exact(centre, decimals),
    ...rangeCells(limits, decimals),
  };
}

function centreRows(board: Board, quotes: ReadonlyMap<string, Quote>): ListingRow[] {
  return board.contracts
    .flatMap((code) => [...contractCentres(board, code, quotes)])
    .flatMap(([ticker, { price, method }]) => {
      const band = board.bandOf(ticker);
      if (!band) return [];
      const decimals = board.decimalsOf(ticker);
      const limits = { ...limitsAround(price, band), daily: dailyLimits(band, board.settlementOf(ticker)) };
      return [{ ticker, centre: exact(price, decimals), ...rangeCells(limits, decimals), method }];
    });
}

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
  const { bands: bandsFile = packaged(PACKAGED_BANDS), seed = 1 } = options;
  if (!Number.isSafeInteger(seed)) refuse('--seed is a whole number');
  const reading = readingOf(options);
  const { findings } = reading;
  const settled = await openPrices(options, { flag: 'prior', path: options.prior }, reading);
  const board = new Board(settled, await readBands(await openAll(bandsFile, reading), settled.catalogue, reading));
  findings.throwIfProblems();
  const quotes = await readQuotes(await openAll(options.quotes, reading), settled, board, reading);
  const events = await readSessionEvents(await openAll(options.events, reading), settled, board, quotes, reading);
  for (const { ticker } of events) quotes.set(ticker, quotes.get(ticker) ?? {});
  await findings.each(board.contracts, (code) => Promise.resolve(contractCentres(board, code, quotes)));
  findings.throwIfProblems();
  warnOfStalePivots(board, findings);
  if (resolve(bandsFile) === packaged(PACKAGED_BANDS) && settled.catalogue.date >= '2012')
    warnOfOldBands(board, settled.prices.keys(), findings);

  if (options.events !== undefined) {
    const outcomes = new TunnelSession(board, quotes, seeded(seed)).play(events);
    const rows = outcomes.map((outcome) => eventRow(board, outcome));
    return { columns: EVENT_COLUMNS, numeric: NUMERIC, rows, warnings: findings.warnings };
  }
  const rows = centreRows(board, quotes);
  if (rows.length === 0)
    refuse('none of its contracts has an open maturity in the prior; add rows for those that do', {
      file: bandsFile,
    });
  return { columns: CENTRE_COLUMNS, numeric: NUMERIC, rows, warnings: findings.warnings };
}
