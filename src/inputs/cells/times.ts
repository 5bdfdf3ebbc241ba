import { quoted } from '../../base/wording.js';
import type { IsoDate } from '../../calendar/date.js';
import type { Time } from '../../calendar/time.js';
import type { Row } from '../table/row.js';

export function checkDate(row: Row, date: IsoDate | undefined, today: IsoDate): void {
  if (date !== undefined && date !== today)
    row.fail(`the row is dated ${date}, not ${today}; supply the right day's file, or pass --date`, 'date');
}

/** A time of the trade date, to the second at least. */
export function timeOfDay(row: Row, column: string, today: IsoDate): Time {
  const { date, time, isCoarse } = row.moment(column, today);
  if (isCoarse)
    row.fail(
      `${quoted(row.text(column))} has no seconds, which the windows need; export the times as HH:MM:SS`,
      column,
    );
  checkDate(row, date, today);
  return time;
}
