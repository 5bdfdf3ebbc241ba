import type { Book, Snapshot } from './books.js';
import type { Day } from './day.js';
import type { Order } from './orders.js';
import { Tape } from './tape.js';
import { type ListedTrade, TradeList } from './trade-list.js';

/** How each kind of market data changes, one ticker at a time. */
export interface MarketEdit {
  /** Every ticker by default. */
  readonly concerns?: (ticker: string) => boolean;
  readonly trades: (trades: readonly ListedTrade[]) => ListedTrade[];
  readonly snapshots: (snapshots: readonly Snapshot[]) => Snapshot[];
  readonly orders: (orders: readonly Order[]) => Order[];
}

/** The day with other trades, books and orders. The day that is passed stays as it was. */
export function withMarketEdited(day: Day, { concerns = () => true, trades, snapshots, orders }: MarketEdit): Day {
  const edited = <T>(byTicker: ReadonlyMap<string, T>, edit: (value: T) => T): Map<string, T> =>
    new Map([...byTicker].map(([ticker, value]) => [ticker, concerns(ticker) ? edit(value) : value]));
  const editedTape = ({ byTicker, latest, idText }: Tape): Tape =>
    Object.assign(new Tape(), {
      latest,
      idText,
      byTicker: edited(byTicker, (ofTicker) => ({
        ...ofTicker,
        list: ofTicker.list && TradeList.of(trades(ofTicker.list.filter())),
      })),
    });
  const editedBook = (book: Book): Book => ({ window: book.window, snapshots: () => snapshots(book.snapshots()) });
  return {
    ...day,
    tape: day.tape && editedTape(day.tape),
    books: edited(day.books, editedBook),
    orders: edited(day.orders, orders),
  };
}
