// The derivatives table of B3's daily bulletin as JSON (see json-table.ts). A day takes about eight pages, each saved
// as a file. Some of its 22 columns:
//
//   RptDt                  TckrSymb  AdjstdQt  AdjstdQtTax  PrvsAdjstdQt  FinInstrmQty
//   "2025-02-03T00:00:00"  "DI1H25"  99023.59  13.16        99023.11      1500
import { groupBy, unique } from '../../base/collections.js';
import { refuse } from '../../base/problems.js';
import type { IsoDate } from '../../calendar/date.js';
import type { SettlementRecord } from '../../day/settlement-record.js';
import type { Source } from '../files/source.js';
import { headText } from '../files/text.js';
import type { SettlementsFormat } from '../format.js';
import { textIn } from '../open-data/reply.js';
import type { Reading } from '../reading.js';
import { parseDate } from '../table/moments.js';
import { CONSOLIDATED_COLUMNS } from './consolidated.js';
import { eachJsonRow, isJsonTable, type JsonTable, readJsonTable } from './json-table.js';
import { type PriceColumns, priceLayout, priceRecord } from './price-table.js';

const TABLE = 'ConsolidatedTradesDerivatives';
const AFTER_HOURS = `${TABLE}After`;

const COLUMNS: PriceColumns = {
  ...CONSOLIDATED_COLUMNS,
  previous: 'PrvsAdjstdQt',
  adjustment: 'AdjstdValCtrct',
  bid: 'BestBidPric',
  ask: 'BestAskPric',
};

function dateOf(source: Source): IsoDate | undefined {
  return parseDate(/"values"\s*:\s*\[\s*\[\s*"([^"]*)"/.exec(headText(source))?.[1] ?? '');
}

/** With a page missing, its maturities would drop out unseen. A page that was saved twice counts once. */
function checkAllPages(pages: readonly JsonTable[]): void {
  const different = unique(pages.map(({ rows }) => rows.map((row) => textIn(row, COLUMNS.ticker)).join()));
  const [first] = pages;
  if (first && different.length < first.pageCount)
    refuse(
      `this day of the bulletin has ${first.pageCount} pages, and only ${different.length} came together; put them all in one zip, or download the table as CSV`,
      { file: first.file, code: 'truncated' },
    );
}

function recordsOf(page: JsonTable, { findings }: Reading): SettlementRecord[] {
  if (page.name === AFTER_HOURS)
    refuse(`this is the bulletin's table of the non-regular session; download ${TABLE} instead`, {
      file: page.file,
    });
  const records: SettlementRecord[] = [];
  eachJsonRow(page, priceLayout(TABLE, COLUMNS).required, findings, (row) => {
    const record = priceRecord(row, COLUMNS);
    if (record) records.push(record);
  });
  return records;
}

async function readPages(sources: readonly Source[], reading: Reading): Promise<SettlementRecord[]> {
  const pages: JsonTable[] = [];
  for (const source of sources) pages.push(await readJsonTable(source));
  const records = pages.flatMap((page) => recordsOf(page, reading));
  // Another page size gives another count, and other pages.
  groupBy(pages, ({ pageCount, rows }) => `${pageCount} ${textIn(rows[0] ?? {}, 'RptDt')}`).forEach(checkAllPages);
  return records;
}

export const BULLETIN_JSON: SettlementsFormat = {
  holds: 'settlements',
  matches: (start, head) => isJsonTable(start, head, `${TABLE}|${AFTER_HOURS}|${COLUMNS.rate}`),
  dateOf,
  read: (source, reading) => readPages([source], reading),
  readPages,
};
