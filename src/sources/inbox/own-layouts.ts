import type { Role } from '../../assembly/inputs.js';
import type { IsoDate } from '../../calendar/date.js';
import type { Source } from '../../inputs/files/source.js';
import { peek } from '../../inputs/table/peek.js';

/**
 * `published` is B3's settlements of a day, where `prior` is those that a day folder brings for itself. Likewise
 * `register` is B3's instruments file, and `instruments` the user's own list.
 */
export type InboxRole = Role | 'published' | 'register';

/** The date on the first row, in a column of its own or before the time. The reader holds the other rows to it. */
export async function dateOfRows(source: Source): Promise<IsoDate | undefined> {
  let date: IsoDate | undefined;
  await peek(source, 'date|time', (row) => {
    date = row.optional('date', 'date') ?? (row.has('time') ? row.moment('time').date : undefined);
    return true;
  });
  return date;
}

export async function datesOfRows(source: Source): Promise<Set<IsoDate>> {
  const dates = new Set<IsoDate>();
  await peek(source, 'date', (row) => !dates.add(row.date('date')));
  return dates;
}
