import { unique } from '../../base/collections.js';
import { refuse } from '../../base/problems.js';
import { didYouMean, nearest, quoted } from '../../base/wording.js';
import type { Source } from '../files/source.js';
import { headText } from '../files/text.js';
import type { NumberStyle, Reading } from '../reading.js';
import { columnOf, folded } from './columns.js';
import { csvGrid, MOST_TITLE_ROWS } from './csv.js';
import { type Cell, type Grid, type GridRow, textOf } from './grid.js';
import { evidenceOf, styleWithDecimals } from './numbers.js';
import { Row, RowProblem, type Sheet } from './row.js';

export interface Layout {
  readonly name: string;
  /** `a|b` means either. */
  readonly required: readonly string[];
  readonly optional?: readonly string[];
  /** The columns that show the file's number style. */
  readonly numbers?: readonly string[];
  /** Whether this cell is known to be under a thousand, which settles `14.890`. */
  readonly isSmall?: (row: Row, column: string) => boolean;
  /** For B3's own layouts: the style is fixed, and other columns are expected. */
  readonly style?: NumberStyle;
  /** A program wrote it, so a short row means that the file was cut. */
  readonly isRectangular?: boolean;
  /** Any other column is an error, where one that was ignored would change prices. */
  readonly isClosed?: boolean;
}

interface Header {
  readonly line: number;
  /** Its line again, unless a title that runs over several lines makes lines hard to count. */
  readonly fromLine?: number;
  readonly width: number;
  readonly columns: Map<string, number>;
}

function columnsOf({ required, optional = [] }: Layout): string[] {
  const own = [...required.flatMap((column) => column.split('|')), ...optional];
  return unique(own.includes('ticker') ? [...own, 'contract', 'maturity'] : own);
}

/** `vencimento` is the maturity where there is a contract column to go with it, and otherwise the expiry date. */
function namesOf(cells: readonly Cell[], layout: Layout): (string | undefined)[] {
  const names = cells.map((cell) => columnOf(textOf(cell), columnsOf(layout)));
  const isSplit = names.includes('contract') && !names.includes('ticker') && !names.includes('maturity');
  const named = names.map((name, i) =>
    isSplit && name === 'expiry' && folded(textOf(cells[i])) === 'vencimento' ? 'maturity' : name,
  );
  // A column under its own name wins over one that only may mean it (`settlement` beside `price`).
  const isOwn = (i: number): boolean => folded(textOf(cells[i])) === folded(named[i] ?? '');
  return named.map((name, i) =>
    !isOwn(i) && named.some((other, j) => other === name && isOwn(j)) ? undefined : name,
  );
}

function lacking(names: readonly (string | undefined)[], layout: Layout): string[] {
  const has = (column: string): boolean =>
    names.includes(column) ||
    (column === 'ticker' && names.includes('contract') && !layout.required.includes('contract'));
  return layout.required.filter((column) => !column.split('|').some(has));
}

function score(cells: readonly Cell[], layout: Layout): number {
  return unique(namesOf(cells.slice(0, 200), layout)).filter(Boolean).length;
}

/** The rows down to the header, which may have a title above it. */
async function findHeader(grid: Grid, layout: Layout): Promise<{ rows: GridRow[]; header?: GridRow }> {
  const rows: GridRow[] = [];
  for await (const batch of grid.rows()) {
    for (const row of batch.filter(({ cells }) => cells.some(textOf))) {
      if (lacking(namesOf(row.cells, layout), layout).length === 0) return { rows, header: row };
      if (rows.push(row) === MOST_TITLE_ROWS) return { rows };
    }
  }
  return { rows };
}

function headerOf({ line, cells }: GridRow, file: string, layout: Layout, { findings }: Reading): Header {
  const columns = new Map<string, number>();
  const names = namesOf(cells, layout);
  names.forEach((name, index) => {
    const heading = textOf(cells[index]);
    if (name && columns.has(name))
      refuse(`two columns mean ${name}; remove or rename ${quoted(heading)}`, { file, line });
    if (name) columns.set(name, index);
    if (!name && heading && layout.isClosed)
      findings.problem(
        { file, line },
        `${quoted(heading)} is not a column of ${layout.name}${didYouMean(heading, columnsOf(layout))}; correct it or remove it`,
      );
    // A misspelt optional column would be lost without a word.
    const meant =
      !name &&
      !layout.style &&
      heading.length > 3 &&
      nearest(
        folded(heading),
        (layout.optional ?? []).filter((each) => !names.includes(each)),
      );
    if (meant)
      findings.warn(
        'unknown-column',
        `${file}:${line}: the column ${quoted(heading)} is ignored; if it means ${meant}, rename it`,
      );
  });
  return { line, columns, width: cells.findLastIndex(textOf) + 1 };
}

function noHeader(rows: readonly GridRow[], file: string, layout: Layout): never {
  const columns = layout.required.join(', ').replaceAll('|', ' or ');
  const best = rows.toSorted((a, b) => score(b.cells, layout) - score(a.cells, layout))[0];
  if (!best) refuse(`the file is empty; it should have the columns ${columns}`, { file });
  const headings = best.cells.map(textOf);
  const absent = lacking(namesOf(best.cells, layout), layout).map(
    (column) => column.replaceAll('|', ' or ') + didYouMean(column, headings).replace('did you mean', 'is it'),
  );
  return refuse(`the header lacks ${absent.join(', ')}; ${layout.name} needs the columns ${columns}`, {
    file,
    line: best.line || 1,
  });
}

