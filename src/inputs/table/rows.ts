import { compareText } from '../../collections.js';
import type { Source } from '../files/source.js';
import type { Reading } from '../reading.js';
import { Once } from './once.js';
import type { Row } from './row.js';
import { type Layout, readTable } from './table.js';

/** Rows that each describe one thing, named by `read`. They come back in order of that name, whatever the file's order. */
export async function readRows<T>(
  sources: readonly Source[],
  layout: Layout,
  reading: Reading,
  read: (row: Row) => readonly [string, T],
): Promise<T[]> {
  const [rows, once]: [(readonly [string, T])[], Once] = [[], new Once()];
  await reading.findings.each(sources, (source) =>
    readTable(source, layout, reading, (row) => {
      const named = read(row);
      once.claim(named[0], row);
      rows.push(named);
    }),
  );
  return rows.sort(([a], [b]) => compareText(a, b)).map(([, value]) => value);
}
