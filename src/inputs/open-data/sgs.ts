import { unique } from '../../base/collections.js';
import { refuse } from '../../base/problems.js';
import type { Source } from '../files/source.js';
import { headText } from '../files/text.js';
import type { IndicatorsFormat, IndicatorSink } from '../format.js';
import type { Reading } from '../reading.js';
import type { Row } from '../table/row.js';
import { readTable } from '../table/table.js';
import { eachItem, isJson, readReply, textIn } from './reply.js';

export const SGS_SERIES = { PTAX: '1', CDI: '4389', SELIC: '1178' } as const;

/** Series that would pass for one of those. */
const LOOKALIKES: Readonly<Record<string, string>> = {
  12: 'CDI per day; download series 4389, the annual rate',
  11: 'Selic per day; download series 1178, the annual rate',
  432: "the Selic target, not the day's rate; download series 1178",
  10813: "PTAX's buying rate; download series 1, the selling rate",
  433: "the IPCA's monthly change; download the index from IBGE (SIDRA table 1737, variable 2266)",
};

function nameOf(series: string): string | undefined {
  return Object.entries(SGS_SERIES).find(([, number]) => number === series)?.[0];
}

function whyNot(series: string): string {
  return `series ${series} is ${LOOKALIKES[series] ?? 'not one that is read; download 1 (PTAX), 4389 (CDI) or 1178 (Selic)'}`;
}

/** The service's replies do not say which series they are, so the name has to: `bcdata.sgs.4389.csv` or `cdi.csv`. */
function nameInFileName({ name: file, base }: Source): string {
  const series =
    /sgs\D?(\d{1,5})(?!\d)/i.exec(base)?.[1] ??
    (/selic.?(meta|target)|meta.?selic/i.test(base) ? '432' : undefined);
  if (series) return nameOf(series) ?? refuse(whyNot(series), { file });
  const [name, another] = unique(base.toUpperCase().match(/PTAX|CDI|SELIC/g) ?? []);
  if (another) refuse(`it holds one series, but its name has ${name} and ${another}; rename it`, { file });
  return (
    name ??
    refuse(
      'the file does not say which series it holds; put ptax, cdi or selic in its name (series 1, 4389 and 1178)',
      { file },
    )
  );
}

/** The indicator in each column. An export from the central bank's site heads each with its series' number. */
function namesByColumn(source: Source, { findings }: Reading): Map<string, string> {
  const [, delimiter = ';', header = ''] = /^"?data"?([;,\t])(.*)/im.exec(headText(source)) ?? [];
  const columns = header.split(new RegExp(`${delimiter}(?="?\\d+ - )`)).flatMap((cell) => {
    const [, heading, series] = /^"?((\d+) - [^"\r;\t]*)/.exec(cell) ?? [];
    return heading && series ? [{ heading, series }] : [];
  });
  if (columns.length === 0) return new Map([['value', nameInFileName(source)]]);
  const names = new Map<string, string>();
  const others: string[] = [];
  for (const { heading, series } of columns) {
    const name = nameOf(series);
    if (name) names.set(heading, name);
    else others.push(whyNot(series));
  }
  if (names.size === 0) refuse(others.join('. Also, '), { file: source.name });
  for (const why of others) findings.warn('unknown-indicator', `${source.name}: a column is ignored, as ${why}`);
  return names;
}

/** The central bank's SGS: its service's replies as CSV or JSON, and its site's exports of one series or several. */
async function readCentralBankSeries(source: Source, reading: Reading, add: IndicatorSink): Promise<void> {
  const take = (row: Row, dateColumn: string, column: string, name: string): void => {
    // A series that comes later than its neighbours has nothing yet.
    if (row.has(column) && row.text(column) !== '-')
      add({ name, date: row.date(dateColumn), key: '', value: row.decimal(column) }, row.place);
  };
  if (isJson(headText(source, 256))) {
    const [name, reply] = [nameInFileName(source), await readReply(source)];
    const style = reply.items.some((item) => textIn(item, 'valor').includes(',')) ? 'br' : 'en';
    return eachItem(reply, ['data', 'valor'], style, reading.findings, (row) => take(row, 'data', 'valor', name));
  }
  const names = namesByColumn(source, reading);
  const numbers = [...names.keys()];
  const layout = { name: 'a central bank series', required: ['date', ...numbers], numbers, isSmall: () => true };
  await readTable(source, layout, reading, (row) => {
    if (/^(fonte|source)$/i.test(row.text('date'))) return;
    for (const [column, name] of names) take(row, 'date', column, name);
  });
}

export const SGS: IndicatorsFormat = {
  holds: 'indicators',
  matches: (start) =>
    /^"?data"?[;,\t]"?(valor"?[;,\s]*$|\d+ - )/im.test(start) ||
    // With a name beside them, these are the keys of our own layout in Portuguese.
    /^\s*\[\s*\{(?=[^}]*"data"\s*:)(?=[^}]*"valor"\s*:)(?![^}]*"(nome|name|indicador|indicator)"\s*:)/i.test(
      start,
    ),
  read: readCentralBankSeries,
};
