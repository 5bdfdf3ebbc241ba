import { compareText } from '../../base/collections.js';
import type { Source } from '../files/source.js';
import type { Reading } from '../reading.js';
import { Once } from './once.js';
import type { Row } from './row.js';
import { type Layout, readTable } from './table.js';

/** Gives a row's value, after the name of the thing it describes if no other row may describe it too. */
type Read<T> = (row: Row) => readonly [name: string | undefined, value: T];

async function namedRows<T>(
  sources: readonly Source[],
  layout: Layout,
  reading: Reading,
  read: Read<T>,
): Promise<ReturnType<Read<T>>[]> {
  const rows: ReturnType<Read<T>>[] = [];
  const once = new Once();
  await reading.findings.each(sources, (source) =>
    readTable(source, layout, reading, (row) => {
      const named = read(row);
      if (named[0] !== undefined) once.claim(named[0], row);
      rows.push(named);
    }),
  );
  return rows;
}

/** In order of their names, so that the order of the file never matters. */
export async function readRows<T>(
  sources: readonly Source[],
  layout: Layout,
  reading: Reading,
  read: Read<T>,
): Promise<T[]> {
  return (await namedRows(sources, layout, reading, read))
    .sort(([a = ''], [b = '']) => compareText(a, b))
    .map(([, value]) => value);
}

export async function readRowsInOrder<T>(
  sources: readonly Source[],
  layout: Layout,
  reading: Reading,
  read: Read<T>,
): Promise<T[]> {
  return (await namedRows(sources, layout, reading, read)).map(([, value]) => value);
}
