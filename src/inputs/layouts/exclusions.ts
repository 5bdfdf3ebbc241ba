// exclusions.csv: trades that are not to count.
//   ticker,id,reason,author
//   DI1F27,7020,Off the market,desk
import type { IsoDate } from '../../calendar/date.js';
import type { Exclusion } from '../../day/decisions.js';
import { APPROVAL_COLUMNS, decisionOf } from '../cells/decisions.js';
import { checkDate } from '../cells/times.js';
import type { Source } from '../files/source.js';
import { plainId } from '../market/identifiers.js';
import type { Reading } from '../reading.js';
import type { Layout } from '../table/layout.js';
import { readRows } from '../table/rows.js';

const LAYOUT: Layout = {
  name: 'exclusions',
  required: ['ticker', 'id', 'reason', 'author'],
  optional: ['date', 'trade', ...APPROVAL_COLUMNS],
};

export function readExclusions(
  sources: readonly Source[],
  today: IsoDate,
  reading: Reading,
): Promise<Exclusion[]> {
  return readRows(sources, LAYOUT, reading, (row) => {
    checkDate(row, row.optional('date', 'date'), today);
    const ticker = row.ticker();
    const id = plainId(row.text('id'));
    return [
      `trade ${id} of ${ticker}`,
      { ticker, id, trade: row.has('trade') ? row.text('trade') : undefined, ...decisionOf(row) },
    ];
  });
}
