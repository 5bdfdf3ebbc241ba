import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { stringify } from 'csv-stringify/sync';
import { readCsv } from './harness.js';

/** Rewrites a CSV file of a day folder. `edit` gives each row back, changed or not, or nothing to drop it. */
export function editRows(folder, name, edit) {
  const rows = readCsv(folder, name);
  const edited = rows.flatMap((row, i) => edit(row, i) || []);
  const columns = [...new Set([...rows, ...edited].flatMap(Object.keys))];
  writeFileSync(join(folder, name), stringify(edited, { header: true, columns }));
}

/** Every name under a folder, with the hash of each file. */
export const bytesUnder = (folder) =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .sort()
    .map((name) => {
      const path = join(folder, name);
      return statSync(path).isFile()
        ? `${name} ${createHash('sha256').update(readFileSync(path)).digest('hex')}`
        : name;
    });
