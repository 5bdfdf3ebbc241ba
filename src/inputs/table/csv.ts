import { CsvError, parse } from 'csv-parse';
import { LIMITS } from '../../limits.js';
import { refuse } from '../../problems.js';
import type { Source } from '../files/source.js';
import { headText, lineTooLong, textChunks } from '../files/text.js';
import type { Grid, GridRow } from './grid.js';

const DELIMITERS = [',', ';', '\t', '|'];
export const MOST_TITLE_ROWS = 30;

/** The delimiter under which some early line looks most like the header. */
function delimiterOf(source: Source, score: (cells: string[]) => number): string {
  const lines = headText(source).split(/\r\n?|\n/, MOST_TITLE_ROWS * 4);
  const best = (delimiter: string): number =>
    Math.max(...lines.map((line) => score(line.replaceAll('"', '').split(delimiter))));
  return DELIMITERS.toSorted((a, b) => best(b) - best(a))[0] ?? ',';
}

async function* records(source: Source, delimiter: string): AsyncGenerator<GridRow[]> {
  const parser = parse({
    delimiter,
    record_delimiter: ['\r\n', '\n', '\r'],
    relax_column_count: true,
    relax_quotes: true,
    max_record_size: LIMITS.lineBytes,
  });
  let batch: GridRow[] = [];
  let line = 1;
  parser.on('data', (cells: string[]) => {
    batch.push({ line, cells });
    line++;
    for (const cell of cells) if (cell.includes('\n')) line += cell.split('\n').length - 1;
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
  for await (const text of textChunks(source)) {
    check(await new Promise((resolve) => parser.write(text, resolve)));
    yield batch;
    batch = [];
  }
  parser.end();
  check(await ended);
  yield batch;
}

export function csvGrid(source: Source, headerScore: (cells: string[]) => number): Grid {
  const delimiter = delimiterOf(source, headerScore);
  // Excel writes semicolons where the comma is the decimal mark.
  return {
    rows: () => records(source, delimiter),
    leaning: delimiter === ',' ? 'en' : delimiter === ';' ? 'br' : undefined,
  };
}
