import type { Decimal } from '../../base/decimal.js';
import { quoted } from '../../base/wording.js';
import type { SettledPrices } from '../../curves/settled-prices.js';
import { implausiblePrice } from '../../instruments/plausibility.js';
import { MONTH_CODES, parseFuture, parseRoll } from '../../instruments/ticker.js';
import { GOLD } from '../../tunnels/bands.js';
import { Board } from '../../tunnels/board.js';
import type { Quote } from '../../tunnels/centres.js';
import { isTrading, type Pivot } from '../../tunnels/pivots.js';
import type { Row } from '../table/row.js';

export const QUOTE_COLUMNS = ['last', 'bid', 'ask'];

/** The ticker of an instrument that has a tunnel. */
export function tickerOnBoard(row: Row, board: Board): string {
  const ticker = row.ticker();
  if (!parseFuture(ticker) && !parseRoll(ticker) && !GOLD.includes(ticker))
    row.fail(
      `${quoted(ticker)} is not a future or a roll, or gold; write it as DI1F27, BR1K26M26 or OZ1D`,
      'ticker',
    );
  if (!board.bandOf(ticker))
    row.fail(`${Board.contractOf(ticker)} has no row in the bands; add one, or correct the ticker`, 'ticker');
  return isTrading(ticker, board.catalogue)
    ? ticker
    : row.fail(`${ticker} no longer trades; remove the row`, 'ticker');
}

/** One word of a cell: `F27`, `DI1F27`, `1` or `F`. */
export function pivotIn(row: Row, column: string, word: string, contract: string): Pivot {
  if (/^[1-9]\d?$/.test(word)) return Number(word);
  if (word.length === 1 && MONTH_CODES.includes(word)) return word;
  const ticker = word.length === 3 ? contract + word : word;
  return (parseRoll(ticker) ?? parseFuture(ticker))?.code === contract
    ? ticker
    : row.fail(
        `${quoted(ticker)} is not a maturity of ${contract}; write it as F27, or as 1 for the first, with spaces between`,
        column,
      );
}

/** A price that a centre may be taken from. */
export function plausiblePrice(row: Row, column: string, ticker: string, settled: SettledPrices): Decimal {
  const contract = settled.catalogue.find(ticker)?.contract;
  const previous = settled.prices.get(ticker);
  const price = GOLD.includes(ticker) ? row.positive(column) : row.decimal(column);
  const doubt = contract && implausiblePrice(contract, price, previous);
  return doubt ? row.fail(doubt, column) : price;
}

export function quoteIn(row: Row, ticker: string, settled: SettledPrices): Quote {
  const [last, bid, ask] = QUOTE_COLUMNS.map((column) =>
    row.has(column) ? plausiblePrice(row, column, ticker, settled) : undefined,
  );
  return bid && ask?.lt(bid)
    ? row.fail('the bid is above the ask; check the two columns', 'bid')
    : { last, bid, ask };
}
