import { getHeapStatistics } from 'node:v8';
import { describePlace, refuse } from '../../base/problems.js';
import { quoted } from '../../base/wording.js';
import { isInOtherEncoding } from '../files/encoding.js';
import type { Source } from '../files/source.js';
import { headText } from '../files/text.js';
import { translationFor } from '../mapping/translation.js';
import type { Reading } from '../reading.js';
import { csvGrid } from './csv.js';
import { DateOrder } from './date-order.js';
import { type Grid, type GridRow, isBlank, lettersOf, textOf } from './grid.js';
import { bodyOf, type Expected, findHeader, type Header, headerOf, noHeader, score } from './header.js';
import type { Layout } from './layout.js';
import { Offsets } from './offsets.js';
import { openQuoteIn } from './quotes.js';
import { Row, RowProblem, type Sheet } from './row.js';
import { closeStyle, styleOf } from './style.js';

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

/** The file's sheets. `headerScore` finds a CSV file's delimiter. */
export async function gridsOf(
  source: Source,
  headerScore: (cells: string[]) => number,
): Promise<(Grid | undefined)[]> {
  if (source.isWorkbook) return (await import('./workbook/book.js')).workbookGrids(source);
  if (isYaml(source)) return [await (await import('./yaml-grid.js')).yamlGrid(source)];
  const width = source.mapping?.header?.length;
  return [csvGrid(source, width ? { width } : headerScore)];
}

function tabOf({ tab }: Grid): string {
  return `${tab?.isHidden ? 'the hidden ' : ''}${quoted(tab?.name ?? '')}`;
}

interface Located {
  readonly layout: Expected;
  readonly grid: Grid;
  readonly top: GridRow;
  readonly above: readonly GridRow[];
}

/** The one sheet that has the header of one of the layouts. */
async function locate(grids: readonly Grid[], layouts: readonly Expected[], file: string): Promise<Located> {
  let likeliest: { row?: GridRow; layout: Expected; score: number } = { layout: layouts[0]!, score: -1 };
  for (const layout of layouts) {
    let located: Located | undefined;
    for (const grid of grids) {
      const { rows, header } = await findHeader(grid, layout);
      if (header && located)
        refuse(`more than one sheet holds ${layout.name}, ${tabOf(located.grid)} and ${tabOf(grid)}; keep one`, {
          file,
        });
      if (header) located = { layout, grid, top: header, above: rows };
      for (const row of header ? [] : rows) {
        const candidate = { row, layout, score: score(row.cells, layout) };
        if (candidate.score > likeliest.score) likeliest = candidate;
      }
    }
    if (located) return located;
  }
  return noHeader(likeliest.row, file, likeliest.layout);
}

