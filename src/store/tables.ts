import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { refuse } from '../base/problems.js';
import { sha256 } from '../host/hash.js';
import type { Table } from '../outputs/csv.js';
import type { Manifest } from './manifest.js';
import { readStored, type StoredRun } from './runs.js';

/** Refuses a file that is no longer what the run wrote. */
export async function readIntact(run: StoredRun, { outputs }: Manifest, name: string): Promise<Buffer> {
  const content = await readStored(run, name);
  return sha256(content) === outputs[name]
    ? content
    : refuse('it was changed after the run; restore the run folder from a backup', {
        file: join(run.folder, name),
      });
}

/** One of a run's own CSV files as it was before `toCsv`: decimal points in either style, and text unguarded. */
export async function readStoredTable(
  run: StoredRun,
  manifest: Manifest,
  name: string,
  numeric: readonly string[],
): Promise<Table> {
  const delimiter = manifest.csv_style === 'br' ? ';' : ',';
  const [columns = [], ...records] = parse(await readIntact(run, manifest, name), { bom: true, delimiter });
  const original = (column: string, text = ''): string =>
    numeric.includes(column) ? text.replace(',', '.') : text.replace(/^'(?=\s*[=+\-@]|[\t\r])/, '');
  const rows = records.map((cells) =>
    Object.fromEntries(columns.map((column, i) => [column, original(column, cells[i])])),
  );
  return { columns, numeric, rows };
}
