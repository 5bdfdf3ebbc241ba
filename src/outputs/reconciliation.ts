import type { ReconciliationRow } from '../reconcile/row.js';
import type { Summary } from '../reconcile/summary.js';
import { owed } from '../reconcile/totals.js';
import type { Table } from './csv.js';
import { SHARES } from './reconciliation-sections.js';

export function reconciliationTable(
  rows: readonly ReconciliationRow[],
): Table<Exclude<keyof ReconciliationRow, 'causeCode'>> {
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

/** The counts behind the shares by contract and month. */
export function monthsTable({ contracts }: Summary): Table {
  const rows = contracts.flatMap(({ label: contract, months }) =>
    months.map(({ label: month, totals }) => ({
      contract,
      month,
      prices: `${owed(totals)}`,
      ...Object.fromEntries(SHARES.map((name) => [name, `${totals[name]}`])),
    })),
  );
  return { columns: ['contract', 'month', 'prices', ...SHARES], rows };
}
