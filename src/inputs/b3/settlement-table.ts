// The table of the "Ajustes do pregão" page, kept as CSV or as a workbook. As on the page, the price is the PU where
// the contract has one. Pasted from the page, it has no date, and names a contract on its first row only:
//
//   Mercadoria;Vencimento;Preço de ajuste anterior;Preço de ajuste Atual;Variação;Valor do ajuste por contrato (R$)
//   DI1   - DI de 1 dia;H25;99.023,11;99.023,59;0,48;0,48
//
// The packages rb3 and brasa save the same table under English headings:
//
//   refdate,symbol,commodity,maturity_code,previous_price,price,price_change,settlement_value
//   2025-02-03,DI1H25,DI1,H25,99023.11,99023.59,0.48,0.48
import type { Decimal } from '../../base/decimal.js';
import { quoted } from '../../base/wording.js';
import type { IsoDate } from '../../calendar/date.js';
import { MEMORY } from '../../day/day.js';
import type { SettlementRecord } from '../../day/settlement-record.js';
import { CONTRACTS } from '../../instruments/table.js';
import { codeOf, maturityCode } from '../../instruments/ticker.js';
import { inputNamedBy } from '../day/input-named.js';
import type { Source } from '../files/source.js';
import type { SettlementsFormat } from '../format.js';
import type { Reading } from '../reading.js';
import { columnOf } from '../table/columns.js';
import { type DownloadLayout, readDownload, symbolIn } from '../table/download.js';
import { type Headers, headerWith, topLines } from '../table/headings.js';
import type { Row } from '../table/row.js';
import { dateOfName } from './heading.js';
import { contractIn, updatedOn } from './settlement-page.js';

/** The heading of each field. `a|b` means either. */
interface Columns {
  readonly date: string;
  readonly symbol: string;
  readonly commodity: string;
  readonly month: string;
  readonly price: string;
  readonly previous: string;
  readonly adjustment: string;
}

const OF_THE_PAGE: Columns = {
  date: 'date',
  symbol: 'Ticker',
  commodity: 'Mercadoria',
  month: 'Vencimento',
  price: 'Preço de ajuste Atual',
  previous: 'Preço de ajuste anterior',
  adjustment: 'Valor do ajuste por contrato',
};

const OF_A_PACKAGE: Columns = {
  date: 'refdate',
  symbol: 'symbol',
  commodity: 'commodity',
  month: 'maturity_code',
  price: 'price|settlement_price',
  previous: 'previous_price|price_previous|previous_settlement_price',
  adjustment: 'settlement_value',
};

const HAVE_PU = new Set(CONTRACTS.filter(({ unitPrice }) => unitPrice).map(({ code }) => code));
const LEAST_PU = 1000;

/** Columns that only a file in one of our own layouts has, and that this reader would lose. */
function isOurs(header: readonly string[]): boolean {
  const has = (column: string): boolean => header.some((heading) => columnOf(heading, [column]));
  return (has('time') && has('quantity')) || ['side', 'reason', 'pu', ...MEMORY].some(has);
}

/** The date in a prior's name may be its own or that of the day it serves, so it is not used. */
function dateOutsideRows(source: Source): IsoDate | undefined {
  return updatedOn(topLines(source).join('\n')) ?? (inputNamedBy(source.base) ? undefined : dateOfName(source));
}

function contractOf(row: Row, column: string): string {
  const name = row.code(column);
  const code = contractIn(name);
  return /^[A-Z0-9]+$/.test(code)
    ? code
    : row.fail(`${quoted(name)} does not start with a contract's code; correct it`, column);
}

/** The page also lists series that are not months, such as `Z601`. They are kept as they are, and passed over later. */
function maturityOf(row: Row, column: string): string {
  const text = row.code(column);
  return /^[A-Z0-9]{3,4}$/.test(text) ? text : maturityCode(row.month(column));
}

async function readSettlementTable(
  source: Source,
  columns: Columns,
  layout: DownloadLayout,
  reading: Reading,
): Promise<SettlementRecord[]> {
  const records: SettlementRecord[] = [];
  const date = dateOutsideRows(source);
  let contract = '';
  const tickerIn = (row: Row): string => {
    const hasParts = row.has(columns.month) && (row.has(columns.commodity) || !row.has(columns.symbol));
    // In 2022 rb3 cut a stock future's symbol to three letters, so the parts are trusted first.
    if (!hasParts) return symbolIn(row, columns.symbol);
    if (row.has(columns.commodity) || !contract) contract = contractOf(row, columns.commodity);
    return contract + maturityOf(row, columns.month);
  };
  await readDownload(source, layout, reading, (row) => {
    const number = (headings: string): Decimal | undefined =>
      row.optional(headings.split('|').find((heading) => row.hasColumn(heading)) ?? '', 'decimal');
    const price = number(columns.price);
    if (!price && !row.has(columns.month)) return;
    const ticker = tickerIn(row);
    if (!price) return;
    // A desk that keeps its own prices under these headings writes the rate.
    const isRate = HAVE_PU.has(codeOf(ticker)) && price.lt(LEAST_PU);
    const previous = number(columns.previous);
    records.push({
      date: row.hasColumn(columns.date) ? row.date(columns.date) : date,
      ticker,
      ...(isRate ? { settlement: price } : { priceOrPu: price }),
      previous: isRate || previous?.isZero() ? undefined : previous,
      adjustment: number(columns.adjustment)?.abs(),
      place: row.place,
    });
  });
  return records;
}

function formatWith(
  columns: Columns,
  layout: Pick<DownloadLayout, 'name' | 'required' | 'isSmall'>,
): SettlementsFormat {
  const optional = Object.values(columns).flatMap((headings: string) => headings.split('|'));
  const numbers = [columns.price, columns.previous, columns.adjustment].flatMap((headings) => headings.split('|'));
  const matches = (headers: Headers): boolean => {
    const header = headerWith(headers, layout.required);
    return header !== undefined && !isOurs(header);
  };
  return {
    holds: 'settlements',
    hasCommonHeadings: true,
    matches: (_start, _head, headers) => matches(headers),
    read: (source, reading) => readSettlementTable(source, columns, { ...layout, optional, numbers }, reading),
  };
}

export const SETTLEMENT_TABLE = formatWith(OF_THE_PAGE, {
  name: "the settlement page's table",
  required: [OF_THE_PAGE.commodity, OF_THE_PAGE.month, OF_THE_PAGE.previous, OF_THE_PAGE.price],
});

export const RB3 = formatWith(OF_A_PACKAGE, {
  name: "rb3's futures",
  required: [OF_A_PACKAGE.date, `${OF_A_PACKAGE.symbol}|${OF_A_PACKAGE.month}`, OF_A_PACKAGE.price],
  // A program writes no thousands separator, so any mark inside a number is its decimal mark.
  isSmall: () => true,
});
