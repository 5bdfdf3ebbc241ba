import { CsvError, Parser } from 'csv-parse';
import { LIMITS } from '../../base/limits.js';
import { refuse } from '../../base/problems.js';
import type { Source } from '../files/source.js';
import { headText, lineTooLong, utf8Chunks } from '../files/text.js';
import type { Grid, GridRow } from './grid.js';
import { hasLineBreak, LINE_BREAK } from './quotes.js';

const DELIMITERS = [',', ';', '\t', '|'];
const BATCH_BYTES = 16_384;
/** A file under this size is parsed once, though its header, its number style and its rows are each looked for. */
const SMALL_BYTES = 65_536;
export const MOST_TITLE_ROWS = 30;

/** Scores a line as a header. For a file without one, it is instead the number of cells in a row. */
type Likeness = ((cells: string[]) => number) | { readonly width: number };

/** The delimiter under which some early line looks most like the header. */
function delimiterOf(source: Source, likeness: Likeness): string {
  const head = headText(source, 16_384);
  if (!/[;\t|]/.test(head)) return ',';
  const early = head.split(LINE_BREAK, MOST_TITLE_ROWS * 4);
  const hasHeader = typeof likeness === 'function';
  // Only the central bank starts a heading with a number, as in `4389 - CDI`.
  const lines = hasHeader ? early.filter((line) => !/^"?\d(?!\d* - )|\d:\d/.test(line)) : early;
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

/** Collects its rows, each with the line on which it starts, instead of streaming them. */
class RowParser extends Parser {
  private rows: GridRow[] = [];

  constructor(
    delimiter: string,
    /** Of the next row. */
    public line: number,
  ) {
    super({
      delimiter,
      bom: true,
      record_delimiter: ['\r\n', '\n', '\r'],
      relax_column_count: true,
      relax_quotes: true,
      max_record_size: LIMITS.lineBytes,
      from_line: line,
    });
  }

  override push(cells: string[] | null): boolean {
    if (cells === null) return super.push(null);
    // csv-parse builds an error, at fifty times the cost of a row, for each that is not as wide as its first.
    // So every row is made its first.
    (this.info as { records: number }).records = 0;
    if (cells.length > 1 || cells[0] !== '') this.rows.push({ line: this.line, cells });
    this.line++;
    for (const cell of cells) if (hasLineBreak(cell)) this.line += cell.split(LINE_BREAK).length - 1;
    return true;
  }

  takeRows(): GridRow[] {
    const { rows } = this;
    this.rows = [];
    return rows;
  }
}

async function* records(source: Source, delimiter: string, fromLine: number): AsyncGenerator<GridRow[]> {
  const parser = new RowParser(delimiter, fromLine).resume();
  const ended = new Promise<unknown>((resolve) => parser.on('end', resolve).on('error', resolve));
  const check = (error: unknown): void => {
    if (!(error instanceof CsvError)) return;
    if (error.code === 'CSV_MAX_RECORD_SIZE') lineTooLong(source.name, parser.line);
    refuse('a quote opened here is never closed; close it, or check that the file is whole', {
      file: source.name,
      line: parser.line,
    });
  };
  let size = source.head.length < SMALL_BYTES ? BATCH_BYTES : 64;
  let sinceRow = 0;
  for await (const bytes of utf8Chunks(source)) {
    // Small batches die young, and let a look at the first rows stop early.
    for (let from = 0; from < bytes.length; from += size) {
      size = Math.min(size * 2, BATCH_BYTES);
      const { line } = parser;
      const error = await new Promise((resolve) => parser.write(bytes.subarray(from, from + size), resolve));
      yield parser.takeRows();
      check(error);
      // csv-parse limits the text of a row, but not its delimiters.
      sinceRow = parser.line > line || parser.info.lines < fromLine ? 0 : sinceRow + size;
      if (sinceRow > 4 * LIMITS.lineBytes) lineTooLong(source.name, parser.line);
    }
  }
  parser.end();
  check(await ended);
  yield parser.takeRows();
}

/** The batches of a whole file, which can be gone through again. One that was refused is refused at the same place. */
function remembered(batches: AsyncIterable<GridRow[]>): () => AsyncGenerator<GridRow[]> {
  const parsed: GridRow[][] = [];
  let ending: Promise<void> | undefined;
  const parseAll = async (): Promise<void> => {
    for await (const batch of batches) parsed.push(batch);
  };
  return async function* () {
    await Promise.allSettled([(ending ??= parseAll())]);
    yield* parsed;
    await ending;
  };
}

export function csvGrid(source: Source, likeness: Likeness): Grid {
  const delimiter = delimiterOf(source, likeness);
  const rows = (fromLine = 1): AsyncGenerator<GridRow[]> => records(source, delimiter, fromLine);
  // Excel writes semicolons where the comma is the decimal mark.
  return {
    delimiter,
    rows: source.head.length < SMALL_BYTES ? remembered(rows()) : rows,
    leaning: delimiter === ',' ? 'en' : delimiter === ';' ? 'br' : undefined,
  };
}
