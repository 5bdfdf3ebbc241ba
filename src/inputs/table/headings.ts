// Tells a download by its headings, whatever delimiter and quotes it was last saved with.
import { CsvError, parse } from 'csv-parse/sync';
import type { Source } from '../files/source.js';
import { headText } from '../files/text.js';
import { folded } from './columns.js';
import { LINE_BREAK } from './quotes.js';

/** The folded cells of each early line that may be a header. */
export type Headers = readonly (readonly string[])[];

const DELIMITERS = [';', '\t', ',', '|', '@'];
const TOP_BYTES = 16_384;
const TOP_LINES = 120;
/** A cell that is a number or a date. No header has one. */
const FIGURE = /(^|[;\t,|@])"?-?\d[\d./:-]*"?([;\t,|@]|$)/;

/** The first lines of a text, or the first rows of each sheet of a workbook. */
export function topLines(source: Source): string[] {
  return source.isWorkbook
    ? headText(source).split('\n')
    : headText(source, TOP_BYTES).split(LINE_BREAK, TOP_LINES);
}

export function headersOf(source: Source): Headers {
  return topLines(source)
    .filter((line) => !FIGURE.test(line))
    .map((line) => line.split(/[;\t,|@]/).map(folded));
}

/** The first of the headers that has all these headings. `a|b` means either. */
export function headerWith(headers: Headers, headings: readonly string[]): readonly string[] | undefined {
  const wanted = headings.map((heading) => heading.split('|').map(folded));
  return headers.find((header) => wanted.every((choices) => choices.some((choice) => header.includes(choice))));
}

export function hasHeadings(headers: Headers, headings: readonly string[]): boolean {
  return headerWith(headers, headings) !== undefined;
}

/** The cells of one line of CSV. A line that is cut inside a quote has none. */
export function cellsOf(line: string, delimiter: string): string[] {
  if (!line.includes('"')) return line.split(delimiter).map((cell) => cell.trim());
  try {
    return (parse(line, { delimiter, relax_quotes: true })[0] ?? []).map((cell) => cell.trim());
  } catch (error) {
    if (error instanceof CsvError) return [];
    throw error;
  }
}

export interface TableTop {
  /** As they are written. */
  readonly headings: readonly string[];
  /** The position of the heading that was asked for. */
  readonly column: number;
  readonly firstRow: readonly string[];
}

/** The header that has this heading, and the row below it. */
export function tableTop(source: Source, heading: string): TableTop | undefined {
  const lines = topLines(source).filter((line) => /\w/.test(line));
  const wanted = folded(heading);
  for (const [index, line] of lines.entries()) {
    for (const delimiter of DELIMITERS.filter((each) => line.includes(each))) {
      const headings = cellsOf(line, delimiter);
      const column = headings.map(folded).indexOf(wanted);
      if (column >= 0) return { headings, column, firstRow: cellsOf(lines[index + 1] ?? '', delimiter) };
    }
  }
  return undefined;
}
