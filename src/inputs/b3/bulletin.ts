// The derivatives table of B3's daily bulletin ("Negócios consolidados"), exported as CSV in Portuguese or English.
// It has text above the header, `-` for nothing, and no date. Some of its 20 columns:
//
//   Instrumento financeiro;Ajuste;Ajuste de referência;Ajuste do dia anterior;Quantidade de contratos
//   DI1H25;99023,59;13,16;99023,11;1.500
//
//   Ticker symbol;Adjusted quote;Adjusted quote tax;Previous adjusted quote tax;Financial instrument quantity
//   DI1H25;99023.59;13.16;99023.11;1,500
import { refuse } from '../../base/problems.js';
import type { IsoDate } from '../../calendar/date.js';
import type { SettlementRecord } from '../../day/settlement-record.js';
import type { Source } from '../files/source.js';
import type { SettlementsFormat } from '../format.js';
import type { Reading } from '../reading.js';
import { readDownload } from '../table/download.js';
import { hasHeadings, headersOf } from '../table/headings.js';
import { dateOfName } from './heading.js';
import { impliedDate } from './implied-date.js';
import { type PriceColumns, priceLayout, priceRecord } from './price-table.js';

const PORTUGUESE: PriceColumns = {
  ticker: 'Instrumento financeiro',
  price: 'Ajuste',
  rate: 'Ajuste de referência',
  contracts: 'Quantidade de contratos',
  previous: 'Ajuste do dia anterior',
  adjustment: 'Valor do ajuste por contrato',
  bid: 'Última oferta de compra',
  ask: 'Última oferta de venda',
  low: 'Preço mínimo',
  high: 'Preço máximo',
};

const ENGLISH: PriceColumns = {
  ticker: 'Ticker symbol',
  price: 'Adjusted quote',
  rate: 'Adjusted quote tax',
  contracts: 'Financial instrument quantity',
  // In spite of its name, this is the previous price or PU, and not a rate.
  previous: 'Previous adjusted quote tax',
  adjustment: 'Settlement value per contract',
  bid: 'Last buy order',
  ask: 'Last sell order',
  low: 'Minimum price',
  high: 'Maximum price',
};

const telling = ({ ticker, rate }: PriceColumns): string[] => [ticker, rate];

/** A folder's name is no guide to the date, since yesterday's bulletin is today's prior. */
function dateOf(source: Source, records: readonly SettlementRecord[], { closures }: Reading): IsoDate | undefined {
  const place = { file: source.name };
  const named = dateOfName(source);
  const { date, pairs } = impliedDate(records, closures);
  if (pairs > 0 && !date)
    refuse(
      "its DI1 rates and PUs fit no trade date, so it is not B3's file as published; download it again",
      place,
    );
  if (date && named && date !== named)
    refuse(
      `its name says ${named}, but its DI1 rates and PUs are those of ${date}; rename it, or supply closures if a holiday was declared`,
      place,
    );
  return date ?? named;
}

async function readBulletin(source: Source, reading: Reading): Promise<SettlementRecord[]> {
  const columns = hasHeadings(headersOf(source), telling(ENGLISH)) ? ENGLISH : PORTUGUESE;
  const records: SettlementRecord[] = [];
  await readDownload(source, priceLayout("B3's daily bulletin", columns), reading, (row) => {
    const record = priceRecord(row, columns);
    if (record) records.push(record);
  });
  const date = dateOf(source, records, reading);
  return records.map((record) => ({ ...record, date }));
}

export const BULLETIN: SettlementsFormat = {
  holds: 'settlements',
  matches: (_start, _head, headers) =>
    [PORTUGUESE, ENGLISH].some((columns) => hasHeadings(headers, telling(columns))),
  read: readBulletin,
};
