import { unique } from '../../base/collections.js';
import { describePlace, InputError, refuse } from '../../base/problems.js';
import { didYouMean, listed, nearest, quoted } from '../../base/wording.js';
import type { Heading, Mapping } from '../mapping/mapping.js';
import { fixedSymbol } from '../mapping/translation.js';
import type { Reading } from '../reading.js';
import { columnOf, folded, indexOfHeading } from './columns.js';
import { MOST_TITLE_ROWS } from './csv.js';
import { type Cell, type Grid, type GridRow, isBlank, isErrorValue, isFaulty, textOf } from './grid.js';
import { columnsOf, type Layout } from './layout.js';

export interface Header {
  /** 0 where the file has no header line. */
  readonly line: number;
  /** Its line again, unless a title that runs over several lines makes lines hard to count. */
  readonly fromLine?: number;
  readonly width: number;
  readonly headings: readonly string[];
  readonly columns: Map<string, number>;
  /** The places of the columns that nothing reads, but for those that layouts.yaml names. */
  readonly ignored: readonly number[];
}

/** A layout, with the entry of layouts.yaml that says how this file differs from it. */
export interface Expected extends Layout {
  readonly mapping?: Mapping;
}

/** `vencimento` is the maturity where there is a contract column to go with it, and otherwise the expiry date. */
function usualNames(headings: readonly string[], layout: Layout): (string | undefined)[] {
  const columns = columnsOf(layout);
  const names = headings.map((heading) => columnOf(heading, columns));
  const isSplit = names.includes('contract') && !names.includes('ticker') && !names.includes('maturity');
  const named = names.map((name, i) =>
    isSplit && name === 'expiry' && folded(headings[i] ?? '') === 'vencimento' ? 'maturity' : name,
  );
  // A column under its own name wins over one that only may mean it (`settlement` beside `price`).
  const isOwn = (i: number): boolean => folded(headings[i] ?? '') === folded(named[i] ?? '');
  return named.map((name, i) =>
    name && !isOwn(i) && named.some((other, j) => other === name && isOwn(j)) ? undefined : name,
  );
}

type Named = readonly [column: string, index: number];

/** The columns that layouts.yaml names, and then those of the rest that have a usual name. */
function namedColumns(cells: readonly Cell[], layout: Expected): Named[] {
  const headings = Array.from(cells, textOf);
  const { columns = [], ignore = [] } = layout.mapping ?? {};
  const stated = [...columns].map(([column, { heading }]): Named => [column, indexOfHeading(heading, headings)]);
  const taken = [...stated.map(([, index]) => index), ...ignore.map((each) => indexOfHeading(each, headings))];
  const isSplit = layout.mapping?.columns.has('contract') === true;
  const isFree = (name: string): boolean => !layout.mapping?.columns.has(name) && !(isSplit && name === 'ticker');
  const usual = usualNames(
    headings.map((heading, i) => (taken.includes(i) ? '' : heading)),
    layout,
  ).flatMap((name, index): Named[] => (name && isFree(name) ? [[name, index]] : []));
  return [...stated.filter(([, index]) => index >= 0), ...usual];
}

function lacking(cells: readonly Cell[], layout: Expected): string[] {
  const names = namedColumns(cells, layout).map(([name]) => name);
  const hasSymbol =
    (names.includes('contract') && !layout.required.includes('contract')) ||
    (layout.mapping !== undefined && fixedSymbol(layout.mapping) !== undefined);
  const has = (column: string): boolean => names.includes(column) || (column === 'ticker' && hasSymbol);
  return layout.required.filter((column) => !column.split('|').some(has));
}

/** The headings that layouts.yaml names and these cells do not have. */
function absentHeadings(cells: readonly Cell[], { mapping }: Expected): Heading[] {
  const headings = mapping ? Array.from(cells, textOf) : [];
  const wanted = [...(mapping?.columns.values() ?? []), ...(mapping?.where ?? [])];
  return wanted.filter(({ heading }) => indexOfHeading(heading, headings) < 0);
}

/** How many of the layout's columns these cells name. */
export function score(cells: readonly Cell[], layout: Expected): number {
  return unique(namedColumns(cells.slice(0, 200), layout).map(([name]) => name)).length;
}

