import { parse } from 'csv-parse/sync';
import { LIMITS } from '../../base/limits.js';
import type { IsoDate } from '../../calendar/date.js';
import type { Time } from '../../calendar/time.js';
import { timeOfDay } from '../cells/times.js';
import { decodeLines, utf16Of } from '../files/encoding.js';
import type { Source } from '../files/source.js';
import type { Reading } from '../reading.js';
import { csvOptions } from '../table/csv.js';
import { ifSound, type Row } from '../table/row.js';
import { closeTable, type Layout, openTable, type Table, visitRow, visitRows } from '../table/table.js';
import { type Body, type RowReader, scanRows } from './scan.js';
import { type Column, FIELD, UNREAD } from './sieve/shape.js';
import { Sieve, type Word } from './sieve/sieve.js';

export interface PlainColumn extends Column {
  /** For a word: what this row's cell means. Nothing if rows with that word must always be visited. */
  readonly wordOf?: (row: Row) => Word | undefined;
}

/** A layout of market data. `visit` is its rules; the rest only spares the rows that `visit` would plainly accept. */
export interface MarketLayout extends Pick<RowReader, 'take'> {
  readonly layout: Layout;
  readonly date: IsoDate;
  readonly visit: (row: Row) => void;
  /** Besides ticker, date, time, price and quantity. */
  readonly columns: Readonly<Record<string, PlainColumn>>;
  readonly isBooks?: boolean;
  /** Teaches the sieve the symbol of a row that `visit` has accepted. */
  readonly teach: (row: Row, text: string, sieve: Sieve) => void;
  /** Told the earliest and the latest time among the rows dropped. */
  readonly dropped: (time: Time) => void;
}

function columnsOf({ date, columns }: MarketLayout): Readonly<Record<string, PlainColumn | undefined>> {
  const today = (row: Row): Word | undefined =>
    (row.optional('date', 'date') ?? date) === date ? { meaning: 0 } : undefined;
  return {
    ticker: { kind: 'word', field: FIELD.symbol },
    date: { kind: 'word', field: FIELD.unread, wordOf: today },
    time: { kind: 'clock', field: FIELD.time },
    price: { kind: 'price', field: FIELD.price },
    quantity: { kind: 'count', field: FIELD.quantity },
    ...columns,
  };
}

/** Whether csv-parse would take this line for one whole row, whatever comes after it. */
function isOneRow(line: string, delimiter: string): boolean {
  if (line.includes('\r')) return false;
  const cell = `(?:"(?:[^"]|"")*"|[^"${delimiter}]*)`;
  return !line.includes('"') || new RegExp(`^${cell}(?:[${delimiter}]${cell})*$`).test(line);
}

/** Nothing for a file that is not in a plain form. */
function bodyOf({ source: { head }, grid: { delimiter }, header }: Table): Body | undefined {
  if (delimiter === undefined || utf16Of(head) || !header.columns.has('ticker')) return undefined;
  const lines = head.toString('latin1', 0, LIMITS.lineBytes).split('\n', header.line + 1);
  const [first] = lines.splice(header.line);
  const isPlain = lines.every((line) => isOneRow(line.replace(/^\xef\xbb\xbf|\r$/g, ''), delimiter));
  // A file that quotes every row is read faster as a whole than a row at a time.
  if (first === undefined || first.includes('"') || !isPlain) return undefined;
  return { headerLines: header.line, headerBytes: lines.reduce((total, line) => total + line.length + 1, 0) };
}

/** Trailing delimiters give a file more columns than its header names, and those must stay empty. */
function planOf({ source, grid, header }: Table, { headerLines }: Body, market: MarketLayout): PlainColumn[] {
  const first =
    source.head.toString('latin1', 0, LIMITS.lineBytes).split('\n', headerLines + 1)[headerLines] ?? '';
  const [known, names] = [columnsOf(market), new Map([...header.columns].map(([name, i]) => [i, name]))];
  const spare: PlainColumn = { kind: 'word', field: FIELD.unread, wordOf: () => ({ meaning: 0 }) };
  const width = Math.max(header.width, first.split(grid.delimiter ?? '').length);
  return Array.from({ length: width }, (_, i) =>
    i < header.width ? (known[names.get(i) ?? ''] ?? UNREAD) : spare,
  );
}

/** It stops at a bad cell that `visit` had no need of. */
function teach(
  sieve: Sieve,
  plan: readonly PlainColumn[],
  cells: readonly string[],
  row: Row,
  market: MarketLayout,
): void {
  ifSound(() =>
    plan.forEach(({ kind, field, wordOf }, i) => {
      const [text = '', word] = [cells[i], wordOf?.(row)];
      if (word) sieve.teachWord(i, text, word);
      if (field === FIELD.symbol) market.teach(row, text, sieve);
      if (kind === 'clock') sieve.teachTime(text, timeOfDay(row, 'time', market.date));
    }),
  );
}

/** Reads trades or books with the sieve where it can, and with csv-parse where it cannot. Gives the number of rows. */
export async function scanTable(source: Source, market: MarketLayout, reading: Reading): Promise<number> {
  const table = await openTable(source, market.layout, reading);
  if (!table) return 0;
  const [body, { delimiter = '' }] = [bodyOf(table), table.grid];
  const columns = body ? planOf(table, body, market) : [];
  const marks =
    table.sheet.style === 'br' ? { decimalMark: ',', groupMark: '.' } : { decimalMark: '.', groupMark: ',' };
  const sieve =
    body && Sieve.open({ columns, delimiter, ...marks, takeHeld: market.isBooks ? market.take : undefined });
  if (!body || !sieve || source.mapping) {
    const count = await visitRows(table, market.visit);
    closeTable(table, count);
    return count;
  }

  let [blanks, restFrom] = [0, 0];
  const judge = (bytes: Buffer, line: number): boolean => {
    const text = decodeLines(bytes);
    if (bytes.length >= LIMITS.lineBytes || !isOneRow(text, delimiter)) restFrom = line;
    if (restFrom > 0) return false;
    const isQuoted = text.includes('"');
    const cells = isQuoted
      ? (parse(text, { ...csvOptions(delimiter), bom: false })[0] ?? [])
      : text.split(delimiter);
    const visit = (row: Row): void => {
      market.visit(row);
      if (!isQuoted && cells.length === columns.length) teach(sieve, columns, cells, row, market);
    };
    if (!visitRow(table, { line, cells }, visit)) blanks++;
    return true;
  };
  const last = await scanRows(source, body, sieve, { take: market.take, judge }, reading);
  sieve.takeOpenings();
  sieve.dropped.forEach(market.dropped);
  const rest = restFrom > 0 ? (await visitRows(table, market.visit, restFrom)) - 1 : 0;
  closeTable(table, last - body.headerLines - blanks + rest);
  return last - body.headerLines - blanks + rest;
}
