import { groupBy } from '../../base/collections.js';
import type { IsoDate } from '../../calendar/date.js';
import { formatTime } from '../../calendar/time.js';
import type { IndexValue } from '../../day/settlement-index.js';
import { checkDate, timeOfDay } from '../cells/times.js';
import type { Source } from '../files/source.js';
import type { Reading } from '../reading.js';
import { readRows } from '../table/rows.js';

export async function readIndexValues(
  sources: readonly Source[],
  today: IsoDate,
  reading: Reading,
): Promise<Map<string, IndexValue[]>> {
  const layout = {
    name: 'index_values',
    required: ['index', 'time', 'value'],
    optional: ['date'],
    numbers: ['value'],
  };
  const values = await readRows(sources, layout, reading, (row) => {
    checkDate(row, row.optional('date', 'date'), today);
    const index = row.code('index');
    const time = timeOfDay(row, 'time', today);
    return [`${index} at ${formatTime(time)}`, { index, time, value: row.positive('value') }];
  });
  return groupBy(values, ({ index }) => index);
}
