import { type Cell, type Grid, type GridRow, textOf } from './grid.js';
import type { Layout } from './layout.js';

export const LINE_BREAK = /\r\n?|\n/;

/** A ticker, number, date or time. Prose has spaces. */
const isFigure = (field: string): boolean => /\d/.test(field) && /^"?[\w:./,%+-]+"?$/.test(field);

export function hasLineBreak(cell: Cell): boolean {
  return typeof cell === 'string' && (cell.includes('\n') || cell.includes('\r'));
}

/**
 * A quote left open takes in the rows below it, as far as the next quote. A value may span lines on purpose, so it is
 * told from one by its lines: the first and a later one would each be a row on their own.
 */
export function openQuoteIn(
  { line, cells }: GridRow,
  { delimiter }: Grid,
  { width, columns }: { readonly width: number; readonly columns: ReadonlyMap<string, number> },
  { required }: Layout,
): string | undefined {
  if (delimiter === undefined || !cells.some(hasLineBreak)) return undefined;
  const needed = required.flatMap((column) => column.split('|')).map((column) => (columns.get(column) ?? 0) + 1);
  const [first = [], ...rest] = cells
    .map((cell) => (typeof cell === 'string' ? cell : ''))
    .join(delimiter)
    .split(LINE_BREAK)
    .map((text) => text.split(delimiter));
  const isWhole = (fields: readonly string[]): boolean => fields.length >= Math.max(width / 2, ...needed);
  // csv-parse keeps the opening quote of a value whose closing one is in the middle of a field.
  const isMalformed = cells.some((cell) => hasLineBreak(cell) && textOf(cell).startsWith('"'));
  const taken = rest.findIndex(
    (fields) => isWhole(fields) && fields.filter(isFigure).length >= Math.min(2, required.length),
  );
  return taken >= 0 && (isMalformed || isWhole(first))
    ? `a quote opened here is not closed, and takes in the row on line ${line + 1 + taken}; close it or remove it`
    : undefined;
}
