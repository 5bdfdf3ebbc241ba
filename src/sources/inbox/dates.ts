// Which day a file of the inbox is of.
import { basename } from 'node:path';
import { Findings, refuse } from '../../base/problems.js';
import type { IsoDate } from '../../calendar/date.js';
import { dateInName } from '../../inputs/date-in-name.js';
import type { Source } from '../../inputs/files/source.js';
import { formatOf } from '../../inputs/formats.js';
import { peek } from '../../inputs/table/peek.js';
import { Row } from '../../inputs/table/row.js';

/** The nearest folder above a file that is named for a date. An archive counts as a folder. */
export function dayFolderOf(key: string): { key: string; date: IsoDate } | undefined {
  const names = key.split('/').slice(0, -1);
  const depth = names.findLastIndex((name) => dateInName(name));
  const date = dateInName(names[depth] ?? '');
  return date === undefined ? undefined : { key: names.slice(0, depth + 1).join('/'), date };
}

/** In a column of its own, or before the time. */
function dateOfRow(row: Row): IsoDate | undefined {
  return row.optional('date', 'date') ?? (row.has('time') ? row.moment('time').date : undefined);
}

/** The date on the first row. The reader holds the other rows to it. */
export async function dateOfRows(source: Source): Promise<IsoDate | undefined> {
  let date: IsoDate | undefined;
  await peek(source, 'date|time', (row) => {
    date = dateOfRow(row);
    return true;
  });
  return date;
}

export async function datesOfRows(source: Source): Promise<IsoDate[]> {
  const dates = new Set<IsoDate | undefined>();
  await peek(source, 'date|time', (row) => !dates.add(dateOfRow(row)));
  return [...dates].filter((date) => date !== undefined);
}

/** A name may hold the time at which the file was saved, so its folder outranks it, as it does for `run`. */
export function dateOfPath(key: string): IsoDate | undefined {
  return dayFolderOf(key)?.date ?? dateInName(basename(key));
}

/** The date inside the file, else that of its path. Where they disagree, a person must look. */
export function dayOfFile(source: Source, key: string, inside: IsoDate | undefined, findings: Findings): IsoDate {
  const named = dateInName(basename(key));
  const folder = dayFolderOf(key)?.date;
  const date =
    inside ??
    dateOfPath(key) ??
    refuse('nothing tells its day; put it in a folder named YYYY-MM-DD, or give it a date column', {
      file: source.name,
    });
  // Downloads are often filed under the morning on which they came, so a folder counts only against a file with no date inside.
  const other = named ?? (formatOf(source) ? undefined : folder);
  if (other !== undefined && other !== date)
    findings.warn(
      'dates-disagree',
      `${source.name} is taken for ${date}, by its ${inside ? 'rows' : 'folder'}, but its ${named ? 'name' : 'folder'} says ${other}; move it or rename it`,
    );
  return date;
}
