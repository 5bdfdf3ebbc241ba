import { monthOf } from '../../calendar/date.js';
import { tickerOf } from '../../instruments/ticker.js';
import type { Source } from '../files/source.js';
import { wholeText } from '../files/text.js';
import type { IndicatorsFormat, IndicatorSink } from '../format.js';
import type { Reading } from '../reading.js';
import { type Layout, readTable } from '../table/table.js';
import { sourceOfContent } from '../files/source.js';

const [BOND, DATE, MATURITY, RATE] = ['Titulo', 'Data Referencia', 'Data Vencimento', 'Tx. Indicativas'];

const LAYOUT: Layout = {
  name: "ANBIMA's bond rates",
  required: [BOND, DATE, MATURITY, RATE],
  style: 'br',
  isRectangular: true,
};

const NO_RATE = /^(-+|N\/D)$/;

/** `msyymmdd.txt`. A bond matures on the 15th even when its DAP expires later, so they are matched by month. */
async function readBondRates(source: Source, reading: Reading, add: IndicatorSink): Promise<void> {
  const table = sourceOfContent(source.name, (await wholeText(source)).replaceAll('@', ';'));
  await readTable(table, LAYOUT, reading, (row) => {
    // The NTN-C pays a real rate too.
    if (row.code(BOND) !== 'NTN-B' || !row.has(RATE) || NO_RATE.test(row.text(RATE))) return;
    const key = tickerOf('DAP', monthOf(row.date(MATURITY)));
    add({ name: 'NTNB', key, date: row.date(DATE), value: row.decimal(RATE) }, row.place);
  });
}

export const ANBIMA_BONDS: IndicatorsFormat = {
  holds: 'indicators',
  matches: (start) => /^"?T.tulo"?[@;\t]"?Data Refer.*Tx\. Indicativas/im.test(start),
  read: readBondRates,
};
