// A book's adjustment as CSV, as a workbook, and for a terminal.
import { groupBy } from '../../base/collections.js';
import type { Warning } from '../../base/problems.js';
import { listed } from '../../base/wording.js';
import type { Table } from '../../outputs/csv.js';
import { aligned, withSign } from '../../outputs/text.js';
import type { Sheet } from '../../outputs/workbook.js';
import type { AccountTotal, BookAdjustment } from './book.js';

/** Scripts are written against these: new ones go at the end. */
const COLUMNS = ['account', 'ticker', 'opening', 'traded', 'closing', 'adjustment_brl'] as const;

export function adjustmentsTable({ rows }: BookAdjustment): Table {
  return { columns: COLUMNS, numeric: ['opening', 'traded', 'closing', 'adjustment_brl'], rows };
}

/** Only the first sheet has a `closing` column, so the workbook can be read as the next day's positions. */
export function adjustmentSheets(
  book: BookAdjustment,
  date: string,
  run: string,
  warnings: readonly Warning[],
): Sheet[] {
  return [
    { name: 'Adjustments', ...adjustmentsTable(book) },
    {
      name: 'Totals',
      columns: ['account', 'adjustment_brl', 'known_brl', 'without'],
      numeric: ['adjustment_brl', 'known_brl'],
      rows: book.totals.map((total) => ({ ...total, without: total.without.join(', ') })),
    },
    {
      name: 'Warnings',
      columns: ['code', 'message'],
      rows: warnings.map(({ code, message }) => ({ code, message })),
    },
    { name: 'Run', columns: ['date', 'run'], dates: ['date'], rows: [{ date, run }] },
  ];
}

function totalCells({ adjustment_brl, known_brl, without }: AccountTotal): string[] {
  return without.length === 0
    ? [withSign(adjustment_brl)]
    : ['incomplete', `${withSign(known_brl)} without ${listed(without)}`];
}

export function adjustmentLines({ rows, totals }: BookAdjustment): string[] {
  const byAccount = groupBy(rows, ({ account }) => account);
  const body = totals.flatMap((total) => {
    const own = (byAccount.get(total.account) ?? []).map((row) => [
      row.account,
      row.ticker,
      row.opening,
      row.traded,
      row.closing,
      withSign(row.adjustment_brl) || 'no amount',
    ]);
    return [...own, [total.account, 'Total', '', '', '', ...totalCells(total)]];
  });
  const heading = ['Account', 'Ticker', 'Opening', 'Traded', 'Closing', 'Receives (R$)', ''];
  return aligned([heading, ...body], [2, 3, 4, 5]);
}
