// The options in B3's InstrumentsConsolidatedFile, its register of every instrument. It has semicolons, decimal commas and
// 52 columns, and no premiums. The columns that we read are:
//   TckrSymb;Asst;SctyCtgyNm;XprtnDt;OptnTp;UndrlygTckrSymb1;ExrcPric
//   BGIV25C034000;BGI;;2025-10-31;Call;;340
import { codeOf } from '../../instruments/ticker.js';
import { type OptionContract, optionOnShare, type Series } from '../../options/series.js';
import type { Source } from '../files/source.js';
import type { Reading } from '../reading.js';
import { warnOfStatus } from './heading.js';
import { PublishedOptions } from './published-options.js';
import { readSparseTable } from './sparse-table.js';

const LAYOUT = {
  name: 'InstrumentsConsolidated',
  required: ['TckrSymb', 'Asst', 'SctyCtgyNm', 'XprtnDt', 'OptnTp', 'ExrcPric'],
  optional: ['UndrlygTckrSymb1'],
  style: 'br',
  isRectangular: true,
} as const;

export async function readInstrumentsOptions(source: Source, reading: Reading): Promise<Series[]> {
  const options = new PublishedOptions(source);
  warnOfStatus(source, reading);
  await readSparseTable(source, LAYOUT, /\b(Call|Put)\b/i, reading, (row, place) => {
    if (!row.has('OptnTp')) return;
    const ticker = row.code('TckrSymb');
    const asset = row.code('Asst');
    const named = row.optional('UndrlygTckrSymb1', 'code');
    // An index is named like a fund, so only the category tells them apart.
    const share = row.optional('SctyCtgyNm', 'code') === 'OPTION ON EQUITIES' ? optionOnShare(asset) : undefined;
    const read = (contract: OptionContract): Series => ({
      ticker,
      contract,
      type: row.choice('OptnTp', { call: '', put: '' }),
      strike: row.positive('ExrcPric'),
      expiry: row.date('XprtnDt'),
      underlying: named && codeOf(named) === contract.on ? named : undefined,
      place,
    });
    options.add(asset, ticker, read, share);
  });
  return options.finish(reading);
}
