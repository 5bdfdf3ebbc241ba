import { ensure } from '../../base/collections.js';
import { type Period, type Time, within } from '../../calendar/time.js';
import type { Reel, Tape } from '../../day/tape.js';
import { NO_ID, TradeList } from '../../day/trade-list.js';
import { FLAG } from '../../day/trade.js';
import { watchedPeriod } from '../../day/watchlist.js';
import { codeOf } from '../../instruments/ticker.js';
import { MarketChecks, type MarketContext } from '../cells/market-checks.js';
import { isRateRow } from '../cells/tickers.js';
import { timeOfDay } from '../cells/times.js';
import type { Source } from '../files/source.js';
import { ClockCheck, type CloseTally } from '../market/clock-check.js';
import { type MarketLayout, type PlainColumn, scanTable } from '../market/scan-table.js';
import { FIELD } from '../market/sieve/shape.js';
import { ANY_PRICE, type Sieve, type Word } from '../market/sieve/sieve.js';
import type { TradeIds } from '../market/trade-ids.js';
import type { Reading } from '../reading.js';
import { ifSound, type Row } from '../table/row.js';
import type { Layout } from '../table/table.js';

const LAYOUT: Layout = {
  name: 'trades',
  required: ['ticker', 'time', 'price', 'quantity'],
  optional: ['date', 'id', 'phase', 'direct', 'buyer', 'seller', 'cancelled'],
  numbers: ['price'],
  isSmall: isRateRow,
};

const [ID, PHASE, DIRECT, BUYER, SELLER] = [FIELD.own, FIELD.own + 1, FIELD.own + 2, FIELD.own + 3, FIELD.own + 4];

function phaseOf(row: Row): number {
  return row.has('phase')
    ? FLAG[row.choice('phase', { regular: 'normal continuo', call: 'leilao fechamento' })]
    : 0;
}

function directnessOf(row: Row): number {
  return row.has('direct') ? (row.flag('direct') ? FLAG.direct : FLAG.indirect) : 0;
}

/** Brokers go by number, with 0 for none. */
function byBrokers(buyer: number, seller: number): number {
  return buyer && seller ? (buyer === seller ? FLAG.direct : FLAG.indirect) : 0;
}

interface Instrument extends Reel {
  /** Its place in `instruments`. */
  readonly index: number;
  readonly period?: Period;
  readonly tally?: CloseTally;
}

class TradeRows implements MarketLayout {
  readonly layout = LAYOUT;
  readonly date: string;
  readonly checks: MarketChecks;
  readonly clock: ClockCheck;
  readonly byTicker = new Map<string, Instrument>();
  /** The first stands for every symbol without a rule. */
  private readonly instruments: Instrument[] = [{ index: 0, cancelled: new Map() }];
  private readonly brokers = new Map<string, number>();
  private hasIds = false;

  readonly columns: Readonly<Record<string, PlainColumn>> = {
    id: { kind: 'label', field: ID },
    phase: {
      kind: 'word',
      field: PHASE,
      wordOf: (row): Word => ({ meaning: phaseOf(row), keeps: phaseOf(row) === FLAG.call }),
    },
    direct: { kind: 'word', field: DIRECT, wordOf: (row): Word => ({ meaning: directnessOf(row) }) },
    buyer: {
      kind: 'word',
      field: BUYER,
      takesNumbers: true,
      wordOf: (row): Word => ({ meaning: this.broker(row, 'buyer') }),
    },
    seller: {
      kind: 'word',
      field: SELLER,
      takesNumbers: true,
      wordOf: (row): Word => ({ meaning: this.broker(row, 'seller') }),
    },
    cancelled: {
      kind: 'word',
      field: FIELD.unread,
      wordOf: (row) => (row.optional('cancelled', 'flag') ? undefined : { meaning: 0 }),
    },
  };

  constructor(
    private readonly context: MarketContext,
    private readonly ids: TradeIds,
  ) {
    this.date = context.catalogue.date;
    this.checks = new MarketChecks(context);
    this.clock = new ClockCheck(context);
  }

