import { gzipSync } from 'node:zlib';
import { stringify } from 'yaml';
import { addDays } from '../calendar/date.js';
import { formatTime, WHOLE_DAY } from '../calendar/time.js';
import { compareText, memoized } from '../collections.js';
import { type Day, MEMORY } from '../engine/day.js';
import type { RawAnnex } from '../inputs/annex/schema.js';
import { bestFirst, type Snapshot } from '../market/books.js';
import { FLAG, type Trade } from '../market/tape.js';
import { priceOfUnits, type Units } from '../market/units.js';
import { type Table, toCsv } from '../outputs/csv.js';

type Cells = Record<string, string | undefined>;

export const KEPT = 'inputs';

/** The Selic regression looks back 64 business days; nothing looks further. */
const HISTORY_DAYS = 140;
/** Keyed figures are many, and are read for the day and the session before it only. */
const KEYED_HISTORY_DAYS = 10;

const NUMERIC = ['price', 'settlement', 'pu', 'value', 'casado', 'coupon_value', 'final_value', ...MEMORY];

const price = memoized((units: Units): string => priceOfUnits(units).toFixed());
const time = (instant: number): string => formatTime(instant, 'milliseconds');

function byTicker<T>(entries: Iterable<readonly [string, T]>, rowsOf: (value: T) => Cells[]): Cells[] {
  return [...entries]
    .sort(([a], [b]) => compareText(a, b))
    .flatMap(([ticker, value]) => rowsOf(value).map((row) => ({ ticker, ...row })));
}

function tradeRows(trades: readonly Trade[]): Cells[] {
  // The ticker traded, but at no time that counted.
  if (trades.length === 0) return [{ cancelled: 'true' }];
  return trades.map((trade, i) => ({
    time: time(trade.time),
    price: price(trade.price),
    quantity: `${trade.quantity}`,
    id: `${i + 1}`,
    phase: trade.flags & FLAG.call ? 'call' : trade.flags & FLAG.regular ? 'regular' : '',
    direct: trade.flags & FLAG.direct ? 'true' : trade.flags & FLAG.indirect ? 'false' : '',
  }));
}

function bookRows(snapshots: readonly Snapshot[]): Cells[] {
  const empty = (instant: number): Cells[] => [{ time: time(instant), side: 'bid', quantity: '0' }];
  if (snapshots.length === 0) return empty(WHOLE_DAY.end - 1);
  return snapshots.flatMap((snapshot) => {
    const rows = (['bid', 'ask'] as const).flatMap((side) =>
      bestFirst(snapshot[side], side).map((lot, i) => ({
        time: time(snapshot.time),
        side,
        price: price(lot.price),
        quantity: `${lot.quantity}`,
        level: `${i + 1}`,
      })),
    );
    return rows.length > 0 ? rows : empty(snapshot.time);
  });
}

function tablesOf(day: Day): [file: string, columns: string, rows: Cells[]][] {
  const { date, calendars } = day.catalogue;
  const yesterday = calendars.trading.previous(date);
  const [since, keyedSince] = [addDays(date, -HISTORY_DAYS), addDays(date, -KEYED_HISTORY_DAYS)];
  const indicators = day.indicators
    .all()
    .filter((each) => each.date >= (each.key ? keyedSince : since) && each.date <= date);
  const trades = byTicker(day.tape?.consulted() ?? [], tradeRows);
  const sorted = (rows: Cells[]): Cells[] =>
    rows.sort((a, b) => compareText(JSON.stringify(a), JSON.stringify(b)));
  // prettier-ignore
  return [
    ['instruments.csv', 'ticker expiry', day.maturities.map(({ ticker, expiry }) => ({ ticker, expiry }))],
    ['prior.csv', `date ticker settlement pu procedure ${MEMORY.join(' ')}`, byTicker(day.prior, (prior) => [{
      date: yesterday,
      procedure: prior.settlement ? '' : 'UNPRICED',
      ...Object.fromEntries((['settlement', 'pu', ...MEMORY] as const).map((name) => [name, prior[name]?.toFixed()])),
    }])],
    ['indicators.csv', 'date name key value', indicators.map((each) => ({ ...each, value: each.value.toFixed() }))],
    ['given.csv', 'ticker settlement', byTicker(day.given, (given) => [{ settlement: given.toFixed() }])],
    ['overrides.csv', 'ticker settlement reason author', byTicker(day.overrides, (each) => [{ ...each, settlement: each.settlement.toFixed() }])],
    ['trades.csv', 'ticker time price quantity id phase direct cancelled', day.tape && trades.length === 0 ? [{ ticker: day.maturities[0]?.ticker, cancelled: 'true' }] : trades],
    ['books.csv.gz', 'ticker time side price quantity level', byTicker(day.books, bookRows)],
    ['orders.csv', 'ticker side price quantity modified', byTicker(day.orders, (orders) => sorted(orders.map((order) => ({
      side: order.side, price: price(order.price), quantity: `${order.quantity}`, modified: time(order.modified),
    }))))],
    ['closures.csv', 'date calendar status known_from', day.closures.map((each) => ({
      date: each.date, calendar: each.calendar, status: each.open ? 'open' : 'closed', known_from: each.knownFrom,
    }))],
    ['informants.csv', 'ticker informant casado volume', day.informants.map((each) => ({ ...each, casado: each.casado.toFixed(), volume: each.volume?.toString() }))],
    ['index_values.csv', 'index time value', [...day.indexValues].flatMap(([index, values]) => values.map((each) => ({ index, time: time(each.time), value: each.value.toFixed() })))],
    ['events.csv', 'date contract cash factor renamed_from', day.events.map((each) => ({
      date, contract: each.contract, cash: each.cash?.toFixed(), factor: each.factor?.toFixed(), renamed_from: each.renamedFrom,
    }))],
    ['positions.csv', 'account ticker coupon_value final_value', day.positions.map(({ account, ticker, couponValue, finalValue }) => ({
      account, ticker, coupon_value: couponValue.toFixed(), final_value: finalValue.toFixed(),
    }))],
  ];
}

/** Trades and books are long and hold nothing that needs quoting, and joining them is ten times as fast. */
function joined({ columns, rows }: Table): string {
  return `${[columns, ...rows.map((row) => columns.map((column) => row[column]))].map((cells) => cells.join()).join('\n')}\n`;
}

/** A settled day as a day folder in our own layouts: all that it takes to compute the same prices again. */
export function keptInputs(day: Day, annex: RawAnnex): Map<string, string | Buffer> {
  const files = new Map<string, string | Buffer>([
    [`${KEPT}/annex.yaml`, stringify(annex, { aliasDuplicateObjects: false })],
  ]);
  for (const [file, columns, rows] of tablesOf(day)) {
    const table = { columns: columns.split(' '), numeric: NUMERIC, rows };
    const csv = rows.length > 0 && (/^(trades|books)/.test(file) ? joined(table) : toCsv(table));
    if (csv) files.set(`${KEPT}/${file}`, file.endsWith('.gz') ? gzipSync(csv, { level: 1 }) : csv);
  }
  return files;
}
