import type { SettlementRecord } from '../../day/settlement-record.js';
import type { Source } from '../files/source.js';
import type { SettlementsFormat } from '../format.js';
import type { Reading } from '../reading.js';
import { type Layout, readTable } from '../table/table.js';
import { provisionalStatus, reportDate } from './heading.js';

const LAYOUT: Layout = {
  name: 'TradeInformationConsolidated',
  required: ['RptDt', 'TckrSymb', 'AdjstdQt', 'AdjstdQtTax', 'FinInstrmQty'],
  optional: ['MinPric', 'MaxPric'],
  style: 'br',
  isRectangular: true,
};

async function readConsolidated(source: Source, reading: Reading): Promise<SettlementRecord[]> {
  const isProvisional = provisionalStatus(source) !== undefined;
  const records: SettlementRecord[] = [];
  await readTable(source, LAYOUT, reading, (row) => {
    if (!row.has('AdjstdQt') && !row.has('AdjstdQtTax')) return;
    records.push({
      date: row.date('RptDt'),
      ticker: row.code('TckrSymb'),
      settlement: row.optional('AdjstdQtTax', 'decimal'),
      priceOrPu: row.optional('AdjstdQt', 'decimal'),
      traded: row.optional('FinInstrmQty', 'count') ?? 0,
      low: row.optional('MinPric', 'decimal'),
      high: row.optional('MaxPric', 'decimal'),
      isProvisional,
      place: row.place,
    });
  });
  return records;
}

export const CONSOLIDATED: SettlementsFormat = {
  holds: 'settlements',
  matches: (start) => /^(?=.*\bTckrSymb\b).*;AdjstdQt\b/m.test(start),
  dateOf: reportDate,
  read: readConsolidated,
};
