// Reads a table that someone else publishes, as it was downloaded or as a spreadsheet or a script saved it again.
// The publisher's delimiter and number style may be lost by then, so both are worked out from the file.
import { quoted } from '../../base/wording.js';
import type { Source } from '../files/source.js';
import type { Reading } from '../reading.js';
import { type Cell, type Grid, type GridRow, textOf } from './grid.js';
import type { Row } from './row.js';
import { closeTable, type Layout, openTable, visitRows } from './table.js';

export interface DownloadLayout extends Layout {
  /** Whether a line below the header is the publisher's remark and not a row, judged by its first cell. */
  readonly isRemark?: (firstCell: string) => boolean;
}

/** How B3, ANBIMA, R, pandas and Polars write nothing. */
const NOTHING = /^\s*(-+|N\/D|NA|NaN|NaT|<NA>|null|None)\s*$/i;

/** For a table whose rows start with a ticker or a date, neither of which has two words. */
export function isSentence(cell: string): boolean {
  return /\p{L}[,.:]? +\p{L}/u.test(cell);
}

function tidied(grid: Grid, { isRemark }: DownloadLayout, width: number): Grid {
  const isRow = ({ cells }: GridRow): boolean =>
    !isRemark?.(textOf(cells.find(textOf))) || cells.filter(textOf).length > Math.max(3, width / 2);
  const emptied = (cell: Cell): Cell => (typeof cell === 'string' && NOTHING.test(cell) ? '' : cell);
  return {
    ...grid,
    async *rows(fromLine) {
      for await (const batch of grid.rows(fromLine))
        yield batch.filter(isRow).map((row) => ({ ...row, cells: row.cells.map(emptied) }));
    },
  };
}

/** Visits each row, reporting every bad one. A mark for nothing is an empty cell. */
export async function readDownload(
  source: Source,
  layout: DownloadLayout,
  reading: Reading,
  visit: (row: Row) => void,
): Promise<void> {
  // A short row of text was cut. A workbook stores no empty cells, and its zip shows whether it is whole.
  const published = { ...layout, isPublished: true, isRectangular: !source.isWorkbook };
  const table = await openTable(source, published, reading);
  if (!table) return;
  const grid = tidied(table.grid, layout, table.header.width);
  closeTable(table, await visitRows({ ...table, grid }, visit));
}

const FUTURE_INSIDE = /[A-Z][A-Z0-9]{2,4}[FGHJKMNQUVXZ]\d\d(?![A-Z0-9])/;

/** Other instruments are passed over, so a future's ticker among stray marks would take its row with it. */
export function symbolIn(row: Row, column: string): string {
  const symbol = row.code(column);
  const isDamaged = /[^A-Z0-9]/.test(symbol) && FUTURE_INSIDE.test(symbol.normalize('NFKC'));
  return isDamaged
    ? row.fail(`${quoted(symbol)} has stray marks in it; correct it, or download the file again`, column)
    : symbol;
}

/** A count has no fraction, so `1.500` is 1500 and `1500.0` is too, whatever the style of the prices. */
export function countIn(row: Row, column: string): number | undefined {
  if (!row.has(column)) return undefined;
  const text = row.text(column);
  if (/^\d{1,12}[.,]00?$/.test(text)) return parseInt(text, 10);
  return /^[1-9]\d{0,2}([.,]\d{3})+$/.test(text) ? Number(text.replace(/\D/g, '')) : row.count(column);
}
