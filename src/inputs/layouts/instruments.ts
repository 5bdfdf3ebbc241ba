import type { IsoDate } from '../../calendar/date.js';
import type { Catalogue } from '../../day/catalogue.js';
import { knownMaturity } from '../cells/tickers.js';
import type { Source } from '../files/source.js';
import type { Reading } from '../reading.js';
import { Once } from '../table/once.js';
import type { Row } from '../table/row.js';
import { type Layout, readTable } from '../table/table.js';

const INSTRUMENTS: Layout = { name: 'instruments', required: ['ticker'], optional: ['expiry'] };

/** The open maturities, each with the expiry that the user gives for it. */
export async function readOwnInstruments(
  sources: readonly Source[],
  catalogue: Catalogue,
  reading: Reading,
): Promise<Map<string, IsoDate | undefined>> {
  const instruments = new Map<string, IsoDate | undefined>();
  const once = new Once();
  const visit = (row: Row): void => {
    const { ticker } = knownMaturity(row, catalogue);
    once.claim(ticker, row);
    instruments.set(ticker, row.optional('expiry', 'date'));
  };
  await reading.findings.each(sources, (source) => readTable(source, INSTRUMENTS, reading, visit));
  return instruments;
}
