import { InputError } from '../../../base/problems.js';
import type { ZipEntry } from '../../files/archive.js';
import { type Cell, type GridRow, isStored, textOf } from '../grid.js';
import { momentOfSerial } from '../moments.js';
import type { Book } from './cell.js';
import { rowsOf } from './rows.js';
import { openWorkbook } from './sheets.js';
import type { Part } from './xml.js';

const MOST_SHEETS = 8;
/** Enough for a title, the header and a row. */
const MOST_ROWS = 32;
const MOST_COLUMNS = 100;
const MOST_CHARACTERS = 200;
/** Programs list the shared texts in the order in which they meet them, so a header's come early. */
const MOST_TEXTS = 20_000;

function shown(cell: Cell | undefined): string {
  const date = isStored(cell) && cell.shownAs === 'date' ? momentOfSerial(cell)?.date : undefined;
  return date ?? textOf(cell);
}

/** A date is in ISO form, and a number has a decimal point. */
export function shownCells({ cells }: GridRow): string[] {
  return Array.from(cells.slice(0, MOST_COLUMNS), shown);
}

async function firstRows(part: Part, book: Book): Promise<GridRow[]> {
  const rows: GridRow[] = [];
  for await (const batch of rowsOf(part, book, [])) if (rows.push(...batch) >= MOST_ROWS) break;
  return rows.slice(0, MOST_ROWS);
}

function lineOf(row: GridRow): string {
  return shownCells(row)
    .map((text) => text.slice(0, MOST_CHARACTERS).replace(/[\s"]/g, ' '))
    .join('\t');
}

/** The first rows of each sheet as tab-separated text, by which a download is recognised in a workbook. */
export async function workbookPreview(entries: readonly ZipEntry[], file: string): Promise<string> {
  const lines: string[] = [];
  try {
    const { book, tabs } = await openWorkbook(entries, file, MOST_TEXTS);
    for (const part of [...tabs.keys()].slice(0, MOST_SHEETS))
      lines.push(...(await firstRows(part, book)).map(lineOf));
  } catch (error) {
    // Whoever reads the workbook reports what is wrong with it. One that is no input is only ignored.
    if (!(error instanceof InputError)) throw error;
  }
  return lines.map((line) => `${line}\n`).join('');
}
