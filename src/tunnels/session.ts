import { ensure, minBy } from '../base/collections.js';
import type { Decimal } from '../base/decimal.js';
import type { Random } from '../base/random.js';
import { formatTime, SECOND, type Time } from '../calendar/time.js';
import type { Side } from '../day/spread.js';
import { accepts, AuctionClock, type BookOrder, byPriority, fixingOf, isSameFixing } from './auction.js';
import { type Band, isInside, type Limits, limitsAround } from './bands.js';
import { Board, type Centre, type Quote } from './centres.js';

export type TimedEvent = { readonly time: Time; readonly ticker: string } & (
  { readonly quote: Quote } | { readonly order: BookOrder }
);

export interface Happening {
  readonly time: Time;
  readonly ticker: string;
  readonly event: 'centre' | 'order' | 'auction';
  readonly result:
    'moved' | 'accepted' | 'rejected-price' | 'rejected-quantity' | 'auction' | 'extended' | 'closed';
  readonly side?: Side;
  readonly price?: Decimal;
  readonly quantity?: number;
  readonly detail: string;
  readonly centre: Decimal;
  readonly limits: Limits;
}

/** Plays quotes and orders through the tunnels, in order of time. */
export class TunnelSession {
  readonly log: Happening[] = [];
  private readonly centres = new Map<string, Centre>();
  private readonly updatedAt = new Map<string, Time>();
  private readonly books = new Map<string, BookOrder[]>();
  private readonly auctions = new Map<string, AuctionClock>();

  constructor(
    private readonly board: Board,
    private readonly quotes: Map<string, Quote>,
    private readonly random: Random,
  ) {
    for (const code of board.contracts)
      for (const [ticker, centre] of board.centres(code, quotes)) this.centres.set(ticker, centre);
  }

  play(events: readonly TimedEvent[]): Happening[] {
    for (const code of this.board.contracts) this.updatedAt.set(code, events[0]?.time ?? 0);
    for (const event of events) {
      this.advanceTo(event.time);
      if ('quote' in event)
        this.setQuote(event.time, event.ticker, {
          ...event.quote,
          last: event.quote.last ?? this.quotes.get(event.ticker)?.last,
        });
      else this.enter(event.time, event.ticker, { ...event.order });
    }
    this.advanceTo(Math.max(0, ...[...this.auctions.values()].map(({ end }) => end)));
    return this.log;
  }

  private tunnelOf(ticker: string): { band: Band; centre: Decimal; limits: Limits } {
    const [band, centre] = [this.board.bandOf(ticker), this.centres.get(ticker)?.price];
    if (!band || !centre) throw new Error(`no tunnel for ${ticker}`);
    return { band, centre, limits: limitsAround(centre, band) };
  }

  private record(happening: Omit<Happening, 'centre' | 'limits'>): void {
    const { centre, limits } = this.tunnelOf(happening.ticker);
    this.log.push({ ...happening, centre, limits });
  }

  private intervalOf(code: string): number | undefined {
    return this.board
      .instruments(code, this.quotes.keys())
      .flatMap((ticker) => this.board.bandOf(ticker)?.updateSeconds ?? [])[0];
  }

  /** Runs the timed updates and the auctions' ends that fall due, earliest first. */
  private advanceTo(time: Time): void {
    const intervals = this.board.contracts.map((code) => ({
      code,
      interval: (this.intervalOf(code) ?? Infinity) * SECOND,
    }));
    for (;;) {
      const due = [
        ...[...this.auctions].map(([ticker, { end }]) => ({ at: end, act: () => this.closeAuction(end, ticker) })),
        ...intervals.map(({ code, interval }) => {
          const at = (this.updatedAt.get(code) ?? 0) + interval;
          return { at, act: () => this.update(at, code, 'the update interval passed') };
        }),
      ];
      const next = minBy(
        due.filter(({ at }) => at <= time),
        ({ at }) => at,
      );
      if (!next) return;
      next.act();
    }
  }

  private update(time: Time, code: string, why: string): void {
    this.updatedAt.set(code, time);
    for (const [ticker, centre] of this.board.centres(code, this.quotes)) {
      const hasMoved = !this.centres.get(ticker)?.price.eq(centre.price);
      this.centres.set(ticker, centre);
      if (hasMoved)
        this.record({ time, ticker, event: 'centre', result: 'moved', detail: `${centre.method}; ${why}` });
    }
  }

