// B3's indicator file (EconomicIndicatorPriceFile), with semicolons and decimal commas:
//
//   RptDt;Asst;TckrSymb;EcncIndDesc;PricVal
//   2025-02-03;DOL;RTDOLD1;Indicador Econômico;5,8134
//
// The daily bulletin serves the same figures as JSON (see json-table.ts), in two tables. In both, `TckrSymb` holds the
// asset. HistoricalExchange has the code in `Symb` and the figure in `PricVal`; EconomicIndicators has them in
// `IndcSymb` and `IndxVal`.
import type { Source } from '../files/source.js';
import type { IndicatorsFormat, IndicatorSink } from '../format.js';
import type { Reading } from '../reading.js';
import { type DownloadLayout, isSentence, readDownload } from '../table/download.js';
import { hasHeadings } from '../table/headings.js';
import type { Row } from '../table/row.js';
import { warnOfStatus } from './heading.js';
import { indicatorOfCode } from './indicator-codes.js';
import { eachJsonRow, isJsonTable, readJsonTable } from './json-table.js';

const DATE = 'RptDt';
/** The first of each that the table has is the one read. */
const CODES = ['IndcSymb', 'Symb', 'TckrSymb'];
const VALUES = ['IndxVal', 'PricVal'];

const LAYOUT: DownloadLayout = {
  name: "B3's indicator file",
  required: [DATE, CODES.join('|'), VALUES.join('|')],
  numbers: VALUES,
  // B3 writes no thousands separator in this file.
  isSmall: () => true,
  isRemark: isSentence,
};

function addRow(row: Row, add: IndicatorSink): void {
  const code = CODES.find((column) => row.hasColumn(column)) ?? '';
  const value = VALUES.find((column) => row.hasColumn(column)) ?? '';
  if (!row.has(code) || !row.has(value)) return;
  const indicator = indicatorOfCode(row.text(code), 'table')?.(row.date(DATE), row.decimal(value));
  if (indicator) add(indicator, row.place);
}

function readFile(source: Source, reading: Reading, add: IndicatorSink): Promise<void> {
  warnOfStatus(source, reading);
  return readDownload(source, LAYOUT, reading, (row) => addRow(row, add));
}

/** Any page will do, since a figure that is on another one is reported as missing when a price needs it. */
async function readPage(source: Source, { findings }: Reading, add: IndicatorSink): Promise<void> {
  const table = await readJsonTable(source);
  const required = table.columns.includes('IndxVal') ? ['IndcSymb', 'IndxVal'] : ['Symb', 'PricVal'];
  eachJsonRow(table, [DATE, ...required], findings, (row) => addRow(row, add));
}

export const INDICATOR_FILE: IndicatorsFormat = {
  holds: 'indicators',
  matches: (_start, _head, headers) => hasHeadings(headers, LAYOUT.required),
  read: readFile,
};

export const INDICATORS_JSON: IndicatorsFormat = {
  holds: 'indicators',
  matches: (start, head) => isJsonTable(start, head, 'HistoricalExchange|EconomicIndicators|PricVal|IndcSymb'),
  read: readPage,
};
