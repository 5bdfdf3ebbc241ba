import { stringify } from 'csv-stringify/sync';
import { memoized } from '../base/collections.js';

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

/** Either delimiter is quoted, since the reader's Excel may split on the other. */
const STYLES = {
  plain: { start: '', delimiter: ',', end: '\n', needsQuotes: /[",;\r\n]/ },
  br: { start: '\ufeff', delimiter: ';', end: '\r\n', needsQuotes: /[";\r\n]/ },
};

/** Only such cells go through csv-stringify, which would take a tenth of a replay's time over the others. */
const inQuotes = memoized((text: string): string => stringify([[text]], { quoted: true, eof: false }));

export function toCsv<Column extends string>(
  { columns, numeric = [], rows }: Table<Column>,
  style: CsvStyle = 'plain',
): string {
  const { start, delimiter, end, needsQuotes } = STYLES[style];
  const cell = (text: string): string => (needsQuotes.test(text) ? inQuotes(text) : text);
  const number = (text: string): string => cell(style === 'br' ? text.replace('.', ',') : text);
  const words = (text: string): string => cell(FORMULA.test(text) ? `'${text}` : text);
  const writers = columns.map((column) => {
    const write = numeric.includes(column) ? number : words;
    return (row: Table<Column>['rows'][number]): string => write(row[column] ?? '');
  });
  const lines = rows.map((row) => writers.map((write) => write(row)).join(delimiter));
  return start + [columns.map(cell).join(delimiter), ...lines, ''].join(end);
}
