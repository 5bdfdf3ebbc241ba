// The central bank's time series (SGS). Its service replies with one series, in CSV or in JSON:
//
//   "data";"valor"                 [{ "data": "03/02/2025", "valor": "13.15" }]
//   "03/02/2025";"13,15"
//
// Its site exports one series or several, and heads each with its number:
//
//   Data;4389 - Taxa de juros - CDI anualizada base 252 - % a.a.
//   03/02/2025;13,15
import { refuse } from '../../base/problems.js';
import type { Source } from '../files/source.js';
import { headText } from '../files/text.js';
import type { IndicatorsFormat, IndicatorSink } from '../format.js';
import type { Reading } from '../reading.js';
import { columnOf } from '../table/columns.js';
import { readDownload } from '../table/download.js';
import { type Headers, headerWith, tableTop } from '../table/headings.js';
import type { Row } from '../table/row.js';
import { eachItem, isJson, readReply, textIn } from './reply.js';
import { checkSeries, type Figure, nameOfSeries, type SeriesName, seriesNamedBy, whyNot } from './sgs-series.js';

const DATE = 'data';
const VALUE = 'valor';
const NUMBERED = /^(\d+) - /;

/** Beside a date and a value, these make a table one of our own layouts in Portuguese, or one of many series. */
const OTHER_COLUMNS = ['name', 'key', 'index', 'time', 'ticker', 'contract'];

/** The series in each column that is headed by its number. */
function numberedColumns(source: Source, { findings }: Reading): Map<string, SeriesName> {
  const names = new Map<string, SeriesName>();
  const others: string[] = [];
  for (const heading of tableTop(source, DATE)?.headings ?? []) {
    const series = NUMBERED.exec(heading)?.[1];
    const name = series && nameOfSeries(series);
    if (name) names.set(heading, name);
    else if (series) others.push(whyNot(series));
  }
  if (names.size === 0 && others.length > 0) refuse(others.join('. Also, '), { file: source.name });
  for (const why of others) findings.warn('unknown-indicator', `${source.name}: a column is ignored, as ${why}`);
  return names;
}

/** Nothing for a series that comes later than its neighbours, and has no figure yet. */
function figureIn(row: Row, column: string): Figure[] {
  return row.has(column) ? [{ date: row.date(DATE), value: row.decimal(column), place: row.place }] : [];
}

function eachTableRow(
  source: Source,
  numbers: string[],
  reading: Reading,
  visit: (row: Row) => void,
): Promise<void> {
  const layout = { name: 'a central bank series', required: [DATE, ...numbers], numbers, isSmall: () => true };
  return readDownload(source, layout, reading, (row) => {
    // The site's export ends in a row that names the source of each series.
    if (!/^(fonte|source)\b/i.test(row.text(DATE))) visit(row);
  });
}

async function eachJsonRow(source: Source, { findings }: Reading, visit: (row: Row) => void): Promise<void> {
  const reply = await readReply(source);
  const style = reply.items.some((item) => textIn(item, VALUE).includes(',')) ? 'br' : 'en';
  eachItem(reply, [DATE, VALUE], style, findings, visit);
}

async function readSeries(source: Source, reading: Reading, add: IndicatorSink): Promise<void> {
  const addAll = (name: SeriesName, figures: readonly Figure[]): void => {
    for (const { date, value, place } of figures) add({ name, date, key: '', value }, place);
  };
  const isReplyInJson = isJson(headText(source, 256));
  const numbered = isReplyInJson ? new Map<string, SeriesName>() : numberedColumns(source, reading);
  if (numbered.size > 0)
    return eachTableRow(source, [...numbered.keys()], reading, (row) => {
      for (const [column, name] of numbered) addAll(name, figureIn(row, column));
    });

  const name = seriesNamedBy(source);
  const figures: Figure[] = [];
  const keep = (row: Row): void => void figures.push(...figureIn(row, VALUE));
  await (isReplyInJson ? eachJsonRow(source, reading, keep) : eachTableRow(source, [VALUE], reading, keep));
  checkSeries(name, figures, source.name, reading);
  addAll(name, figures);
}

function isReplyTable(headers: Headers): boolean {
  return headerWith(headers, [DATE, VALUE])?.every((heading) => !columnOf(heading, OTHER_COLUMNS)) ?? false;
}

function isSiteExport(head: string, headers: Headers): boolean {
  const hasNumbered = headerWith(headers, [DATE])?.some((heading) => /^\d+[a-z]/.test(heading)) ?? false;
  return hasNumbered && /(^|[;,\t|])[" ]*\d+ - /m.test(head);
}

export const SGS: IndicatorsFormat = {
  holds: 'indicators',
  hasCommonHeadings: true,
  matches: (start, head, headers) =>
    isReplyTable(headers) ||
    isSiteExport(head, headers) ||
    /^\s*\[\s*\{(?=[^}]*"data"\s*:)(?=[^}]*"valor"\s*:)(?![^}]*"(nome|name|indicador|indicator|indice|index)"\s*:)/i.test(
      start,
    ),
  read: readSeries,
};
