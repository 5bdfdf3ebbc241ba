import type { IsoDate } from '../../calendar/date.js';
import { parseFuture } from '../../instruments/ticker.js';
import type { Source } from '../files/source.js';
import type { InstrumentsFormat, Listing } from '../format.js';
import type { Reading } from '../reading.js';
import type { Row } from '../table/row.js';
import type { Layout } from '../table/table.js';
import { reportDate, warnOfStatus } from './heading.js';
import { readSparseTable } from './sparse-table.js';

const LAYOUT: Layout = {
  name: 'InstrumentsConsolidated',
  required: ['RptDt', 'TckrSymb', 'MktNm', 'SctyCtgyNm', 'XprtnDt'],
  optional: ['TradgStartDt'],
  style: 'br',
  isRectangular: true,
};

const NO_DATE = '9999-12-31';

function dateIn(row: Row, column: string): IsoDate | undefined {
  const date = row.optional(column, 'date');
  return date === NO_DATE ? undefined : date;
}

/** B3's register of every instrument. A ticker alone does not tell a future from an option. */
async function readInstrumentsFile(source: Source, reading: Reading): Promise<Listing[]> {
  const listings: Listing[] = [];
  warnOfStatus(source, reading);
  await readSparseTable(source, LAYOUT, /(?<!ON )FUTURE/i, reading, (row, place) => {
    if (row.optional('MktNm', 'code') !== 'FUTURE' || row.optional('SctyCtgyNm', 'code') === 'ROLLOVER') return;
    const ticker = row.code('TckrSymb');
    if (!parseFuture(ticker)) return;
    const [expiry, firstTradingDay] = [dateIn(row, 'XprtnDt'), dateIn(row, 'TradgStartDt')];
    listings.push({ date: row.date('RptDt'), ticker, expiry, firstTradingDay, place });
  });
  return listings;
}

export const INSTRUMENTS_FILE: InstrumentsFormat = {
  holds: 'instruments',
  matches: (start) => /^(?=.*\bTckrSymb\b)(?=.*\bMktNm\b).*\bXprtnDt\b/im.test(start),
  dateOf: reportDate,
  read: readInstrumentsFile,
};
