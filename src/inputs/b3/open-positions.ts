// B3's DerivativesOpenPositionFile: the open interest at the end of the day, with semicolons. Some of its 17 columns:
//
//   RptDt;TckrSymb;Asst;XprtnCd;OpnIntrst
//   2025-02-03;CCMH25;CCM;H25;41000
import { Decimal, ZERO } from '../../base/decimal.js';
import { otherMaturities } from '../../day/indicators.js';
import { parseFuture } from '../../instruments/ticker.js';
import type { Source } from '../files/source.js';
import type { IndicatorsFormat, IndicatorSink } from '../format.js';
import type { Reading } from '../reading.js';
import { countIn, type DownloadLayout, isSentence, symbolIn } from '../table/download.js';
import { hasHeadings } from '../table/headings.js';
import { reportDate, warnOfStatus } from './heading.js';
import { readSparseTable } from './sparse-table.js';

const TELLING = ['TckrSymb', 'XprtnCd', 'OpnIntrst'];

const LAYOUT: DownloadLayout = {
  name: 'DerivativesOpenPosition',
  required: ['RptDt', ...TELLING],
  numbers: ['OpnIntrst'],
  // `countIn` reads `1.500` alike in either style, so it leaves no doubt to ask about.
  isSmall: () => true,
  isRemark: isSentence,
};

/** A future's `XprtnCd` is its maturity; an option's has four characters. */
const MATURITY_CODE = /\b[FGHJKMNQUVXZ]\d\d\b/i;

/** A maturity in which no one holds a position has no row, so the contract's other maturities count as zero. */
function readOpenPositions(source: Source, reading: Reading, add: IndicatorSink): Promise<void> {
  warnOfStatus(source, reading);
  return readSparseTable(source, LAYOUT, MATURITY_CODE, reading, (row, place) => {
    const key = symbolIn(row, 'TckrSymb');
    if (!parseFuture(key) || row.optional('XprtnCd', 'code') !== key.slice(-3)) return;
    const contracts = countIn(row, 'OpnIntrst');
    if (contracts === undefined) return;
    const figure = { name: 'OPEN_INTEREST', date: row.date('RptDt') };
    add({ ...figure, key, value: new Decimal(contracts) }, place);
    add({ ...figure, key: otherMaturities(key), value: ZERO }, place);
  });
}

export const OPEN_POSITIONS: IndicatorsFormat = {
  holds: 'indicators',
  matches: (_start, _head, headers) => hasHeadings(headers, TELLING),
  dateOf: reportDate,
  read: readOpenPositions,
};
