import type { Decimal } from '../../base/decimal.js';
import type { Source } from '../files/source.js';
import { headText } from '../files/text.js';
import type { Row } from '../table/row.js';
import type { Layout } from '../table/table.js';

/** How R, pandas and Polars write nothing. */
const ABSENT = /^(NA|NaN|<NA>|null|None)$/i;

export function holds(row: Row, column: string): boolean {
  return row.has(column) && !ABSENT.test(row.freeText(column));
}

export function numberIn(row: Row, column: string): Decimal | undefined {
  return holds(row, column) ? row.decimal(column) : undefined;
}

/** Whether the first line has all these headings. `a|b` means either. */
export function hasHeadings(start: string, headings: readonly string[]): boolean {
  const header = (start.split('\n', 1)[0] ?? '').split(/\W+/);
  return headings.every((heading) => heading.split('|').some((each) => header.includes(each)));
}

/** A program writes no thousands separator, so a comma inside a number is its decimal mark (R's `write.csv2`). */
export function frameLayout(source: Source, columns: Pick<Layout, 'name' | 'required' | 'optional'>): Layout {
  const style = /[;\t"]-?[\d.]+,\d+[;\t"\r\n]/.test(headText(source)) ? 'br' : 'en';
  return { ...columns, style, isRectangular: true };
}
