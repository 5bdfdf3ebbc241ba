import type { Closure } from '../../calendar/calendars.js';
import { isWeekday } from '../../calendar/date.js';
import type { Source } from '../files/source.js';
import type { Reading } from '../reading.js';
import { readRows } from '../table/rows.js';

export function readClosures(sources: readonly Source[], reading: Reading): Promise<Closure[]> {
  const layout = { name: 'closures', required: ['date'], optional: ['calendar', 'status', 'known_from'] };
  return readRows(sources, layout, reading, (row) => {
    const date = row.date('date');
    const calendar = row.has('calendar')
      ? row.choice('calendar', { business: 'nacional national util', trading: 'b3 pregao' })
      : 'business';
    const open =
      row.has('status') && row.choice('status', { closed: 'fechado feriado', open: 'aberto' }) === 'open';
    if (open && !isWeekday(date)) row.fail(`${date} is a weekend, which cannot be opened; check the date`, 'date');
    return [
      `${date} on the ${calendar} calendar`,
      { date, calendar, open, knownFrom: row.optional('known_from', 'date') },
    ];
  });
}
