import { MEMORY } from '../../day/day.js';
import type { SettlementRecord } from '../../day/settlement-record.js';
import { futureTicker, isRateRow } from '../cells/tickers.js';
import type { Source } from '../files/source.js';
import type { Reading } from '../reading.js';
import { Once } from '../table/once.js';
import { type Layout, readTable } from '../table/table.js';

const LAYOUT: Layout = {
  name: 'a file of settlements',
  required: ['ticker', 'settlement|pu'],
  optional: ['date', 'traded_contracts', 'procedure', ...MEMORY],
  numbers: ['settlement', 'pu'],
  isSmall: isRateRow,
};

export async function readOwnSettlements(source: Source, reading: Reading): Promise<SettlementRecord[]> {
  const [records, once]: [SettlementRecord[], Once] = [[], new Once()];
  await readTable(source, LAYOUT, reading, (row) => {
    const [ticker, date] = [futureTicker(row), row.optional('date', 'date')];
    once.claim(date ? `${ticker} of ${date}` : ticker, row);
    const [settlement, pu] = [row.optional('settlement', 'decimal'), row.optional('pu', 'decimal')];
    // Only a run's own output may list a maturity without a price.
    if (!settlement && !pu && !row.has('procedure')) row.text('settlement');
    const memory = Object.fromEntries(
      MEMORY.filter((name) => row.has(name)).map((name) => [name, row.decimal(name)]),
    );
    records.push({
      date,
      ticker,
      settlement,
      priceOrPu: pu,
      traded: row.optional('traded_contracts', 'count'),
      memory,
      place: row.place,
    });
  });
  return records;
}
