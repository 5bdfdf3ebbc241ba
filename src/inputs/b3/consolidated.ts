import type { SettlementRecord } from '../../day/settlement-record.js';
import type { Source } from '../files/source.js';
import { headText } from '../files/text.js';
import type { SettlementsFormat } from '../format.js';
import type { Reading } from '../reading.js';
import { type Layout, readTable } from '../table/table.js';

const LAYOUT: Layout = {
  name: 'TradeInformationConsolidated',
  required: ['RptDt', 'TckrSymb', 'AdjstdQt', 'AdjstdQtTax', 'FinInstrmQty'],
  style: 'br',
  isRectangular: true,
};

async function readConsolidated(source: Source, reading: Reading): Promise<SettlementRecord[]> {
  const status = /^Status do Arquivo:\s*([^;\r\n]*)/i.exec(headText(source))?.[1]?.trim();
  if (status && !/^final$/i.test(status))
    reading.findings.warn('not-final', `${source.name}: its status is "${status}"; download the final file`);
  const records: SettlementRecord[] = [];
  await readTable(source, LAYOUT, reading, (row) => {
    if (!row.has('AdjstdQt') && !row.has('AdjstdQtTax')) return;
    records.push({
      date: row.date('RptDt'),
      ticker: row.code('TckrSymb'),
      settlement: row.optional('AdjstdQtTax', 'decimal'),
      priceOrPu: row.optional('AdjstdQt', 'decimal'),
      traded: row.optional('FinInstrmQty', 'count') ?? 0,
      place: row.place,
    });
  });
  return records;
}

export const CONSOLIDATED: SettlementsFormat = {
  holds: 'settlements',
  matches: (start) => /^(?=.*\bTckrSymb\b).*;AdjstdQt\b/m.test(start),
  read: readConsolidated,
};
