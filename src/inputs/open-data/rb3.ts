import type { SettlementRecord } from '../../day/settlement-record.js';
import type { Source } from '../files/source.js';
import type { SettlementsFormat } from '../format.js';
import type { Reading } from '../reading.js';
import type { Row } from '../table/row.js';
import { readTable } from '../table/table.js';
import { frameLayout, hasHeadings, holds, numberIn } from './data-frame.js';

const COLUMNS = {
  name: "rb3's futures",
  required: ['refdate', 'symbol|maturity_code', 'price'],
  // `price_previous` is the name of 2022.
  optional: ['commodity', 'previous_price', 'price_previous', 'settlement_value'],
};

/** In 2022 a stock future's symbol was cut to three letters, so the parts are trusted first. */
function tickerIn(row: Row): string {
  return holds(row, 'commodity') && holds(row, 'maturity_code')
    ? `${row.code('commodity').split(/[\s-]/)[0]}${row.code('maturity_code')}`
    : row.code('symbol');
}

/** A futures table saved from rb3. It is B3's settlement page, so `price` is the PU where the contract has one. */
async function readRb3(source: Source, reading: Reading): Promise<SettlementRecord[]> {
  const records: SettlementRecord[] = [];
  await readTable(source, frameLayout(source, COLUMNS), reading, (row) => {
    const priceOrPu = numberIn(row, 'price');
    if (!priceOrPu) return;
    const previous = numberIn(row, 'previous_price') ?? numberIn(row, 'price_previous');
    records.push({
      date: row.date('refdate'),
      ticker: tickerIn(row),
      priceOrPu,
      previous: previous?.isZero() ? undefined : previous,
      adjustment: numberIn(row, 'settlement_value')?.abs(),
      place: row.place,
    });
  });
  return records;
}

export const RB3: SettlementsFormat = {
  holds: 'settlements',
  matches: (start) => hasHeadings(start, COLUMNS.required),
  read: readRb3,
};
