import type { Decimal } from '../decimal.js';
import type { Source } from '../inputs/files/source.js';
import { SIDES } from '../inputs/market-rows.js';
import { implausibleQuote } from '../instruments/plausibility.js';
import type { Reading } from '../inputs/reading.js';
import type { Row } from '../inputs/table/row.js';
import { readRowsInOrder } from '../inputs/table/rows.js';
import { isRateRow, timeOfDay } from '../inputs/tickers.js';
import { parseFuture, parseRoll } from '../instruments/ticker.js';
import type { PriceSheet } from '../options/price-sheet.js';
import { quoted } from '../wording.js';
import { Board, type Quote } from './centres.js';
import type { TimedEvent } from './session.js';

const QUOTE = ['last', 'bid', 'ask'];

/** The quotes and orders that the futures' tunnels are tried on. */
export class QuoteReader {
  constructor(
    private readonly sheet: PriceSheet,
    private readonly board: Board,
    private readonly reading: Reading,
  ) {}

  private ticker(row: Row): string {
    const ticker = row.ticker();
    if (!parseFuture(ticker) && !parseRoll(ticker))
      row.fail(`${quoted(ticker)} is not a future or a roll; write it as DI1F27 or BR1K26M26`, 'ticker');
    if (!this.board.bandOf(ticker))
      row.fail(`${Board.contractOf(ticker)} has no row in the bands; add one, or correct the ticker`, 'ticker');
    return this.board.isTrading(ticker)
      ? ticker
      : row.fail(`${ticker} no longer trades; remove the row`, 'ticker');
  }

  private quote(row: Row, ticker: string): Quote {
    const contract = this.sheet.catalogue.find(ticker)?.contract;
    const [last, bid, ask] = QUOTE.map((column): Decimal | undefined => {
      const price = row.optional(column, 'decimal');
      const doubt = price && contract && implausibleQuote(contract, price, this.sheet.prices.get(ticker));
      return doubt ? row.fail(doubt, column) : price;
    });
    return bid && ask?.lt(bid)
      ? row.fail('the bid is above the ask; check the two columns', 'bid')
      : { last, bid, ask };
  }

  async quotes(sources: readonly Source[]): Promise<Map<string, Quote>> {
    const layout = { name: 'quotes', required: ['ticker', QUOTE.join('|')], numbers: QUOTE, isSmall: isRateRow };
    const rows = await readRowsInOrder(sources, layout, this.reading, (row) => {
      const ticker = this.ticker(row);
      return [ticker, [ticker, this.quote(row, ticker)] as const];
    });
    return new Map(rows);
  }

  /** A row with a side is an order; any other is a quote. Rows of one instant keep the file's order. */
  async events(sources: readonly Source[], opening: ReadonlyMap<string, Quote>): Promise<TimedEvent[]> {
    const layout = {
      name: 'events',
      required: ['time', 'ticker'],
      optional: [...QUOTE, 'side', 'price', 'quantity'],
      numbers: [...QUOTE, 'price'],
      isSmall: isRateRow,
    };
    const events = await readRowsInOrder(sources, layout, this.reading, (row): [undefined, TimedEvent] => {
      const [time, ticker] = [timeOfDay(row, 'time', this.sheet.catalogue.date), this.ticker(row)];
      if (!this.board.settlementOf(ticker) && !opening.get(ticker)?.last)
        row.fail(`${ticker} has no price to start from; add it to the prior or to the quotes`, 'ticker');
      const isOrder = ['side', 'price', 'quantity'].some((column) => row.has(column));
      if (isOrder === QUOTE.some((column) => row.has(column)))
        row.fail('a row is a quote (last, bid, ask) or an order (side, price, quantity); fill in one of the two');
      const what = isOrder
        ? {
            order: {
              side: row.choice('side', SIDES),
              price: row.decimal('price'),
              quantity: row.positiveCount('quantity'),
            },
          }
        : { quote: this.quote(row, ticker) };
      return [undefined, { time, ticker, ...what }];
    });
    return events.sort((a, b) => a.time - b.time);
  }
}
