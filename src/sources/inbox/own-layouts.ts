import { Findings, InputError } from '../../base/problems.js';
import type { IsoDate } from '../../calendar/date.js';
import type { Role } from '../../inputs/day/files.js';
import type { Source } from '../../inputs/files/source.js';
import type { Row } from '../../inputs/table/row.js';
import { readTable } from '../../inputs/table/table.js';

/**
 * `published` is B3's settlements of a day, where `prior` is those that a day folder brings for itself. Likewise
 * `register` is B3's instruments file, and `instruments` the user's own list.
 */
export type InboxRole = Role | 'published' | 'register';

/** The columns that tell a layout under any name. The first that fits is taken. */
const HEADERS: readonly (readonly [InboxRole, string])[] = [
  ['overrides', 'ticker settlement reason author'],
  ['orders', 'ticker side price quantity modified'],
  ['books', 'ticker time side price quantity'],
  ['trades', 'ticker time price quantity'],
  ['indicators', 'date name value'],
  ['index_values', 'index time value'],
  ['published', 'ticker settlement|pu'],
];

class Enough extends Error {}

/** Shows rows to `look` until it has seen enough. False if the file has no such header. */
async function peek(source: Source, required: string, look: (row: Row) => boolean): Promise<boolean> {
  const layout = { name: source.base, required: required.split(' '), optional: ['date', 'time'] };
  try {
    await readTable(source, layout, { findings: new Findings() }, (row) => {
      if (look(row)) throw new Enough();
    });
    return true;
  } catch (error) {
    if (error instanceof Enough || error instanceof InputError) return error instanceof Enough;
    throw error;
  }
}

export async function roleByHeader(source: Source): Promise<InboxRole | undefined> {
  for (const [role, required] of HEADERS) {
    let hasRow = false;
    // An empty list fits every layout.
    if ((await peek(source, required, () => (hasRow = true))) && hasRow) return role;
  }
  return undefined;
}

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
