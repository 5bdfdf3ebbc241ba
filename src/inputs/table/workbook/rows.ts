// A sheet of a workbook. A cell has an address, a type (`s` is the number of a shared text) and a style:
//
//   <row r="2"><c r="A2" t="s"><v>4</v></c><c r="B2" s="1"><v>13.16</v></c></row>
import { LIMITS } from '../../../base/limits.js';
import { type Cell, type GridRow, indexOfLetters, lettersOf, textOf } from '../grid.js';
import { type Book, cellOf, type RawCell } from './cell.js';
import { type Merge, mergeFiller } from './merges.js';
import { withRun } from './strings.js';
import { isTrue, type Part, steps, unreadable } from './xml.js';

/** Excel's last column is XFD. */
const COLUMNS = 16_384;
const TOO_LONG = `the row is over ${LIMITS.lineBytes / 1024} KB; shorten its text`;

/** A sheet's rows as they are inflated. Empty rows and cells take no room, however far apart the others are. */
export async function* rowsOf(part: Part, book: Book, merges: readonly Merge[]): AsyncGenerator<GridRow[]> {
  const fillMerged = mergeFiller(merges);
  const batch: GridRow[] = [];
  let cells: Cell[] = [];
  let cell: RawCell | undefined;
  let line = 0;
  let column = 0;
  let length = 0;
  let isHidden = false;
  const walk = steps(part, {
    open(name, { r, t, s, hidden }, parent) {
      // Without an address, a row or a cell follows the one before it.
      if (name === 'row' && parent === 'sheetData') {
        line = r === undefined ? line + 1 : Number(r);
        if (!Number.isInteger(line) || line < 1) unreadable(part.file, `it has a row numbered ${r}`);
        cells = [];
        column = -1;
        length = 0;
        isHidden = isTrue(hidden);
      } else if (name === 'c' && parent === 'row') {
        column = r === undefined ? column + 1 : indexOfLetters(r);
        if (column < 0 || column >= COLUMNS) unreadable(part.file, `row ${line} has a cell in no column`);
        cell = { address: r ?? `${lettersOf(column)}${line}`, type: t ?? 'n', style: Number(s ?? 0) };
      }
    },
    close(name, text, parent) {
      if (name === 'row' && cells.length > 0) {
        fillMerged(line, cells);
        batch.push({ line, cells, isHidden, fault: length > LIMITS.lineBytes ? TOO_LONG : undefined });
        cells = [];
      }
      if (!cell) return;
      if (name === 'v') cell.value = text;
      else if (name === 't') cell.value = withRun(cell.value ?? '', text, parent);
      else if (name === 'f') cell.hasFormula = true;
      else if (name === 'c') {
        const value = length > LIMITS.lineBytes ? '' : cellOf(cell, book);
        const shown = textOf(value);
        if (shown !== '') cells[column] = value;
        length += typeof value === 'string' ? value.length : shown.length;
        cell = undefined;
      }
    },
  });
  try {
    while (!(await walk.next()).done) yield batch.splice(0);
  } finally {
    await walk.return(undefined);
  }
}
