import { stringify } from 'csv-stringify/sync';

/** `br` is what Brazilian Excel opens by double click: semicolons, decimal commas and a byte-order mark. */
export type CsvStyle = 'plain' | 'br';

export interface Table<Column extends string = string> {
  readonly columns: readonly Column[];
  /** The columns that hold numbers. Any other may hold a user's text. */
  readonly numeric?: readonly Column[];
  readonly rows: readonly Readonly<Partial<Record<Column, string>>>[];
}

/** A spreadsheet would run text that starts with one of these, unless an apostrophe comes first. */
const FORMULA = /^\s*[=+\-@]|^[\t\r]/;

export function toCsv<Column extends string>(
  { columns, numeric = [], rows }: Table<Column>,
  style: CsvStyle = 'plain',
): string {
  const isBr = style === 'br';
  const writers = columns.map((column) =>
    numeric.includes(column)
      ? (text: string) => (isBr ? text.replace('.', ',') : text)
      : (text: string) => (FORMULA.test(text) ? `'${text}` : text),
  );
  const records = rows.map((row) => columns.map((column, i) => writers[i]?.(row[column] ?? '')));
  // Either delimiter is quoted, since the reader's Excel may split on the other.
  return stringify([[...columns], ...records], {
    delimiter: isBr ? ';' : ',',
    record_delimiter: isBr ? '\r\n' : '\n',
    bom: isBr,
    quoted_match: /[;\r\n]/,
  });
}
