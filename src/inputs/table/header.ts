import { unique } from '../../base/collections.js';
import { describePlace, refuse } from '../../base/problems.js';
import { didYouMean, nearest, quoted } from '../../base/wording.js';
import type { Reading } from '../reading.js';
import { columnOf, folded } from './columns.js';
import { MOST_TITLE_ROWS } from './csv.js';
import { type Cell, type Grid, type GridRow, isBlank, isErrorValue, isFaulty, textOf } from './grid.js';
import { columnsOf, type Layout } from './layout.js';

export interface Header {
  readonly line: number;
  /** Its line again, unless a title that runs over several lines makes lines hard to count. */
  readonly fromLine?: number;
  readonly width: number;
  readonly columns: Map<string, number>;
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
    name && !isOwn(i) && named.some((other, j) => other === name && isOwn(j)) ? undefined : name,
  );
}

function lacking(names: readonly (string | undefined)[], layout: Layout): string[] {
  const has = (column: string): boolean =>
    names.includes(column) ||
    (column === 'ticker' && names.includes('contract') && !layout.required.includes('contract'));
  return layout.required.filter((column) => !column.split('|').some(has));
}

/** How many of the layout's columns these cells name. */
export function score(cells: readonly Cell[], layout: Layout): number {
  return unique(namesOf(cells.slice(0, 200), layout)).filter(Boolean).length;
}

/** The rows down to the header, which may have a title above it. */
export async function findHeader(grid: Grid, layout: Layout): Promise<{ rows: GridRow[]; header?: GridRow }> {
  const rows: GridRow[] = [];
  for await (const batch of grid.rows()) {
    for (const row of batch.filter(({ cells }) => cells.some(textOf))) {
      if (lacking(namesOf(row.cells, layout), layout).length === 0) return { rows, header: row };
      if (rows.push(row) === MOST_TITLE_ROWS) return { rows };
    }
  }
  return { rows };
}

const REMARKS = /^(remark|note|nota|comment|coment|obs|reason|motivo)/;

/** Misspelt (`max_spred`), cut short (`spread`) or worded otherwise (`min qty`). */
function isNearMiss(heading: string, columns: readonly string[]): boolean {
  const word = folded(heading);
  if (word === '' || REMARKS.test(word)) return false;
  return (
    nearest(word, columns.map(folded)) !== undefined ||
    columns.some((column) => column.split('_').includes(word)) ||
    /(^|[^a-z])(m[i\u00ed]n|m[a\u00e1]x)(imum|im[ao])?($|[^a-z])/i.test(heading)
  );
}

function reportUnknown(
  heading: string,
  absent: readonly string[],
  place: { file: string; line?: number },
  layout: Layout,
  { findings }: Reading,
): void {
  const known = columnsOf(layout);
  const ignored = `${describePlace(place)}: the column ${quoted(heading)} is ignored`;
  if (layout.isClosed && isNearMiss(heading, known))
    return findings.problem(
      place,
      `${quoted(heading)} is not a column of ${layout.name}${didYouMean(heading, known)}; correct it or remove it`,
    );
  if (layout.isClosed) {
    if (REMARKS.test(folded(heading))) return;
    return findings.warn('unknown-column', `${ignored}; rename it to a column of ${layout.name}, or to notes`);
  }
  // A misspelt optional column would be lost without a word.
  const meant = !layout.style && heading.length > 3 && nearest(folded(heading), absent);
  if (meant) findings.warn('unknown-column', `${ignored}; if it means ${meant}, rename it`);
}

/** `above` are the rows of the title. */
export function headerOf(
  { line, cells }: GridRow,
  above: readonly GridRow[],
  file: string,
  layout: Layout,
  reading: Reading,
): Header {
  // YAML has no header line.
  const place = { file, line: line || undefined };
  const columns = new Map<string, number>();
  const names = namesOf(cells, layout);
  const absent = (layout.optional ?? []).filter((each) => !names.includes(each));
  names.forEach((name, index) => {
    const heading = textOf(cells[index]);
    if (name && columns.has(name)) refuse(`two columns mean ${name}; remove or rename ${quoted(heading)}`, place);
    if (name) columns.set(name, index);
    else if (isFaulty(cells[index]) || isErrorValue(heading))
      reading.findings.warn(
        'unknown-column',
        `${describePlace(place)}: the column headed ${quoted(heading)} is ignored; mend the formula of its heading`,
      );
    else if (heading) reportUnknown(heading, absent, place, layout, reading);
  });
  const isPlain = above.every((row) =>
    row.cells.every((cell) => typeof cell !== 'string' || !/[\r\n"]/.test(cell)),
  );
  return { line, columns, width: cells.findLastIndex(textOf) + 1, fromLine: isPlain ? line : undefined };
}

/** `best` is the row most like a header. */
export function noHeader(best: GridRow | undefined, file: string, layout: Layout): never {
  const columns = layout.required.join(', ').replaceAll('|', ' or ');
  if (!best) refuse(`the file is empty; it should have the columns ${columns}`, { file });
  const headings = best.cells.map(textOf).filter(Boolean);
  const absent = lacking(namesOf(best.cells, layout), layout).map(
    (column) => column.replaceAll('|', ' or ') + didYouMean(column, headings).replace('did you mean', 'is it'),
  );
  return refuse(`the header lacks ${absent.join(', ')}; ${layout.name} needs the columns ${columns}`, {
    file,
    line: best.line || 1,
  });
}

export async function* bodyOf(grid: Grid, header: Header): AsyncGenerator<GridRow[]> {
  for await (const batch of grid.rows(header.fromLine))
    yield batch.filter((row) => row.line > header.line && !isBlank(row));
}
