import { getHeapStatistics } from 'node:v8';
import { refuse } from '../../base/problems.js';
import { quoted } from '../../base/wording.js';
import { isInOtherEncoding } from '../files/encoding.js';
import type { Source } from '../files/source.js';
import { headText } from '../files/text.js';
import type { Reading } from '../reading.js';
import { csvGrid } from './csv.js';
import { DateOrder } from './date-order.js';
import { type Grid, type GridRow, isBlank, lettersOf, textOf } from './grid.js';
import { bodyOf, findHeader, type Header, headerOf, noHeader, score } from './header.js';
import type { Layout } from './layout.js';
import { openQuoteIn } from './quotes.js';
import { Row, RowProblem, type Sheet } from './row.js';
import { styleOf } from './style.js';

export type { Layout };

/** A table whose header has been found, and whose number style is known. */
export interface Table {
  readonly source: Source;
  readonly layout: Layout;
  readonly reading: Reading;
  readonly grid: Grid;
  readonly header: Header;
  readonly sheet: Sheet;
}

export function isYaml(source: Source): boolean {
  if (/\.(ya?ml|json)$/i.test(source.base)) return true;
  return (
    !/\.(csv|tsv)$/i.test(source.base) &&
    /^(\s*#.*\n)*\s*(---|- |\[|\{|\w+:\s)/.test(headText(source).slice(0, 2000))
  );
}

async function gridsOf(source: Source, layout: Layout): Promise<(Grid | undefined)[]> {
  if (source.isWorkbook) return (await import('./workbook/book.js')).workbookGrids(source);
  if (isYaml(source)) return [await (await import('./yaml-grid.js')).yamlGrid(source)];
  return [csvGrid(source, (cells) => score(cells, layout))];
}

function tabOf({ tab }: Grid): string {
  return `${tab?.isHidden ? 'the hidden ' : ''}${quoted(tab?.name ?? '')}`;
}

/** Nothing for a list that is empty on purpose. */
export async function openTable(source: Source, layout: Layout, reading: Reading): Promise<Table | undefined> {
  const file = source.name;
  let found: { grid: Grid; top: GridRow; above: GridRow[] } | undefined;
  let likeliest: GridRow[] = [];
  for (const grid of await gridsOf(source, layout)) {
    if (!grid) return undefined;
    const { rows, header } = await findHeader(grid, layout);
    if (header && found)
      refuse(`more than one sheet holds ${layout.name}, ${tabOf(found.grid)} and ${tabOf(grid)}; keep one`, {
        file,
      });
    if (header) found = { grid, top: header, above: rows };
    else
      likeliest = [...likeliest, ...rows]
        .sort((a, b) => score(b.cells, layout) - score(a.cells, layout))
        .slice(0, 1);
  }
  if (!found) return noHeader(likeliest[0], file, layout);

  const { grid, top, above } = found;
  const header = headerOf(top, above, file, layout, reading);
  const openQuote = openQuoteIn(top, grid, header, layout);
  if (openQuote) refuse(openQuote, { file, line: top.line });
  if (grid.tab?.isHidden)
    reading.findings.warn('hidden-cells', `${file}: ${tabOf(grid)} is the sheet read; unhide it, or delete it`);
  const sheet = {
    file,
    columns: header.columns,
    dates: new DateOrder(),
    ...(await styleOf(grid, header, bodyOf(grid, header), file, layout, reading)),
  };
  return { source, layout, reading, grid, header, sheet };
}

function shapeProblem({ layout, grid, header }: Table, row: GridRow): string | undefined {
  const { cells, line } = row;
  const openQuote = openQuoteIn(row, grid, header, layout);
  if (openQuote) return openQuote;
  const last = cells.length > header.width ? cells.findLastIndex(textOf) : 0;
  if (last < header.width) return undefined;
  return grid.tab
    ? `cell ${lettersOf(last)}${line} is outside the table; clear it, or give its column a heading`
    : 'the row has more values than the header; put quotes around any value that holds the delimiter';
}

/** Hands one row of the body to `visit`, and reports it if it is bad. False for a blank row, which is passed over. */
export function visitRow(table: Table, row: GridRow, visit: (row: Row) => void): boolean {
  if (isBlank(row)) return false;
  const { file } = table.sheet;
  if (row.cells.some((cell) => typeof cell === 'string' && isInOtherEncoding(cell)))
    refuse('the encoding changes here, to or from UTF-16; save the whole file as UTF-8', { file, line: row.line });
  try {
    const problem = row.fault ?? shapeProblem(table, row);
    if (problem) throw new RowProblem(problem);
    if (table.layout.isRectangular && row.cells.length < table.header.width)
      table.reading.findings.problem(
        { file, line: row.line, code: 'truncated' },
        'the row is cut short, so the file is truncated; download it again',
      );
    else visit(new Row(table.sheet, row));
  } catch (error) {
    if (!(error instanceof RowProblem)) throw error;
    table.reading.findings.problem({ file, line: row.line, column: error.column }, error.message);
  }
  return true;
}

/** Most layouts keep every row, and Node aborts without a word of the file when its heap is full. */
function checkMemory(file: string, rows: number): void {
  if (rows < 50_000) return;
  const { used_heap_size: used, heap_size_limit: limit } = getHeapStatistics();
  if (used > 0.75 * limit)
    refuse(
      `its first ${rows} rows fill the ${Math.round(limit / 2 ** 20)} MB of memory that Node has; leave out the rows not needed, or raise --max-old-space-size in NODE_OPTIONS`,
      { file },
    );
}

/** Visits the body, or the part of it from a line on. Returns how many rows there were. */
export async function visitRows(table: Table, visit: (row: Row) => void, fromLine = 0): Promise<number> {
  const { reading } = table;
  const { name: file, base } = table.source;
  let [count, hidden, firstHidden] = [0, 0, 0];
  for await (const batch of bodyOf(table.grid, table.header)) {
    for (const row of batch) {
      if (row.line < fromLine) continue;
      visitRow(table, row, visit);
      count++;
      if (row.isHidden && hidden++ === 0) firstHidden = row.line;
    }
    checkMemory(file, count);
    reading.onProgress?.(`${base}: ${count} rows`);
  }
  table.sheet.dates?.report(file, reading.findings);
  if (hidden > 0)
    reading.findings.warn(
      'hidden-cells',
      `${file}:${firstHidden}: hidden or filtered rows are read like the others, ${hidden} in all; unhide them, or delete them`,
    );
  return count;
}

/** Visits each row of a CSV, YAML or Excel table, reporting every bad one. Returns how many rows there were. */
export async function readTable(
  source: Source,
  layout: Layout,
  reading: Reading,
  visit: (row: Row) => void,
): Promise<number> {
  const table = await openTable(source, layout, reading);
  return table ? visitRows(table, visit) : 0;
}
