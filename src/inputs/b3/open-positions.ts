import { Decimal, ZERO } from '../../base/decimal.js';
import { otherMaturities } from '../../day/indicators.js';
import { parseFuture } from '../../instruments/ticker.js';
import type { Source } from '../files/source.js';
import type { IndicatorsFormat, IndicatorSink } from '../format.js';
import type { Reading } from '../reading.js';
import type { Layout } from '../table/table.js';
import { reportDate, warnOfStatus } from './heading.js';
import { readSparseTable } from './sparse-table.js';

const LAYOUT: Layout = {
  name: 'DerivativesOpenPosition',
  required: ['RptDt', 'TckrSymb', 'XprtnCd', 'OpnIntrst'],
  style: 'br',
  isRectangular: true,
};

/** A future's `XprtnCd` is its maturity; an option's has four characters. */
const MATURITY_CODE = /\b[FGHJKMNQUVXZ]\d\d\b/i;

/** The open interest at the end of the day. A maturity in which no one holds a position has no row. */
function readOpenPositions(source: Source, reading: Reading, add: IndicatorSink): Promise<void> {
  warnOfStatus(source, reading);
  return readSparseTable(source, LAYOUT, MATURITY_CODE, reading, (row, place) => {
    const key = row.code('TckrSymb');
    if (!parseFuture(key) || row.optional('XprtnCd', 'code') !== key.slice(-3) || !row.has('OpnIntrst')) return;
    const figure = { name: 'OPEN_INTEREST', date: row.date('RptDt') };
    add({ ...figure, key, value: new Decimal(row.count('OpnIntrst')) }, place);
    add({ ...figure, key: otherMaturities(key), value: ZERO }, place);
  });
}

export const OPEN_POSITIONS: IndicatorsFormat = {
  holds: 'indicators',
  matches: (start) => /^(?=.*\bTckrSymb\b)(?=.*\bXprtnCd\b).*\bOpnIntrst\b/im.test(start),
  dateOf: reportDate,
  read: readOpenPositions,
};
