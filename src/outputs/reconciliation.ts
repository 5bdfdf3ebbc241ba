import type { ReconciliationRow } from '../reconcile/row.js';
import type { Table } from './csv.js';

export function reconciliationTable(rows: readonly ReconciliationRow[]): Table<keyof ReconciliationRow> {
  const columns = [
    'date',
    'ticker',
    'procedure',
    'computed',
    'published',
    'difference',
    'status',
    'cause',
    'contract',
    'field',
    'traded',
    'explained',
  ] as const;
  return { columns, numeric: ['computed', 'published', 'difference'], rows };
}