function isHeader({ cells }: GridRow, layout: Expected): boolean {
  return lacking(cells, layout).length === 0 && absentHeadings(cells, layout).length === 0;
}

/** The rows down to the header, which may have a title above it. */
export async function findHeader(grid: Grid, layout: Expected): Promise<{ rows: GridRow[]; header?: GridRow }> {
  const stated = layout.mapping?.header && { line: 0, cells: layout.mapping.header };
  const rows: GridRow[] = [];
  for await (const batch of stated ? [[stated]] : grid.rows()) {
    for (const row of batch.filter(({ cells }) => cells.some(textOf))) {
      if (isHeader(row, layout)) return { rows, header: row };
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
  const meant = !layout.style && !layout.isPublished && heading.length > 3 && nearest(folded(heading), absent);
  if (meant) findings.warn('unknown-column', `${ignored}; if it means ${meant}, rename it`);
}

/** `above` are the rows of the title. */
export function headerOf(
  { line, cells }: GridRow,
  above: readonly GridRow[],
  file: string,
  layout: Expected,
  reading: Reading,
): Header {
  const { mapping } = layout;
  const place = { file, line: line || undefined };
  const headings = Array.from(cells, textOf);
  const columns = new Map<string, number>();
  for (const [name, index] of namedColumns(cells, layout)) {
    if (columns.has(name))
      refuse(`two columns mean ${name}; remove or rename ${quoted(headings[index] ?? '')}`, place);
    columns.set(name, index);
  }
  const symbols = headings[columns.get('ticker') ?? -1];
  if (mapping?.ticker !== undefined && symbols !== undefined)
    refuse(
      `the file has the column ${quoted(symbols)}, but ${describePlace(mapping.place)} gives every row one ticker; rename its symbols under "tickers", or list the column under "ignore"`,
      place,
    );

  const stated = [...(mapping?.ignore ?? []), ...(mapping?.where ?? []).map(({ heading }) => heading)];
  const known = new Set([...columns.values(), ...stated.map((each) => indexOfHeading(each, headings))]);
  const ignored = [...headings.keys()].filter((index) => !known.has(index) && headings[index] !== '');
  const absent = (layout.optional ?? []).filter((each) => !columns.has(each));
  for (const index of ignored) {
    const heading = headings[index] ?? '';
    if (isFaulty(cells[index]) || isErrorValue(heading))
      reading.findings.warn(
        'unknown-column',
        `${describePlace(place)}: the column headed ${quoted(heading)} is ignored; mend the formula of its heading`,
      );
    else reportUnknown(heading, absent, place, layout, reading);
  }
  const isPlain = above.every((row) =>
    row.cells.every((cell) => typeof cell !== 'string' || !/[\r\n"]/.test(cell)),
  );
  const width = cells.findLastIndex(textOf) + 1;
  return { line, headings, columns, ignored, width, fromLine: isPlain && line > 0 ? line : undefined };
}

/** `best` is the row most like a header. */
export function noHeader(best: GridRow | undefined, file: string, layout: Expected): never {
  const columns = layout.required.join(', ').replaceAll('|', ' or ');
  if (!best) refuse(`the file is empty; it should have the columns ${columns}`, { file });
  const headings = best.cells.map(textOf).filter(Boolean);
  const mistaken = absentHeadings(best.cells, layout).map(({ heading, place }) => ({
    ...place,
    message: `${file} has no column ${quoted(heading)}${didYouMean(heading, headings) || `; its columns are ${listed(headings.map(quoted), 20)}`}`,
  }));
  if (mistaken.length > 0) throw new InputError(mistaken);
  const absent = lacking(best.cells, layout).map(
    (column) => column.replaceAll('|', ' or ') + didYouMean(column, headings).replace('did you mean', 'is it'),
  );
  const cure = layout.mapping ? `, so name them under "columns" at ${describePlace(layout.mapping.place)}` : '';
  return refuse(`the header lacks ${absent.join(', ')}; ${layout.name} needs the columns ${columns}${cure}`, {
    file,
    line: best.line || 1,
  });
}

export async function* bodyOf(grid: Grid, header: Header): AsyncGenerator<GridRow[]> {
  for await (const batch of grid.rows(header.fromLine))
    yield batch.filter((row) => row.line > header.line && !isBlank(row));
}
