import { CsvError, type Options, parse } from 'csv-parse';
import { LIMITS } from '../../base/limits.js';
import { refuse } from '../../base/problems.js';
import type { Source } from '../files/source.js';
import { headText, lineTooLong, utf8Chunks } from '../files/text.js';
import type { Grid, GridRow } from './grid.js';
import { hasLineBreak, LINE_BREAK } from './quotes.js';

const DELIMITERS = [',', ';', '\t', '|'];
const BATCH_BYTES = 16_384;
export const MOST_TITLE_ROWS = 30;

/** Scores a line as a header. For a file without one, it is instead the number of cells in a row. */
type Likeness = ((cells: string[]) => number) | { readonly width: number };

/** The delimiter under which some early line looks most like the header. */
function delimiterOf(source: Source, likeness: Likeness): string {
  const early = headText(source, 16_384).split(LINE_BREAK, MOST_TITLE_ROWS * 4);
  const hasHeader = typeof likeness === 'function';
  const lines = hasHeader ? early.filter((line) => !/^"?\d|\d:\d/.test(line)) : early;
  const score = (line: string, delimiter: string): number =>
    hasHeader
      ? likeness(line.replaceAll('"', '').split(delimiter))
      : Number(line.replace(/"[^"]*"/g, '').split(delimiter).length === likeness.width);
  const scores = DELIMITERS.map((delimiter) =>
    Math.max(
      0,
      ...lines.map((line) => (delimiter === ',' || line.includes(delimiter) ? score(line, delimiter) : 0)),
    ),
  );
  return DELIMITERS[scores.indexOf(Math.max(...scores))] ?? ',';
}

export function csvOptions(delimiter: string): Options {
  return {
    delimiter,
    bom: true,
    record_delimiter: ['\r\n', '\n', '\r'],
    relax_column_count: true,
    relax_quotes: true,
    max_record_size: LIMITS.lineBytes,
  };
}

async function* records(source: Source, delimiter: string, fromLine: number): AsyncGenerator<GridRow[]> {
  // csv-parse makes an error object for each row that is not as wide as its first, so a title would slow every row.
  const parser = parse({ ...csvOptions(delimiter), from_line: fromLine });
  let batch: GridRow[] = [];
  let line = fromLine;
  parser.on('data', (cells: string[]) => {
    batch.push({ line, cells });
    line++;
    for (const cell of cells) if (hasLineBreak(cell)) line += cell.split(LINE_BREAK).length - 1;
  });
  const ended = new Promise<unknown>((resolve) => parser.on('end', resolve).on('error', resolve));
  const check = (error: unknown): void => {
    if (!(error instanceof CsvError)) return;
    if (error.code === 'CSV_MAX_RECORD_SIZE') lineTooLong(source.name, line);
    refuse('a quote opened here is never closed; close it, or check that the file is whole', {
      file: source.name,
      line,
    });
  };
  let size = 64;
  let sinceRow = 0;
  for await (const bytes of utf8Chunks(source)) {
    // Small batches die young, and let a look at the first rows stop early.
    for (let from = 0; from < bytes.length; from += size) {
      size = Math.min(size * 2, BATCH_BYTES);
      check(await new Promise((resolve) => parser.write(bytes.subarray(from, from + size), resolve)));
      // csv-parse limits the text of a row, but not its delimiters.
      sinceRow = batch.length > 0 || parser.info.lines < fromLine ? 0 : sinceRow + size;
      if (sinceRow > 4 * LIMITS.lineBytes) lineTooLong(source.name, line);
      yield batch;
      batch = [];
    }
  }
  parser.end();
  check(await ended);
  yield batch;
}

export function csvGrid(source: Source, likeness: Likeness): Grid {
  const delimiter = delimiterOf(source, likeness);
  // Excel writes semicolons where the comma is the decimal mark.
  return {
    delimiter,
    rows: (fromLine = 1) => records(source, delimiter, fromLine),
    leaning: delimiter === ',' ? 'en' : delimiter === ';' ? 'br' : undefined,
  };
}