  private broker(row: Row, column: string): number {
    return row.has(column) ? ensure(this.brokers, row.code(column), () => this.brokers.size + 1) : 0;
  }

  private instrumentOf(ticker: string): Instrument {
    return ensure(this.byTicker, ticker, () => {
      const [period, tally] = [watchedPeriod(this.context.watchlist, ticker), this.clock.tallyOf(codeOf(ticker))];
      const instrument = {
        index: this.instruments.length,
        period,
        tally,
        list: period && new TradeList(),
        cancelled: new Map(),
      };
      this.instruments.push(instrument);
      return instrument;
    });
  }

  private idOf(row: Row): number {
    return row.has('id') ? this.ids.numberOf(row.text('id')) : NO_ID;
  }

  readonly visit = (row: Row): void => {
    const ticker = this.checks.ticker(row);
    const own = ticker === undefined ? undefined : this.instrumentOf(ticker);
    if (ticker === undefined || !own || row.optional('cancelled', 'flag')) {
      // A cancelled row also takes out the live row with its id.
      if (own && row.has('id'))
        own.cancelled.set(this.idOf(row), row.has('price') ? ifSound(() => row.units('price')) : undefined);
      const time = row.has('time') ? ifSound(() => timeOfDay(row, 'time', this.date)) : undefined;
      return time === undefined ? undefined : this.clock.see(time);
    }
    const [time, price, quantity] = [
      timeOfDay(row, 'time', this.date),
      this.checks.price(row, ticker),
      row.positiveCount('quantity'),
    ];
    const hasBrokers = row.has('buyer') && row.has('seller');
    const flags =
      phaseOf(row) |
      (directnessOf(row) || (hasBrokers ? byBrokers(this.broker(row, 'buyer'), this.broker(row, 'seller')) : 0));
    this.clock.see(time, own.tally);
    if (isKept(own, time, flags)) own.list?.push(time, price, quantity, flags, this.idOf(row), row.line);
  };

  readonly take = (records: Float64Array, at: number): boolean => {
    const own = this.instruments[records[at + FIELD.symbol]!]!;
    const [time, id] = [records[at + FIELD.time]! | 0, this.hasIds ? records[at + ID]! : NO_ID];
    if (Number.isNaN(id)) return false;
    const flags =
      records[at + PHASE]! | (records[at + DIRECT]! || byBrokers(records[at + BUYER]!, records[at + SELLER]!));
    this.clock.see(time, own.tally);
    if (isKept(own, time, flags))
      own.list?.push(
        time,
        records[at + FIELD.price]!,
        records[at + FIELD.quantity]!,
        flags,
        id,
        records[at + FIELD.line]!,
      );
    return true;
  };

  readonly teach = (row: Row, text: string, sieve: Sieve): void => {
    const ticker = row.ticker();
    const own = this.byTicker.get(ticker);
    this.hasIds = row.hasColumn('id');
    if (own)
      sieve.teachSymbol(text, own.index, this.clock.widened(own.period, own.tally), this.checks.passed(ticker));
    else sieve.teachSymbol(text, 0, undefined, ANY_PRICE);
  };

  readonly dropped = (time: Time): void => this.clock.see(time);
}

/** An auction may be the closing call, however late. */
function isKept({ period }: Instrument, time: Time, flags: number): boolean {
  return period !== undefined && (within(time, period) || (flags & FLAG.call) !== 0);
}

/** Our own trades layout, streamed. Returns how many rows it had. */
export async function readOwnTrades(
  source: Source,
  context: MarketContext,
  reading: Reading,
  tape: Tape,
  ids: TradeIds,
): Promise<number> {
  const rows = new TradeRows(context, ids);
  const count = await scanTable(source, rows, reading);
  rows.checks.reportUnknown(source.name, reading.findings);
  rows.clock.report('trades', source.name, reading.findings);
  tape.latest = rows.clock.latest;
  for (const [ticker, { list, cancelled }] of rows.byTicker) tape.reels.set(ticker, { list, cancelled });
  return count;
}
