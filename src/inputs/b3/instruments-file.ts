// B3's register of instruments, in its two layouts. InstrumentsConsolidatedFile has a status line and 52 columns:
//
//   RptDt;TckrSymb;MktNm;SctyCtgyNm;XprtnDt;TradgStartDt
//   2026-11-06;DI1F27;FUTURE;;2027-01-04;2014-12-01
//
// The daily bulletin's table ("Cadastro de instrumentos") has text above and below, 38 columns, and no date of its own:
//
//   Instrumento financeiro;Ativo;Mercado;Categoria;Data de expiração;Código de expiração
//   DI1F27;DI1;FUTURE;-;04/01/2027;F27
import type { IsoDate } from '../../calendar/date.js';
import { parseFuture } from '../../instruments/ticker.js';
import type { Source } from '../files/source.js';
import type { InstrumentsFormat, Listing } from '../format.js';
import type { Reading } from '../reading.js';
import { folded } from '../table/columns.js';
import { type DownloadLayout, isSentence, symbolIn } from '../table/download.js';
import { hasHeadings, tableTop } from '../table/headings.js';
import type { Row } from '../table/row.js';
import { dateOfName, reportDate, warnOfStatus } from './heading.js';
import { readSparseTable } from './sparse-table.js';

/** The heading of each field. */
interface Columns {
  readonly date: string;
  readonly ticker: string;
  readonly market: string;
  readonly category: string;
  readonly expiry: string;
  readonly firstTradingDay?: string;
}

const OF_THE_FILE: Columns = {
  date: 'RptDt',
  ticker: 'TckrSymb',
  market: 'MktNm',
  category: 'SctyCtgyNm',
  expiry: 'XprtnDt',
  firstTradingDay: 'TradgStartDt',
};

const OF_THE_BULLETIN: Columns = {
  // Only a script that saves the table from its JSON keeps this column.
  date: 'Data de referência',
  ticker: 'Instrumento financeiro',
  market: 'Mercado',
  category: 'Categoria',
  expiry: 'Data de expiração',
};

const NO_DATE = '9999-12-31';

function dateIn(row: Row, column: string | undefined): IsoDate | undefined {
  if (!column || !row.has(column)) return undefined;
  // A spreadsheet stores that date as a number of days, which is out of the range that a row takes for a date.
  const date = /^29\d{5}$/.test(row.text(column)) ? NO_DATE : row.date(column);
  return date === NO_DATE ? undefined : date;
}

/** A ticker alone does not tell a future from an option, so the market and the category decide. */
async function readRegister(source: Source, columns: Columns, reading: Reading): Promise<Listing[]> {
  const { date, ticker, market, category, expiry, firstTradingDay } = columns;
  const layout: DownloadLayout = {
    name: "B3's table of instruments",
    required: [ticker, market, category, expiry],
    optional: firstTradingDay ? [date, firstTradingDay] : [date],
    isRemark: isSentence,
  };
  const named = dateOfName(source);
  const listings: Listing[] = [];
  warnOfStatus(source, reading);
  await readSparseTable(source, layout, /(?<!ON )FUTURE/i, reading, (row, place) => {
    if (row.optional(market, 'code') !== 'FUTURE' || row.optional(category, 'code') === 'ROLLOVER') return;
    if (!parseFuture(symbolIn(row, ticker))) return;
    listings.push({
      date: row.hasColumn(date) ? row.date(date) : named,
      ticker: row.code(ticker),
      expiry: dateIn(row, expiry),
      firstTradingDay: dateIn(row, firstTradingDay),
      place,
    });
  });
  return listings;
}

/** The first trading day is known to follow the expiry's code, but the words of its heading are not known. */
function firstTradingDayHeading(source: Source): string | undefined {
  const top = tableTop(source, 'Código de expiração');
  const heading = top?.headings[top.column + 1];
  return heading && /inici|primeir/.test(folded(heading)) ? heading : undefined;
}

const telling = ({ ticker, market, expiry }: Columns): string[] => [ticker, market, expiry];

export const INSTRUMENTS_FILE: InstrumentsFormat = {
  holds: 'instruments',
  matches: (_start, _head, headers) => hasHeadings(headers, telling(OF_THE_FILE)),
  dateOf: reportDate,
  read: (source, reading) => readRegister(source, OF_THE_FILE, reading),
};

export const BULLETIN_INSTRUMENTS: InstrumentsFormat = {
  holds: 'instruments',
  matches: (_start, _head, headers) => hasHeadings(headers, telling(OF_THE_BULLETIN)),
  dateOf: (source) => reportDate(source, OF_THE_BULLETIN.date) ?? dateOfName(source),
  read: (source, reading) =>
    readRegister(source, { ...OF_THE_BULLETIN, firstTradingDay: firstTradingDayHeading(source) }, reading),
};
