import { stringify } from 'yaml';
import { compareText } from '../base/collections.js';
import { addDays } from '../calendar/date.js';
import type { Acceptance } from '../day/acceptance.js';
import { type Day, MEMORY } from '../day/day.js';
import type { RawAnnex } from '../inputs/annex/schema.js';
import { toCsv } from '../outputs/csv.js';
import { byTicker, type Cells, price, time } from './kept-cells.js';
import { keptMarket } from './kept-market.js';

export const KEPT = 'inputs';

/** The Selic regression looks back 64 business days; nothing looks further. */
export const HISTORY_DAYS = 140;
/** Keyed figures are many, and are read for the day and the session before it only. */
export const KEYED_HISTORY_DAYS = 10;

const NUMERIC = ['price', 'settlement', 'pu', 'value', 'casado', 'coupon_value', 'final_value', ...MEMORY];

const OVERRIDE_COLUMNS = 'ticker settlement reason author';

function overrideRows(overrides: Day['overrides']): Cells[] {
  return byTicker(overrides, (each) => [{ ...each, settlement: each.settlement.toFixed() }]);
}

export function overridesCsv(overrides: Day['overrides']): string {
  return toCsv({ columns: OVERRIDE_COLUMNS.split(' '), numeric: NUMERIC, rows: overrideRows(overrides) });
}

function tablesOf(day: Day, accepted: readonly Acceptance[]): [file: string, columns: string, rows: Cells[]][] {
  const { date, calendars } = day.catalogue;
  const yesterday = calendars.trading.previous(date);
  const [since, keyedSince] = [addDays(date, -HISTORY_DAYS), addDays(date, -KEYED_HISTORY_DAYS)];
  const indicators = day.indicators
    .all()
    .filter((each) => each.date >= (each.key ? keyedSince : since) && each.date <= date);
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
    ['overrides.csv', OVERRIDE_COLUMNS, overrideRows(day.overrides)],
    ['accepted.csv', 'code contract reason', accepted.map((each) => ({ ...each }))],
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

/** A settled day as a day folder in our own layouts: all that it takes to compute the same prices again. */
export function keptInputs(
  day: Day,
  annex: RawAnnex,
  accepted: readonly Acceptance[],
): Map<string, string | Buffer> {
  const files = new Map<string, string | Buffer>([
    [`${KEPT}/annex.yaml`, stringify(annex, { aliasDuplicateObjects: false })],
  ]);
  for (const [file, columns, rows] of tablesOf(day, accepted)) {
    if (rows.length > 0)
      files.set(`${KEPT}/${file}`, toCsv({ columns: columns.split(' '), numeric: NUMERIC, rows }));
  }
  for (const [file, content] of keptMarket(day)) files.set(`${KEPT}/${file}`, content);
  return files;
}