  /** With neither an interval nor a percentage, the centre follows every quote. */
  private setQuote(time: Time, ticker: string, quote: Quote): void {
    this.quotes.set(ticker, quote);
    const code = Board.contractOf(ticker);
    const { band, centre } = this.tunnelOf(ticker);
    const move = this.board.centres(code, this.quotes).get(ticker)?.price.minus(centre).abs();
    if (band.updatePercent && move?.gte(centre.abs().times(band.updatePercent).div(100)))
      this.update(time, code, `${ticker} moved by the update percentage`);
    else if (!band.updatePercent && !band.updateSeconds) this.update(time, code, `a new price of ${ticker}`);
  }

  private traded(time: Time, ticker: string, last: Decimal): void {
    const { bid, ask } = this.quotes.get(ticker) ?? {};
    // A quote that the trade went through is stale.
    this.setQuote(time, ticker, {
      last,
      bid: bid?.gt(last) ? undefined : bid,
      ask: ask?.lt(last) ? undefined : ask,
    });
  }

  private enter(time: Time, ticker: string, order: BookOrder): void {
    const { band, limits } = this.tunnelOf(ticker);
    const shown = { time, ticker, event: 'order', ...order } as const;
    if (order.quantity > (band.maxQuantity ?? Infinity))
      return this.record({ ...shown, result: 'rejected-quantity', detail: `the most is ${band.maxQuantity}` });
    if (!isInside(order.price, limits[order.side]))
      return this.record({
        ...shown,
        result: 'rejected-price',
        detail: `outside the rejection tunnel for ${order.side}s`,
      });
    const book = ensure(this.books, ticker, () => []);
    if (this.auctions.has(ticker)) {
      this.record({ ...shown, result: 'accepted', detail: 'joins the auction' });
      return this.joinAuction(time, ticker, book, order);
    }

    const fills = this.fillsOf(ticker, book, order);
    const outside = fills.find(({ against }) => !isInside(against.price, limits.auction));
    book.push(order);
    if (outside) {
      const clock = ensure(
        this.auctions,
        ticker,
        () => new AuctionClock(time, this.board.isLiquid(ticker), this.random),
      );
      const detail = `it would trade at ${outside.against.price.toFixed()}, outside the auction tunnel; the auction ends at ${formatTime(clock.end)}`;
      return this.record({ ...shown, result: 'auction', detail });
    }
    for (const { against, quantity } of fills)
      [against.quantity, order.quantity] = [against.quantity - quantity, order.quantity - quantity];
    const last = fills.at(-1)?.against.price;
    this.record({
      ...shown,
      result: 'accepted',
      detail: last ? `trades ${shown.quantity - order.quantity}, last at ${last.toFixed()}` : 'rests in the book',
    });
    if (last) this.traded(time, ticker, last);
  }

  /** Against the orders entered before it, and against the quote, whose size is unknown and taken as enough. */
  private fillsOf(
    ticker: string,
    book: readonly BookOrder[],
    order: BookOrder,
  ): { against: BookOrder; quantity: number }[] {
    const side = order.side === 'bid' ? 'ask' : 'bid';
    const quoted = this.quotes.get(ticker)?.[side];
    const opposite = byPriority(quoted ? [...book, { side, price: quoted, quantity: Infinity }] : book, side);
    let left = order.quantity;
    return opposite.flatMap((against) => {
      const quantity = accepts(order, against.price) ? Math.min(left, against.quantity) : 0;
      left -= quantity;
      return quantity > 0 ? [{ against, quantity }] : [];
    });
  }

  private joinAuction(time: Time, ticker: string, book: BookOrder[], order: BookOrder): void {
    const [{ centre }, clock] = [this.tunnelOf(ticker), this.auctions.get(ticker)];
    const before = fixingOf(book, centre);
    book.push(order);
    const after = fixingOf(book, centre);
    if (isSameFixing(before, after) || !clock?.extendFor(time)) return;
    const detail = `extension ${clock.extensions}, to ${formatTime(clock.end)}${clock.isEndingAtRandom ? ', drawn at random' : ''}`;
    this.record({
      time,
      ticker,
      event: 'auction',
      result: 'extended',
      price: after?.price,
      quantity: after?.quantity,
      detail,
    });
  }

  private closeAuction(time: Time, ticker: string): void {
    this.auctions.delete(ticker);
    const fixing = fixingOf(this.books.get(ticker) ?? [], this.tunnelOf(ticker).centre);
    for (const [order, fill] of fixing?.fills ?? []) order.quantity -= fill;
    const detail = fixing
      ? `the price that trades the most, leaving ${Math.abs(fixing.imbalance)} unfilled`
      : 'no orders cross';
    this.record({
      time,
      ticker,
      event: 'auction',
      result: 'closed',
      price: fixing?.price,
      quantity: fixing?.quantity ?? 0,
      detail,
    });
    if (fixing) this.traded(time, ticker, fixing.price);
  }
}
