import type { Closure } from '../calendar/calendars.js';
import { isWeekday, type IsoDate } from '../calendar/date.js';
import { formatTime } from '../calendar/time.js';
import { compareText, groupBy } from '../collections.js';
import type { CorporateEvent, Informant, Position } from '../engine/day.js';
import type { Catalogue } from '../instruments/catalogue.js';
import { shareOf } from '../instruments/ticker.js';
import type { IndexValue } from '../market/settlement-index.js';
import { usersText } from './desk-prices.js';
import { quoted } from '../wording.js';
import type { Source } from './files/source.js';
import type { Reading } from './reading.js';
import type { Row } from './table/row.js';
import { readRows } from './table/rows.js';
import { checkDate, knownMaturity, timeOfDay } from './tickers.js';

export function readClosures(sources: readonly Source[], reading: Reading): Promise<Closure[]> {
  const layout = { name: 'closures', required: ['date'], optional: ['calendar', 'status', 'known_from'] };
  return readRows(sources, layout, reading, (row) => {
    const date = row.date('date');
    const calendar = row.has('calendar')
      ? row.choice('calendar', { business: 'nacional national util', trading: 'b3 pregao' })
      : 'business';
    const open =
      row.has('status') && row.choice('status', { closed: 'fechado feriado', open: 'aberto' }) === 'open';
    if (open && !isWeekday(date)) row.fail(`${date} is a weekend, which cannot be opened; check the date`, 'date');
    return [
      `${date} on the ${calendar} calendar`,
      { date, calendar, open, knownFrom: row.optional('known_from', 'date') },
    ];
  });
}

function tickerOfContract(row: Row, catalogue: Catalogue, code: string): string {
  const { ticker, contract } = knownMaturity(row, catalogue);
  checkDate(row, row.optional('date', 'date'), catalogue.date);
  return contract.code === code
    ? ticker
    : row.fail(`${ticker} is not a maturity of ${code}; correct it or remove the row`, 'ticker');
}

export function readInformants(
  sources: readonly Source[],
  catalogue: Catalogue,
  reading: Reading,
): Promise<Informant[]> {
  const layout = {
    name: 'informants',
    required: ['ticker', 'informant', 'casado'],
    optional: ['volume', 'date'],
    numbers: ['casado'],
    isSmall: () => true,
  };
  return readRows(sources, layout, reading, (row) => {
    const [ticker, informant, casado] = [
      tickerOfContract(row, catalogue, 'DAP'),
      usersText(row, 'informant'),
      row.decimal('casado'),
    ];
    if (casado.abs().gte(2))
      row.fail(
        `${casado.toFixed()} looks like basis points; give the casado in percentage points (0.05)`,
        'casado',
      );
    return [`${informant}'s ${ticker}`, { ticker, informant, casado, volume: row.optional('volume', 'count') }];
  });
}

export function readPositions(
  sources: readonly Source[],
  catalogue: Catalogue,
  reading: Reading,
): Promise<Position[]> {
  const numbers = ['coupon_value', 'final_value'];
  return readRows(
    sources,
    { name: 'positions', required: ['account', 'ticker', ...numbers], optional: ['date'], numbers },
    reading,
    (row) => {
      const [account, ticker] = [usersText(row, 'account'), tickerOfContract(row, catalogue, 'SCS')];
      return [
        `${account}'s ${ticker}`,
        { account, ticker, couponValue: row.decimal('coupon_value'), finalValue: row.decimal('final_value') },
      ];
    },
  );
}

export async function readIndexValues(
  sources: readonly Source[],
  today: IsoDate,
  reading: Reading,
): Promise<Map<string, IndexValue[]>> {
  const layout = {
    name: 'index_values',
    required: ['index', 'time', 'value'],
    optional: ['date'],
    numbers: ['value'],
  };
  const values = await readRows(sources, layout, reading, (row) => {
    checkDate(row, row.optional('date', 'date'), today);
    const [index, time] = [row.code('index'), timeOfDay(row, 'time', today)];
    return [`${index} at ${formatTime(time)}`, { index, time, value: row.positive('value') }];
  });
  return groupBy(values, ({ index }) => index);
}

/** The file may list events of any date; those of the trade date apply. */
export async function readEvents(
  sources: readonly Source[],
  today: IsoDate,
  reading: Reading,
): Promise<CorporateEvent[]> {
  const layout = {
    name: 'events',
    required: ['date', 'contract'],
    optional: ['cash', 'factor', 'renamed_from'],
    numbers: ['cash', 'factor'],
    isSmall: () => true,
  };
  const events = await readRows(sources, layout, reading, (row) => {
    const stockCode = (column: string): string =>
      shareOf(row.code(column))
        ? row.code(column)
        : row.fail(`${quoted(row.code(column))} is not a stock future's code; write it as in PETRP`, column);
    const [date, contract] = [row.date('date'), stockCode('contract')];
    const event = {
      cash: row.optional('cash', 'positive'),
      factor: row.optional('factor', 'positive'),
      renamedFrom: row.has('renamed_from') ? stockCode('renamed_from') : undefined,
    };
    if (!Object.values(event).some(Boolean)) row.fail('the event is empty; fill in cash, factor or renamed_from');
    return [`the event of ${contract} on ${date}`, { date, contract, ...event }];
  });
  return events.filter(({ date }) => date === today).sort((a, b) => compareText(a.contract, b.contract));
}
