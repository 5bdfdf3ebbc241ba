import type { ReconciliationRow } from '../reconcile/compare.js';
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
  ] as const;
  return { columns, numeric: ['computed', 'published', 'difference'], rows };
}
