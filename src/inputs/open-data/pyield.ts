// A table of futures saved from the package PYield. Its rates are fractions. Some of its columns:
//
//   data_referencia,codigo_negociacao,preco_ajuste,taxa_ajuste,contratos_abertos,volume_negociado
//   2025-02-03,DI1H25,99023.59,0.1316,41000,1500.0
import { Decimal } from '../../base/decimal.js';
import type { SettlementRecord } from '../../day/settlement-record.js';
import type { SettlementsFormat } from '../format.js';
import { countIn, readDownload, symbolIn } from '../table/download.js';
import { hasHeadings } from '../table/headings.js';
import type { Row } from '../table/row.js';

const PORTUGUESE = {
  date: 'data_referencia',
  ticker: 'codigo_negociacao',
  price: 'preco_ajuste',
  rate: 'taxa_ajuste',
  openInterest: 'contratos_abertos',
  contracts: 'volume_negociado',
  lowPrice: 'preco_minimo',
  highPrice: 'preco_maximo',
  bidPrice: 'preco_ultima_oferta_compra',
  askPrice: 'preco_ultima_oferta_venda',
  lowRate: 'taxa_minima',
  highRate: 'taxa_maxima',
  buyingRate: 'taxa_ultima_oferta_compra',
  sellingRate: 'taxa_ultima_oferta_venda',
};

type Columns = typeof PORTUGUESE;

/** As older releases name them. */
const ENGLISH: Columns = {
  ...PORTUGUESE,
  date: 'TradeDate',
  ticker: 'TickerSymbol',
  price: 'SettlementPrice',
  rate: 'SettlementRate',
  openInterest: 'OpenContracts',
  contracts: 'TradeVolume',
};

/** The front dollar coupon can pass 100% a year. */
const MAY_PASS_ONE = /^(DDI|DCO)/;

function recordOf(row: Row, columns: Columns): SettlementRecord | undefined {
  const number = (name: keyof Columns): Decimal | undefined => row.optional(columns[name], 'decimal');
  const percent = (name: keyof Columns): Decimal | undefined =>
    row.isPercent(columns[name]) ? number(name) : number(name)?.times(100);
  const ticker = symbolIn(row, columns.ticker);
  const settlement = percent('rate');
  const priceOrPu = number('price');
  if (!settlement && !priceOrPu) return undefined;
  if (settlement?.abs().gte(100) && !MAY_PASS_ONE.test(ticker))
    row.fail(
      'PYield writes a rate as a fraction (0.1337), and this is not one; save the table unchanged',
      columns.rate,
    );
  // Its releases differ on which rate is the buyer's, so only a pair tells the sides.
  const rates = [percent('buyingRate'), percent('sellingRate')].filter((rate) => rate !== undefined);
  const [bidRate, askRate] = rates.length === 2 ? rates.sort((a, b) => a.cmp(b)) : [];
  const openInterest = countIn(row, columns.openInterest);
  return {
    date: row.date(columns.date),
    ticker,
    settlement,
    priceOrPu,
    traded: countIn(row, columns.contracts) ?? (row.hasColumn(columns.contracts) ? 0 : undefined),
    lastBid: bidRate ?? number('bidPrice'),
    lastAsk: askRate ?? number('askPrice'),
    low: percent('lowRate') ?? number('lowPrice'),
    high: percent('highRate') ?? number('highPrice'),
    memory: openInterest === undefined ? undefined : { open_interest: new Decimal(openInterest) },
    place: row.place,
  };
}

/** Its expiry dates are its own reckoning and not B3's, so they are not read. */
function formatWith(columns: Columns): SettlementsFormat {
  const required = [columns.date, columns.ticker, `${columns.price}|${columns.rate}`];
  const layout = {
    name: "PYield's futures",
    required,
    optional: Object.values(columns),
    numbers: [columns.price, columns.rate],
    // A program writes no thousands separator, so any mark inside a number is its decimal mark.
    isSmall: () => true,
  };
  return {
    holds: 'settlements',
    hasCommonHeadings: true,
    matches: (_start, _head, headers) => hasHeadings(headers, required),
    read: async (source, reading) => {
      const records: SettlementRecord[] = [];
      await readDownload(source, layout, reading, (row) => {
        const record = recordOf(row, columns);
        if (record) records.push(record);
      });
      return records;
    },
  };
}

export const PYIELD = formatWith(PORTUGUESE);
export const OLDER_PYIELD = formatWith(ENGLISH);
