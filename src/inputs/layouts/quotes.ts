import type { Decimal } from '../../base/decimal.js';
import { quoted } from '../../base/wording.js';
import type { SettledPrices } from '../../curves/settled-prices.js';
import { implausiblePrice } from '../../instruments/plausibility.js';
import { parseFuture, parseRoll } from '../../instruments/ticker.js';
import { Board, type Quote } from '../../tunnels/centres.js';
import type { TimedEvent } from '../../tunnels/session.js';
import { SIDES } from '../cells/sides.js';
import { isRateRow } from '../cells/tickers.js';
import { timeOfDay } from '../cells/times.js';
import type { Source } from '../files/source.js';
import type { Reading } from '../reading.js';
import type { Row } from '../table/row.js';
import { readRowsInOrder } from '../table/rows.js';

const QUOTE = ['last', 'bid', 'ask'];

/** The quotes and orders that the futures' tunnels are tried on. */
export class QuoteReader {
  constructor(
    private readonly settled: SettledPrices,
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
    const contract = this.settled.catalogue.find(ticker)?.contract;
    const [last, bid, ask] = QUOTE.map((column): Decimal | undefined => {
      const price = row.optional(column, 'decimal');
      const doubt = price && contract && implausiblePrice(contract, price, this.settled.prices.get(ticker));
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
      const [time, ticker] = [timeOfDay(row, 'time', this.settled.catalogue.date), this.ticker(row)];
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
