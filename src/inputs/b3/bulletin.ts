import { basename } from 'node:path';
import { type Decimal, truncate } from '../../base/decimal.js';
import { refuse } from '../../base/problems.js';
import type { IsoDate } from '../../calendar/date.js';
import type { SettlementRecord } from '../../day/settlement-record.js';
import { dateInName } from '../date-in-name.js';
import type { Source } from '../files/source.js';
import type { SettlementsFormat } from '../format.js';
import type { Reading } from '../reading.js';
import type { Row } from '../table/row.js';
import { type Layout, readTable } from '../table/table.js';
import { impliedDate } from './implied-date.js';

const [TICKER, PRICE, RATE] = ['Instrumento financeiro', 'Ajuste', 'Ajuste de referência'];
const OTHERS = {
  previous: 'Ajuste do dia anterior',
  adjustment: 'Valor do ajuste por contrato',
  contracts: 'Quantidade de contratos',
  bid: 'Última oferta de compra',
  ask: 'Última oferta de venda',
  low: 'Preço mínimo',
  high: 'Preço máximo',
};

const LAYOUT: Layout = {
  name: "B3's daily bulletin",
  required: [TICKER, PRICE, RATE, OTHERS.contracts],
  optional: Object.values(OTHERS),
  style: 'br',
  isRectangular: true,
};

function recordOf(row: Row): SettlementRecord | undefined {
  const has = (column: string): boolean => row.has(column) && row.text(column) !== '-';
  const number = (column: string): Decimal | undefined => (has(column) ? row.decimal(column) : undefined);
  // Options, rolls and strategies have neither.
  if (!has(PRICE) && !has(RATE)) return undefined;
  const [previous, adjustment] = [number(OTHERS.previous), number(OTHERS.adjustment)];
  return {
    ticker: row.code(TICKER),
    settlement: number(RATE),
    priceOrPu: number(PRICE),
    previous: previous?.isZero() ? undefined : previous,
    adjustment: adjustment && truncate(adjustment.abs(), 2),
    traded: has(OTHERS.contracts) ? row.count(OTHERS.contracts) : 0,
    lastBid: number(OTHERS.bid),
    lastAsk: number(OTHERS.ask),
    low: number(OTHERS.low),
    high: number(OTHERS.high),
    place: row.place,
  };
}

/** The file has no date. A folder's name is no guide, since yesterday's bulletin is today's prior. */
function dateOf(source: Source, records: readonly SettlementRecord[], { closures }: Reading): IsoDate | undefined {
  const place = { file: source.name };
  const named = dateInName(source.base) ?? dateInName(basename(source.path));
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

/** The derivatives table of the Boletim Diário, "Negócios consolidados". */
async function readBulletin(source: Source, reading: Reading): Promise<SettlementRecord[]> {
  const records: SettlementRecord[] = [];
  await readTable(source, LAYOUT, reading, (row) => {
    const record = recordOf(row);
    if (record) records.push(record);
  });
  const date = dateOf(source, records, reading);
  return records.map((record) => ({ ...record, date }));
}

export const BULLETIN: SettlementsFormat = {
  holds: 'settlements',
  matches: (start) => /^(?=.*\bInstrumento.financeiro\b).*\bAjuste.de.refer/im.test(start),
  read: readBulletin,
};
