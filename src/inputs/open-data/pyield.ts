import type { Decimal } from '../../base/decimal.js';
import type { SettlementRecord } from '../../day/settlement-record.js';
import { headText } from '../files/text.js';
import type { SettlementsFormat } from '../format.js';
import type { Row } from '../table/row.js';
import { readTable } from '../table/table.js';
import { frameLayout, hasHeadings, holds, numberIn } from './data-frame.js';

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

function recordOf(row: Row, columns: Columns, hasVolumes: boolean): SettlementRecord | undefined {
  const number = (name: keyof Columns): Decimal | undefined => numberIn(row, columns[name]);
  const percent = (name: keyof Columns): Decimal | undefined => number(name)?.times(100);
  const [ticker, settlement, priceOrPu] = [row.code(columns.ticker), percent('rate'), number('price')];
  if (!settlement && !priceOrPu) return undefined;
  if (settlement?.abs().gte(100) && !MAY_PASS_ONE.test(ticker))
    row.fail(
      'PYield writes a rate as a fraction (0.1337), and this is not one; save the table unchanged',
      columns.rate,
    );
  // Its releases differ on which rate is the buyer's, so only a pair tells the sides.
  const rates = [percent('buyingRate'), percent('sellingRate')].filter((rate) => rate !== undefined);
  const [bidRate, askRate] = rates.length === 2 ? rates.sort((a, b) => a.cmp(b)) : [];
  const openInterest = number('openInterest');
  return {
    date: row.date(columns.date),
    ticker,
    settlement,
    priceOrPu,
    traded: holds(row, columns.contracts) ? row.count(columns.contracts) : hasVolumes ? 0 : undefined,
    lastBid: bidRate ?? number('bidPrice'),
    lastAsk: askRate ?? number('askPrice'),
    low: percent('lowRate') ?? number('lowPrice'),
    high: percent('highRate') ?? number('highPrice'),
    memory: openInterest && { open_interest: openInterest },
    place: row.place,
  };
}

/** A futures table saved from PYield. Its expiry dates are its own reckoning, not B3's, and are left. */
function formatWith(columns: Columns): SettlementsFormat {
  const required = [columns.date, columns.ticker, `${columns.price}|${columns.rate}`];
  return {
    holds: 'settlements',
    matches: (start) => hasHeadings(start, required),
    read: async (source, reading) => {
      const layout = frameLayout(source, { name: "PYield's futures", required, optional: Object.values(columns) });
      const hasVolumes = hasHeadings(headText(source), [columns.contracts]);
      const records: SettlementRecord[] = [];
      await readTable(source, layout, reading, (row) => {
        const record = recordOf(row, columns, hasVolumes);
        if (record) records.push(record);
      });
      return records;
    },
  };
}

export const PYIELD = formatWith(PORTUGUESE);
export const OLDER_PYIELD = formatWith(ENGLISH);
