// B3's TradeInformationConsolidatedFile: a status line, then semicolons and decimal commas. Some of its 15 columns:
//
//   Status do Arquivo: Final
//   RptDt;TckrSymb;MinPric;MaxPric;AdjstdQt;AdjstdQtTax;FinInstrmQty
//   2025-02-03;DI1H25;13,15;13,17;99023,59;13,16;1500
import type { SettlementRecord } from '../../day/settlement-record.js';
import type { Source } from '../files/source.js';
import type { SettlementsFormat } from '../format.js';
import type { Reading } from '../reading.js';
import { readDownload } from '../table/download.js';
import { hasHeadings } from '../table/headings.js';
import { provisionalStatus, reportDate } from './heading.js';
import { type PriceColumns, priceLayout, priceRecord } from './price-table.js';

export const CONSOLIDATED_COLUMNS: PriceColumns = {
  date: 'RptDt',
  ticker: 'TckrSymb',
  price: 'AdjstdQt',
  rate: 'AdjstdQtTax',
  contracts: 'FinInstrmQty',
  low: 'MinPric',
  high: 'MaxPric',
};

const LAYOUT = priceLayout('TradeInformationConsolidated', CONSOLIDATED_COLUMNS);

async function readConsolidated(source: Source, reading: Reading): Promise<SettlementRecord[]> {
  const isProvisional = provisionalStatus(source) !== undefined;
  const records: SettlementRecord[] = [];
  await readDownload(source, LAYOUT, reading, (row) => {
    const record = priceRecord(row, CONSOLIDATED_COLUMNS);
    if (record) records.push({ ...record, isProvisional });
  });
  return records;
}

export const CONSOLIDATED: SettlementsFormat = {
  holds: 'settlements',
  matches: (_start, _head, headers) => hasHeadings(headers, ['TckrSymb', 'AdjstdQt']),
  dateOf: reportDate,
  read: readConsolidated,
};