export function isYaml(source: Source): boolean {
  if (/\.(ya?ml|json)$/i.test(source.base)) return true;
  return (
    !/\.(csv|tsv)$/i.test(source.base) &&
    /^(\s*#.*\n)*\s*(---|- |\[|\{|\w+:\s)/.test(headText(source).slice(0, 2000))
  );
}

async function gridsOf(source: Source, layout: Layout): Promise<(Grid | undefined)[]> {
  if (source.isWorkbook) return (await import('./workbook.js')).workbookGrids(source);
  if (isYaml(source)) return [await (await import('./yaml.js')).yamlGrid(source)];
  return [csvGrid(source, (cells) => score(cells, layout))];
}

async function* bodyOf(grid: Grid, header: Header): AsyncGenerator<GridRow[]> {
  for await (const batch of grid.rows(header.fromLine))
    yield batch.filter(({ line, cells }) => line > header.line && cells.some(textOf));
}

/** The first value that can be read one way only decides. A later one that disagrees is then an error. */
async function styleOf(
  grid: Grid,
  header: Header,
  file: string,
  layout: Layout,
  reading: Reading,
): Promise<Pick<Sheet, 'style' | 'styleReason'>> {
  if (layout.style) return { style: layout.style, styleReason: 'B3 writes this file' };
  const sheet: Sheet = { file, columns: header.columns, style: 'en', styleReason: '' };
  const numbers = (layout.numbers ?? []).filter((column) => header.columns.has(column));
  let doubt: { text: string; line: number; column: string; all: Set<NumberStyle> } | undefined;
  const isSmall = (row: GridRow, column: string): boolean => {
    try {
      return layout.isSmall?.(new Row(sheet, row), column) ?? false;
    } catch {
      return false; // The row is reported when it is read.
    }
  };
  for await (const batch of numbers.length > 0 ? bodyOf(grid, header) : []) {
    for (const row of batch) {
      for (const column of numbers) {
        const cell = row.cells[header.columns.get(column) ?? -1];
        const text = typeof cell === 'string' ? cell.trim().replace(/\s*bps?$/i, '') : '';
        const evidence = evidenceOf(text);
        if (evidence === undefined) continue;
        const style =
          evidence !== 'ambiguous'
            ? evidence
            : text.endsWith('%') || isSmall(row, column)
              ? styleWithDecimals(text)
              : undefined;
        if (style) return { style, styleReason: `line ${row.line} has ${quoted(text)}` };
        (doubt ??= { text, line: row.line, column, all: new Set() }).all.add(styleWithDecimals(text));
      }
    }
  }
  if (reading.numberStyle) return { style: reading.numberStyle, styleReason: '--number-style says' };
  if (!doubt) return { style: grid.leaning ?? 'en', styleReason: 'its delimiter suggests' };
  if (grid.leaning && doubt.all.size === 1 && doubt.all.has(grid.leaning))
    return { style: grid.leaning, styleReason: 'its delimiter suggests' };
  const { text, line, column } = doubt;
  const cure = 'pass --number-style br (5.847,377) or --number-style en (5,847.377)';
  return refuse(
    `${quoted(text)} may have a decimal mark or a thousands separator, and nothing else in the file tells which; ${cure}`,
    { file, line, column },
  );
}

/** Visits each row of a CSV, YAML or Excel table, reporting every bad one. Returns how many rows there were. */
export async function readTable(
  source: Source,
  layout: Layout,
  reading: Reading,
  visit: (row: Row) => void,
): Promise<number> {
  const file = source.name;
  const grids = await gridsOf(source, layout);
  const candidates = [];
  for (const grid of grids) {
    if (!grid) return 0;
    candidates.push({ grid, ...(await findHeader(grid, layout)) });
  }
  const [found, another] = candidates.filter(({ header }) => header);
  if (!found?.header)
    return noHeader(
      candidates.flatMap(({ rows }) => rows),
      file,
      layout,
    );
  if (another) refuse(`more than one sheet holds ${layout.name}; keep one`, { file });

  const isPlain = found.rows.every(({ cells }) =>
    cells.every((cell) => !/[\r\n"]/.test(typeof cell === 'string' ? cell : '')),
  );
  const header = {
    ...headerOf(found.header, file, layout, reading),
    fromLine: isPlain ? found.header.line : undefined,
  };
  const sheet: Sheet = {
    file,
    columns: header.columns,
    ...(await styleOf(found.grid, header, file, layout, reading)),
  };
  let count = 0;
  for await (const batch of bodyOf(found.grid, header)) {
    for (const row of batch) {
      count++;
      try {
        if (row.cells.length > header.width && row.cells.slice(header.width).some(textOf)) {
          throw new RowProblem(
            'the row has more values than the header; put quotes around any value that holds the delimiter',
          );
        }
        if (layout.isRectangular && row.cells.length < header.width)
          throw new RowProblem('the row is cut short, so the file is truncated; download it again');
        visit(new Row(sheet, row));
      } catch (error) {
        if (!(error instanceof RowProblem)) throw error;
        reading.findings.problem({ file, line: row.line, column: error.column }, error.message);
      }
    }
    reading.onProgress?.(`${source.base}: ${count} rows`);
  }
  return count;
}
