// How the scanner reads each column of one file, and what it is told of each row that the reader has accepted.
import { daysBetween, type IsoDate } from '../../calendar/date.js';
import { HOUR } from '../../calendar/time.js';
import { timeOfDay } from '../cells/times.js';
import { ifSound, type Row } from '../table/row.js';
import type { Table } from '../table/table.js';
import type { Instrument, Scanner } from './scanner/scanner.js';
import { type Column, FIELD, type Word } from './scanner/shape.js';

export interface PlannedColumn extends Column {
  /** What this row's cell means. Nothing if the rows that have it must always go to the reader. */
  readonly explain?: (row: Row) => Word | undefined;
}

/** A layout's columns by their names, and any others that it reads by their places. */
export interface Plan {
  readonly named: Readonly<Partial<Record<string, PlannedColumn>>>;
  readonly placed: readonly (readonly [number, PlannedColumn])[];
}

export function priceColumn(column: string, field: number): PlannedColumn {
  return { kind: 'price', field, explain: (row) => ({ value: row.units(column) }) };
}

export function countColumn(column: string, field: number): PlannedColumn {
  return { kind: 'count', field, explain: (row) => ({ value: row.count(column) }) };
}

/** The columns that all market data has. */
export function commonColumns({ header }: Table, today: IsoDate): Plan['named'] {
  const symbol: PlannedColumn = { kind: 'symbol' };
  const isSplit = !header.columns.has('ticker') && header.columns.has('contract');
  return {
    ...(isSplit ? { contract: symbol, maturity: symbol } : { ticker: symbol }),
    date: { kind: 'word', explain: (row) => ((row.optional('date', 'date') ?? today) === today ? {} : undefined) },
    time: { kind: 'time', field: FIELD.time },
  };
}

/** One column of the file, read for all these purposes. Nothing if the scanner cannot serve them together. */
function combined(uses: readonly PlannedColumn[], isTranslated: boolean): PlannedColumn | undefined {
  const [first = { kind: 'unread' }, ...others] = uses;
  if (others.length === 0 && (!isTranslated || first.kind === 'symbol')) return first;
  const fields = uses.flatMap(({ field }) => field ?? []);
  if (fields.length > 1 || !uses.every(({ explain }) => explain)) return undefined;
  // Its text no longer speaks for itself, so each value is learnt.
  const explain = (row: Row): Word | undefined =>
    uses.reduce<Word | undefined>((sum, use) => {
      const word = sum && use.explain?.(row);
      return word && { value: word.value ?? sum.value, marks: (word.marks ?? 0) | (sum.marks ?? 0) };
    }, {});
  return { kind: 'word', field: fields[0], explain };
}

/** Trailing delimiters give a row more cells than its header names, `width` in all, and those must stay empty. */
export function planColumns(table: Table, { named, placed }: Plan, width: number): PlannedColumn[] | undefined {
  const { header, sheet, source } = table;
  const columns = Array.from({ length: Math.max(width, header.width) }, (_, index) => {
    if (index >= header.width) return { kind: 'blank' } as const;
    const names = [...header.columns].filter(([, at]) => at === index).map(([name]) => name);
    const uses = [
      ...names.flatMap((name) => named[name] ?? []),
      ...placed.flatMap(([at, use]) => (at === index ? use : [])),
    ];
    const isFiltered = sheet.translation?.filtered.includes(index) === true;
    return combined(uses, isFiltered || names.some((name) => source.mapping?.values.has(name)));
  });
  return columns.every((column) => column !== undefined) ? columns : undefined;
}

/** A row that the reader has accepted, with the bytes of its cells. */
export interface Example {
  readonly row: Row;
  readonly cells: readonly string[];
}

/** Explains a row that counts. A bad cell that the reader had no need of stays unknown. */
export function explainRow(
  scanner: Scanner,
  columns: readonly PlannedColumn[],
  { row, cells }: Example,
  instrument: Instrument,
  today: IsoDate,
): void {
  scanner.learnSymbol(cells, instrument);
  columns.forEach(({ kind, explain }, i) => {
    const text = cells[i] ?? '';
    if (kind === 'time' && text !== '') ifSound(() => scanner.learnTime(text, timeOfDay(row, 'time', today)));
    const word = explain && !scanner.reads(i, text) && ifSound(() => explain(row));
    if (word) scanner.learnWord(i, text, word);
  });
}

/** Explains a row that the desk's layout passes over, by the cell at `index`. */
export function explainExclusion(
  scanner: Scanner,
  columns: readonly PlannedColumn[],
  { row, cells }: Example,
  index: number,
  today: IsoDate,
): void {
  if (columns[index]?.kind !== 'time') return scanner.learnToPassOver(cells, index);
  const { date = today, time } = row.moment('time');
  // Two days off serve as well as two years, and fit in 32 bits.
  const days = Math.max(-2, Math.min(2, daysBetween(today, date)));
  scanner.learnTime(cells[index] ?? '', time + days * 24 * HOUR, true);
}
