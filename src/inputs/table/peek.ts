import { Findings, InputError } from '../../base/problems.js';
import type { Source } from '../files/source.js';
import { Row } from './row.js';
import { openTable, visitRows } from './table.js';
class Enough extends Error {}

/**
 * Shows a table's rows to `look` until it has seen enough, and reports nothing. `required` names the columns, with
 * spaces between. Nothing if the file has no such header.
 */
export async function peek(
  source: Source,
  required: string,
  look: (row: Row) => boolean,
): Promise<{ hasRow: boolean; sheet?: string } | undefined> {
  const layout = { name: source.base, required: required.split(' '), optional: ['date', 'time'] };
  const seen: { hasRow: boolean; sheet?: string } = { hasRow: false };
  try {
    const table = await openTable(source, layout, { findings: new Findings() });
    seen.sheet = table?.grid.tab?.name;
    if (table)
      await visitRows(table, (row) => {
        seen.hasRow = true;
        if (look(row)) throw new Enough();
      });
  } catch (error) {
    if (error instanceof InputError) return undefined;
    if (!(error instanceof Enough)) throw error;
  }
  return seen;
}
