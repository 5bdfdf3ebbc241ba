import type { Decimal } from '../../base/decimal.js';
import { quoted } from '../../base/wording.js';
import type { SettledPrices } from '../../curves/settled-prices.js';
import { implausiblePrice } from '../../instruments/plausibility.js';
import { parseFuture, parseRoll } from '../../instruments/ticker.js';
import { Board, type Quote } from '../../tunnels/centres.js';
import type { Row } from '../table/row.js';

export const QUOTE_COLUMNS = ['last', 'bid', 'ask'];

/** The ticker of an instrument that has a tunnel. */
export function tickerOnBoard(row: Row, board: Board): string {
  const ticker = row.ticker();
  if (!parseFuture(ticker) && !parseRoll(ticker))
    row.fail(`${quoted(ticker)} is not a future or a roll; write it as DI1F27 or BR1K26M26`, 'ticker');
  if (!board.bandOf(ticker))
    row.fail(`${Board.contractOf(ticker)} has no row in the bands; add one, or correct the ticker`, 'ticker');
  return board.isTrading(ticker) ? ticker : row.fail(`${ticker} no longer trades; remove the row`, 'ticker');
}

export function quoteIn(row: Row, ticker: string, settled: SettledPrices): Quote {
  const contract = settled.catalogue.find(ticker)?.contract;
  const [last, bid, ask] = QUOTE_COLUMNS.map((column): Decimal | undefined => {
    const price = row.optional(column, 'decimal');
    const doubt = price && contract && implausiblePrice(contract, price, settled.prices.get(ticker));
    return doubt ? row.fail(doubt, column) : price;
  });
  return bid && ask?.lt(bid)
    ? row.fail('the bid is above the ask; check the two columns', 'bid')
    : { last, bid, ask };
}
