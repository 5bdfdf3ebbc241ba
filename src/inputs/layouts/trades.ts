import { ensure } from '../../base/collections.js';
import { type Findings, refuse } from '../../base/problems.js';
import { formatPeriod, HOUR, type Period, type Time, within } from '../../calendar/time.js';
import { DOLLAR_WINDOW } from '../../day/closing-times.js';
import { NO_ID, type Tape, TradeList } from '../../day/tape.js';
import { FLAG } from '../../day/trade.js';
import { watchedPeriod } from '../../day/watchlist.js';
import { codeOf } from '../../instruments/ticker.js';
import { MarketChecks, type MarketContext } from '../cells/market-checks.js';
import { isRateRow } from '../cells/tickers.js';
import { timeOfDay } from '../cells/times.js';
import type { Source } from '../files/source.js';
import type { Reading } from '../reading.js';
import type { Row } from '../table/row.js';
import { type Layout, readTable } from '../table/table.js';

const LAYOUT: Layout = {
  name: 'trades',
  required: ['ticker', 'time', 'price', 'quantity'],
  optional: ['date', 'id', 'phase', 'direct', 'buyer', 'seller', 'cancelled'],
  numbers: ['price'],
  isSmall: isRateRow,
};

const UTC_SHIFT = 3 * HOUR;

function flagsOf(row: Row): number {
  const phase = row.has('phase')
    ? FLAG[row.choice('phase', { regular: 'normal continuo', call: 'leilao fechamento' })]
    : 0;
  const isDirect =
    row.optional('direct', 'flag') ??
    (row.has('buyer') && row.has('seller') ? row.code('buyer') === row.code('seller') : undefined);
  return phase | (isDirect === undefined ? 0 : isDirect ? FLAG.direct : FLAG.indirect);
}

/** Catches a file stamped in UTC: it starts at noon, and has trades three hours after a closing window. */
class ClockCheck {
  private earliest: Time = Infinity;
  private readonly contracts = new Map<string, { period: Period; inside: number; shifted: number } | undefined>();

  constructor(private readonly context: MarketContext) {}

  see(code: string, time: Time): void {
    this.earliest = Math.min(this.earliest, time);
    if (!this.contracts.has(code)) {
      const { window, call } = this.context.annex.parameters.get(code) ?? {};
      const period = window ?? call ?? (code === 'DOL' ? DOLLAR_WINDOW : undefined);
      this.contracts.set(code, period && { period, inside: 0, shifted: 0 });
    }
    const tally = this.contracts.get(code);
    if (tally && within(time, tally.period)) tally.inside++;
    if (tally && within(time - UTC_SHIFT, tally.period)) tally.shifted++;
  }

  report(file: string, findings: Findings): void {
    const [code, tally] = [...this.contracts].find(([, each]) => each?.shifted) ?? [];
    if (!tally || this.earliest < 12 * HOUR) return;
    const message = `${code} has trades three hours after its close of ${formatPeriod(tally.period)}, so the times look like UTC; use São Paulo time, or end each with Z`;
    if (tally.inside === 0) findings.problem({ file, column: 'time' }, message);
    else findings.warn('utc-times', `${file}: ${message}`);
  }
}

/** A trade's number on the tape, and the line of its live row. */
interface Identity {
  readonly id: number;
  line?: number;
}

interface TickerRows {
  readonly period?: Period;
  readonly list: TradeList;
  readonly ids: Map<string, Identity>;
  readonly cancelled: number[];
}

/** Our own trades layout, streamed. Returns how many rows it had. */
export async function readOwnTrades(
  source: Source,
  context: MarketContext,
  reading: Reading,
  tape: Tape,
): Promise<number> {
  const { catalogue, watchlist } = context;
  const [checks, clockCheck, tickers] = [
    new MarketChecks(context),
    new ClockCheck(context),
    new Map<string, TickerRows>(),
  ];
  const count = await readTable(source, LAYOUT, reading, (row) => {
    const ticker = checks.ticker(row);
    if (ticker === undefined) return;
    const own = ensure(tickers, ticker, (): TickerRows => ({
      period: watchedPeriod(watchlist, ticker),
      list: new TradeList(),
      ids: new Map(),
      cancelled: [],
    }));
    const identity = (): Identity | undefined =>
      row.has('id') ? ensure(own.ids, row.text('id'), () => ({ id: own.ids.size })) : undefined;
    // A cancelled row also takes out the live row with its id.
    if (row.optional('cancelled', 'flag')) {
      const known = identity();
      if (known) own.cancelled.push(known.id);
      return;
    }
    const [time, price, quantity, flags] = [
      timeOfDay(row, 'time', catalogue.date),
      checks.price(row, ticker),
      row.positiveCount('quantity'),
      flagsOf(row),
    ];
    clockCheck.see(codeOf(ticker), time);
    if (!own.period || !(within(time, own.period) || flags & FLAG.call)) return;
    const known = identity();
    if (known?.line)
      row.fail(`trade ${row.text('id')} of ${ticker} is also on line ${known.line}; supply each trade once`, 'id');
    if (known) known.line = row.line;
    own.list.push(time, price, quantity, flags, known?.id ?? NO_ID);
  });
  checks.reportUnknown(source.name, reading.findings);
  clockCheck.report(source.name, reading.findings);
  for (const [ticker, { period, list, cancelled }] of tickers)
    tape.add(ticker, period ? list.blocks : [], cancelled);
  if (tape.isDoubled())
    refuse('every trade is in it twice, which would double the quantities; supply each trade once', {
      file: source.name,
    });
  return count;
}
