import { LIMITS } from '../../base/limits.js';
import type { IsoDate } from '../../calendar/date.js';
import type { Time } from '../../calendar/time.js';
import { decodeLines } from '../files/encoding.js';
import type { NumberStyle } from '../reading.js';
import { Row } from '../table/row.js';
import { endsInsideQuotes, type SplitCell, splitLine, unescaped } from '../table/split.js';
import { closeTable, type Table, visitRow, visitRows } from '../table/table.js';
import { explainExclusion, explainRow, type Plan, planColumns, type PlannedColumn } from './plan.js';
import { type AfterLine, type Body, headBytes, type RowReader, scanRows } from './scan.js';
import { type Instrument, Scanner } from './scanner/scanner.js';
import type { NumberMarks, Shape } from './scanner/shape.js';

/** A reader of market data. `visit` is its rules; the rest only spares it the rows that it would plainly accept. */
export interface MarketReader extends Pick<RowReader, 'take'>, Pick<Shape, 'takeHeld'> {
  readonly date: IsoDate;
  readonly plan: Plan;
  readonly visit: (row: Row) => void;
  /** What the scanner should know of the ticker of a row that `visit` has accepted. */
  readonly instrumentIn: (row: Row) => Instrument;
  /** Told the earliest and the latest time among the rows dropped. */
  readonly dropped: (time: Time) => void;
}

const NUMBER_MARKS: Readonly<Record<NumberStyle, NumberMarks>> = {
  br: { decimal: ',', group: '.' },
  en: { decimal: '.', group: ',' },
};

const BYTE_ORDER_MARK = '\xef\xbb\xbf';

/** Where the rows start, and how many cells the first has. Nothing if the lines above them cannot simply be counted. */
function locateBody({ source, header }: Table, delimiter: string): (Body & { width: number }) | undefined {
  const head = headBytes(source);
  const start = head.startsWith(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK.length : 0;
  const lines = head.slice(start).split('\n', header.line + 1);
  const [first] = lines.splice(header.line);
  const cellsIn = (line: string): SplitCell[] | undefined =>
    /\r./s.test(line) ? undefined : splitLine(line.replace(/\r$/, ''), delimiter);
  if (first === undefined || !lines.every(cellsIn)) return undefined;
  const headerBytes = lines.reduce((total, line) => total + line.length + 1, start);
  return { headerLines: header.line, headerBytes, width: cellsIn(first)?.length ?? 0 };
}

/** Reads the lines that the scanner is unsure of, and explains them to it. */
class UnsureLines {
  /** How many of them were rows that count. The first such row of a file is always among them. */
  count = 0;
  /** The line from which only csv-parse can tell where the rows are. */
  restFrom?: number;
  /** The first lines of a row that has a line break between quotes. */
  private unfinished?: { readonly text: string; readonly line: number };

  constructor(
    private readonly table: Table,
    private readonly reader: MarketReader,
    private readonly scanner: Scanner,
    private readonly columns: readonly PlannedColumn[],
    private readonly delimiter: string,
  ) {}

  readonly readLine = (bytes: Buffer, lastLine: number): AfterLine => {
    const { delimiter, unfinished } = this;
    const line = unfinished?.line ?? lastLine;
    const decoded = decodeLines(bytes);
    const text = unfinished ? `${unfinished.text}\n${decoded}` : decoded;
    this.restFrom = line;
    // csv-parse takes a carriage return on its own for the end of a line.
    if (Buffer.byteLength(text) >= LIMITS.lineBytes || /\r./s.test(decoded)) return 'stop';
    const cells = splitLine(text.replace(/\r$/, ''), delimiter);
    this.unfinished = !cells && endsInsideQuotes(text, delimiter) ? { text, line } : undefined;
    if (!cells) return this.unfinished ? 'more' : 'stop';
    this.restFrom = undefined;
    this.visit(cells, line, unfinished ? undefined : this.bytesOfCells(bytes, cells, decoded));
    return 'next';
  };

  /** Nothing where the scanner would not split the row as the reader did, or a cell on its own would be decoded otherwise. */
  private bytesOfCells(bytes: Buffer, cells: readonly SplitCell[], decoded: string): string[] | undefined {
    if (cells.length !== this.columns.length) return undefined;
    if (cells.some(({ text, isQuoted }) => !isQuoted && text.includes('"'))) return undefined;
    const latin1 = bytes.toString('latin1');
    if (latin1 === decoded && !/[\x80-\xff]/.test(latin1)) return cells.map(({ text }) => text);
    const raw = splitLine(latin1.replace(/\r$/, ''), this.delimiter)?.map(({ text }) => text);
    return raw?.every((text, i) => decodeLines(Buffer.from(text, 'latin1')) === cells[i]?.text) ? raw : undefined;
  }

  private visit(split: readonly SplitCell[], line: number, cells: readonly string[] | undefined): void {
    const { table, reader, scanner, columns } = this;
    const visit = (row: Row): void => {
      reader.visit(row);
      if (!table.sheet.isStyleOpen) scanner.learnNumberMarks(NUMBER_MARKS[table.sheet.style]);
      if (cells) explainRow(scanner, columns, { row, cells }, reader.instrumentIn(row), reader.date);
    };
    const gridRow = { line, cells: split.map(unescaped) };
    if (visitRow(table, gridRow, visit)) return void this.count++;
    const row = new Row(table.sheet, gridRow);
    const { excludedBy } = row;
    if (cells && excludedBy !== undefined)
      explainExclusion(scanner, columns, { row, cells }, excludedBy, reader.date);
  }
}

async function scanOrVisit(table: Table, reader: MarketReader): Promise<number> {
  const { source, grid, reading } = table;
  const { delimiter } = grid;
  const body = delimiter === undefined ? undefined : locateBody(table, delimiter);
  const columns = body && planColumns(table, reader.plan, body.width);
  if (delimiter === undefined || !body || !columns) return visitRows(table, reader.visit);
  const { take, takeHeld } = reader;
  const scanner = Scanner.open({ columns, delimiter, takeHeld, timeFormat: source.mapping?.timeFormat });
  if (!scanner) return visitRows(table, reader.visit);

  const unsure = new UnsureLines(table, reader, scanner, columns, delimiter);
  await scanRows(source, body, scanner, { take, readLine: unsure.readLine }, reading);
  scanner.takeOpenings();
  scanner.dropped.forEach(reader.dropped);
  return (
    unsure.count + (unsure.restFrom === undefined ? 0 : await visitRows(table, reader.visit, unsure.restFrom))
  );
}

/** Reads trades or books with the scanner where it can, and with csv-parse where it cannot. */
export async function scanTable(table: Table, reader: MarketReader): Promise<void> {
  closeTable(table, await scanOrVisit(table, reader));
}
