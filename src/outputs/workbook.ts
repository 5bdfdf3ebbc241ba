import writeExcelFile, { type Cell } from 'write-excel-file/node';
import type { Table } from './csv.js';

export interface Sheet extends Table {
  readonly name: string;
  /** The columns that hold dates, as YYYY-MM-DD. */
  readonly dates?: readonly string[];
}

/** Excel calls a workbook corrupt if a cell is longer. */
const LONGEST_CELL = 32_767;
/** In characters. Longer text wraps. */
const WIDEST_COLUMN = 90;

function textCell(text: string): Cell {
  // Excel would read `_x0041_` as the letter A. The text format keeps `=1+1` text even after someone edits the cell.
  const escaped = text.replace(/_(?=x[0-9a-f]{4}_)/gi, '_x005F_');
  const value = escaped.length > LONGEST_CELL ? `${escaped.slice(0, LONGEST_CELL - 1)}\u2026` : escaped;
  // Older Excels show a long cell in the text format as a row of #.
  return { type: String, value, format: value.length > 255 ? undefined : '@', wrap: value.length > WIDEST_COLUMN };
}

/** Shown with the decimals that it was written with. A price has far fewer digits than the 15 that Excel keeps. */
function numberCell(text: string): Cell {
  const [, decimals = ''] = text.split('.');
  return { type: Number, value: Number(text), format: decimals ? `0.${'0'.repeat(decimals.length)}` : '0' };
}

function cellOf({ numeric = [], dates = [] }: Sheet, column: string, text: string | undefined): Cell {
  if (!text) return null;
  if (dates.includes(column)) return { type: Date, value: new Date(`${text}T00:00:00Z`), format: 'yyyy-mm-dd' };
  return numeric.includes(column) ? numberCell(text) : textCell(text);
}

function widthOf({ rows }: Sheet, column: string): number {
  const longest = rows.reduce((most, row) => Math.max(most, row[column]?.length ?? 0), column.length);
  return Math.min(longest, WIDEST_COLUMN) + 2;
}

export function toWorkbook(sheets: readonly Sheet[]): Promise<Buffer> {
  return writeExcelFile(
    sheets.map((sheet) => ({
      sheet: sheet.name,
      stickyRowsCount: 1,
      columns: sheet.columns.map((column) => ({ width: widthOf(sheet, column) })),
      data: [
        sheet.columns.map((value): Cell => ({ value, fontWeight: 'bold' })),
        ...sheet.rows.map((row) => sheet.columns.map((column) => cellOf(sheet, column, row[column]))),
      ],
    })),
  ).toBuffer();
}
