import { refuse } from '../../base/problems.js';
import type { Source } from '../files/source.js';
import { headText } from '../files/text.js';
import type { IndicatorsFormat, IndicatorSink } from '../format.js';
import type { Reading } from '../reading.js';
import { readTable } from '../table/table.js';

const SERIES: Readonly<Record<string, string>> = { 1: 'PTAX', 4389: 'CDI', 1178: 'SELIC' };
const DAILY_SERIES: Readonly<Record<string, string>> = {
  12: 'CDI per day; download series 4389',
  11: 'Selic per day; download series 1178',
};

/** An export does not say which series it is, so its name has to: `bcdata.sgs.4389.csv` or `cdi.csv`. */
function seriesOf(source: Source, heading: string | undefined): string {
  const place = { file: source.name };
  const number = /^(\d+) - /.exec(heading ?? '')?.[1] ?? /sgs\D?(\d+)/i.exec(source.base)?.[1];
  if (number && DAILY_SERIES[number])
    refuse(`series ${number} is ${DAILY_SERIES[number]}, the annual rate`, place);
  const name = number ? SERIES[number] : /ptax|cdi|selic/i.exec(source.base)?.[0].toUpperCase();
  return (
    name ??
    refuse(
      'the file does not say which series it holds; put ptax, cdi or selic in its name (series 1, 4389 and 1178)',
      place,
    )
  );
}

/** The central bank's SGS exports, as CSV or JSON. */
function readCentralBankSeries(source: Source, reading: Reading, add: IndicatorSink): Promise<number> {
  const heading = /^"?data"?[;,\t]"?(\d+ - [^"\r\n;\t]*)/i.exec(headText(source))?.[1];
  const [name, column] = [seriesOf(source, heading), heading ?? 'value'];
  const layout = {
    name: 'a central bank series',
    required: ['date', column],
    numbers: [column],
    isSmall: () => true,
  };
  return readTable(source, layout, reading, (row) => {
    if (/^(fonte|source)$/i.test(row.text('date'))) return;
    add({ name, date: row.date('date'), key: '', value: row.decimal(column) }, row.place);
  });
}

export const SGS: IndicatorsFormat = {
  holds: 'indicators',
  matches: (start) => /^("?data"?[;,\t]"?(valor"?[;,\s]*$|\d+ - )|\s*\[\s*\{\s*"(data|valor)"\s*:)/im.test(start),
  read: readCentralBankSeries,
};
