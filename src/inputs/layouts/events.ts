import { compareText } from '../../base/collections.js';
import { quoted } from '../../base/wording.js';
import type { IsoDate } from '../../calendar/date.js';
import type { CorporateEvent } from '../../day/day.js';
import { shareOf } from '../../instruments/ticker.js';
import type { Source } from '../files/source.js';
import type { Reading } from '../reading.js';
import { readRows } from '../table/rows.js';

/** The file may list events of any date. Those of the trade date apply. */
export async function readEvents(
  sources: readonly Source[],
  today: IsoDate,
  reading: Reading,
): Promise<CorporateEvent[]> {
  const events = await readAllEvents(sources, reading);
  return events.filter(({ date }) => date === today).sort((a, b) => compareText(a.contract, b.contract));
}

export function readAllEvents(
  sources: readonly Source[],
  reading: Reading,
): Promise<(CorporateEvent & { date: IsoDate })[]> {
  const layout = {
    name: 'events',
    required: ['date', 'contract'],
    optional: ['cash', 'factor', 'renamed_from'],
    numbers: ['cash', 'factor'],
    isSmall: () => true,
  };
  return readRows(sources, layout, reading, (row) => {
    const stockCode = (column: string): string =>
      shareOf(row.code(column))
        ? row.code(column)
        : row.fail(`${quoted(row.code(column))} is not a stock future's code; write it as in PETRP`, column);
    const date = row.date('date');
    const contract = stockCode('contract');
    const event = {
      cash: row.optional('cash', 'positive'),
      factor: row.optional('factor', 'positive'),
      renamedFrom: row.has('renamed_from') ? stockCode('renamed_from') : undefined,
    };
    if (!Object.values(event).some(Boolean)) row.fail('the event is empty; fill in cash, factor or renamed_from');
    return [`the event of ${contract} on ${date}`, { date, contract, ...event }];
  });
}
