// ANBIMA's rates of government bonds (msyymmdd.txt): a title, then `@` between fields and decimal commas. Some of its
// 15 columns:
//
//   Titulo@Data Referencia@Data Vencimento@Tx. Compra@Tx. Venda@Tx. Indicativas
//   NTN-B@20250203@20260815@7,83@7,79@7,8123
import { monthOf } from '../../calendar/date.js';
import { tickerOf } from '../../instruments/ticker.js';
import { type Source, sourceOfContent } from '../files/source.js';
import { headText, wholeText } from '../files/text.js';
import type { IndicatorsFormat, IndicatorSink } from '../format.js';
import type { Reading } from '../reading.js';
import { type DownloadLayout, isSentence, readDownload } from '../table/download.js';
import { hasHeadings } from '../table/headings.js';

const BOND = 'Titulo';
const DATE = 'Data Referencia';
const MATURITY = 'Data Vencimento';
const RATE = 'Tx. Indicativas';

const LAYOUT: DownloadLayout = {
  name: "ANBIMA's bond rates",
  required: [BOND, DATE, MATURITY, RATE],
  numbers: [RATE],
  isSmall: () => true,
  isRemark: isSentence,
};

/** The table reader does not know `@` as a delimiter. */
async function withSemicolons(source: Source): Promise<Source> {
  if (source.isWorkbook || !/@\W*Data Refer/i.test(headText(source))) return source;
  return sourceOfContent(source.name, (await wholeText(source)).replaceAll('@', ';'));
}

/** A bond matures on the 15th even when its DAP expires later, so the two are matched by month. */
async function readBondRates(source: Source, reading: Reading, add: IndicatorSink): Promise<void> {
  await readDownload(await withSemicolons(source), LAYOUT, reading, (row) => {
    // The NTN-C pays a real rate too.
    if (row.code(BOND) !== 'NTN-B' || !row.has(RATE)) return;
    const key = tickerOf('DAP', monthOf(row.date(MATURITY)));
    add({ name: 'NTNB', key, date: row.date(DATE), value: row.decimal(RATE) }, row.place);
  });
}

export const ANBIMA_BONDS: IndicatorsFormat = {
  holds: 'indicators',
  matches: (_start, _head, headers) => hasHeadings(headers, [BOND, DATE, RATE]),
  read: readBondRates,
};
