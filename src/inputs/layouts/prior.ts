import type { Decimal } from '../../base/decimal.js';
import { refuse } from '../../base/problems.js';
import { MEMORY } from '../../day/day.js';
import type { SettlementRecord } from '../../day/settlement-record.js';
import { futureTicker, isRateRow } from '../cells/tickers.js';
import type { Source } from '../files/source.js';
import type { Reading } from '../reading.js';
import { Once } from '../table/once.js';
import { ifSound, type Row } from '../table/row.js';
import { type Layout, readTable } from '../table/table.js';

const LAYOUT: Layout = {
  name: 'a file of settlements',
  required: ['ticker', 'settlement|pu'],
  optional: ['date', 'traded_contracts', 'procedure', 'last_bid', 'last_ask', 'low', 'high', 'firm', ...MEMORY],
  numbers: ['settlement', 'pu'],
  isSmall: isRateRow,
};

/** No price depends on these columns, so a dash or a word in one does not refuse the file. */
function evidence(row: Row, column: string): Decimal | undefined {
  return ifSound(() => row.optional(column, 'decimal'));
}

export async function readOwnSettlements(source: Source, reading: Reading): Promise<SettlementRecord[]> {
  const records: SettlementRecord[] = [];
  const once = new Once();
  await readTable(source, LAYOUT, reading, (row) => {
    if (row.hasColumn('firm') && row.hasColumn('procedure'))
      refuse("these are provisional prices, from run --as-of; use the day's real run, or B3's prices", {
        file: source.name,
      });
    const ticker = futureTicker(row);
    const date = row.optional('date', 'date');
    once.claim(ticker, row, date);
    const settlement = row.optional('settlement', 'decimal');
    const pu = row.optional('pu', 'decimal');
    // Only a run's own output may list a maturity without a price.
    if (!settlement && !pu && !row.has('procedure')) row.text('settlement');
    const memory: Partial<Record<(typeof MEMORY)[number], Decimal>> = {};
    for (const name of MEMORY) if (row.has(name)) memory[name] = row.decimal(name);
    records.push({
      date,
      ticker,
      settlement,
      priceOrPu: pu,
      traded: row.optional('traded_contracts', 'count'),
      lastBid: evidence(row, 'last_bid'),
      lastAsk: evidence(row, 'last_ask'),
      low: evidence(row, 'low'),
      high: evidence(row, 'high'),
      memory,
      place: row.place,
    });
  });
  return records;
}