/** Nothing for a list that is empty on purpose. */
export async function openTable(source: Source, wanted: Layout, reading: Reading): Promise<Table | undefined> {
  const { name: file, mapping } = source;
  const layouts = [wanted, wanted.alternative].flatMap((each) => (each ? { ...each, mapping } : []));
  const grids = await gridsOf(source, (cells) => Math.max(...layouts.map((each) => score(cells, each))));
  if (!grids.every((grid) => grid !== undefined)) return undefined;

  const { layout, grid, top, above } = await locate(grids, layouts, file);
  const header = headerOf(top, above, file, layout, reading);
  const openQuote = openQuoteIn(top, grid, header, layout);
  if (openQuote) refuse(openQuote, { file, line: top.line });
  if (grid.tab?.isHidden)
    reading.findings.warn('hidden-cells', `${file}: ${tabOf(grid)} is the sheet read; unhide it, or delete it`);
  const { columns, headings } = header;
  const translation = mapping && translationFor(mapping, headings, columns, reading);
  const unstyled: Sheet = { file, columns, translation, style: 'en', styleReason: '' };
  const style = mapping?.numbers
    ? { style: mapping.numbers, styleReason: `${describePlace(mapping.place)} says ${mapping.numbers}` }
    : await styleOf(grid, unstyled, bodyOf(grid, header), layout, reading);
  const sheet = { ...unstyled, ...style, dates: new DateOrder(), offsets: new Offsets() };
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

/** Hands one row of the body to `visit`, and reports it if it is bad. False for a row that is blank or does not count. */
export function visitRow(table: Table, gridRow: GridRow, visit: (row: Row) => void): boolean {
  if (isBlank(gridRow)) return false;
  const { file } = table.sheet;
  const { line, cells } = gridRow;
  if (cells.some((cell) => typeof cell === 'string' && isInOtherEncoding(cell)))
    refuse('the encoding changes here, to or from UTF-16; save the whole file as UTF-8', { file, line });
  try {
    const problem = gridRow.fault ?? shapeProblem(table, gridRow);
    if (problem) throw new RowProblem(problem);
    if (table.sheet.isStyleOpen) closeStyle(table.grid, table.sheet, gridRow, table.layout, table.reading);
    const row = new Row(table.sheet, gridRow);
    if (table.layout.isRectangular && cells.length < table.header.width)
      table.reading.findings.problem(
        { file, line, code: 'truncated' },
        'the row is cut short, so the file is truncated; download it again',
      );
    else if (row.excludedBy !== undefined) return false;
    else visit(row);
  } catch (error) {
    if (!(error instanceof RowProblem)) throw error;
    table.reading.findings.problem({ file, line, column: error.column }, error.message);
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

/** Visits the body, or the part of it from a line on. Returns how many rows counted. */
export async function visitRows(table: Table, visit: (row: Row) => void, fromLine = 0): Promise<number> {
  const { reading } = table;
  const { name: file, base } = table.source;
  let count = 0;
  let hidden = 0;
  let firstHidden = 0;
  for await (const batch of bodyOf(table.grid, table.header)) {
    for (const row of batch) {
      if (row.line < fromLine || !visitRow(table, row, visit)) continue;
      count++;
      if (row.isHidden && hidden++ === 0) firstHidden = row.line;
    }
    checkMemory(file, count);
    reading.onProgress?.(`${base}: ${count} rows`);
  }
  if (hidden > 0)
    reading.findings.warn(
      'hidden-cells',
      `${file}:${firstHidden}: hidden or filtered rows are read like the others, ${hidden} in all; unhide them, or delete them`,
    );
  return count;
}

const FIRST_ROWS = 100;

/** Those that count among the first rows, for a look ahead. Reading their cells leaves nothing to be reported. */
export async function firstRows({ grid, header, sheet }: Table): Promise<Row[]> {
  const unwatched = { ...sheet, dates: undefined, offsets: undefined };
  const rows: Row[] = [];
  for await (const batch of bodyOf(grid, header))
    if (rows.push(...batch.slice(0, FIRST_ROWS).map((row) => new Row(unwatched, row))) >= FIRST_ROWS) break;
  return rows.slice(0, FIRST_ROWS).filter((row) => row.excludedBy === undefined);
}

/** Says what only the whole table shows, once `count` rows have been visited. */
export function closeTable({ source, sheet, reading }: Table, count: number): void {
  const { file, dates, offsets } = sheet;
  const { mapping } = source;
  dates?.report(file, reading.findings);
  offsets?.report(file, reading.findings);
  if (count === 0 && mapping && mapping.where.length > 0)
    reading.findings.warn(
      'empty-file',
      `${file} has no row that passes "where" at ${describePlace(mapping.place)}; check the values there`,
    );
}

/** Visits each row of a CSV, YAML or Excel table, reporting every bad one. Returns how many rows there were. */
export async function readTable(
  source: Source,
  layout: Layout,
  reading: Reading,
  visit: (row: Row) => void,
): Promise<number> {
  const table = await openTable(source, layout, reading);
  if (!table) return 0;
  const count = await visitRows(table, visit);
  closeTable(table, count);
  return count;
}
