import type { Decimal } from '../base/decimal.js';
import type { Random } from '../base/random.js';
import { formatTime, type Time } from '../calendar/time.js';
import { AuctionClock, auctionFixing, isSameFixing } from './auction.js';
import { type Band, isInside, type Limits, type Range } from './bands.js';
import { accepts, BOTH_SIDES, opposite, type Order, OrderBook } from './book.js';
import type { BestOffers, Quote } from './centres.js';
import type { Amendment, Direct, Outcome } from './events.js';

/** What holds for an instrument at one moment. */
export interface Rules {
  readonly time: Time;
  readonly band: Band;
  readonly isLiquid: boolean;
  readonly centre: Decimal;
  readonly limits: Limits;
  readonly daily?: Range;
}

type Verdict = Pick<Outcome, 'result' | 'detail'>;
type Subject = Omit<Outcome, keyof Verdict>;

const CLOSED: Verdict = { result: 'rejected-closed', detail: 'the closing call has ended' };
const NOT_RESTING: Verdict = {
  result: 'rejected-not-resting',
  detail: 'the order was filled, cancelled or rejected',
};

const bothSides = (direct: Direct): Order[] => BOTH_SIDES.map((side) => ({ side, ...direct }));

function overQuantity(quantity: number, { band }: Rules): Verdict | undefined {
  return quantity > (band.maxQuantity ?? Infinity)
    ? { result: 'rejected-quantity', detail: `the most is ${band.maxQuantity}` }
    : undefined;
}

function offPrice({ side, price }: Order, { limits, daily }: Rules): Verdict | undefined {
  if (!isInside(price, limits[side]))
    return { result: 'rejected-price', detail: `outside the rejection tunnel for ${side}s` };
  return daily && !isInside(price, daily)
    ? {
        result: 'rejected-price',
        detail: `outside the daily limits, ${daily.low.toFixed()} to ${daily.high.toFixed()}`,
      }
    : undefined;
}

/** One instrument's book and auctions, by circular 003/2011. Each method answers with what happened. */
export class Market {
  /** The book's best orders. An auction's book is crossed, so these stay as they were until it ends. */
  resting: BestOffers = {};
  private readonly book = new OrderBook();
  private auction?: { readonly clock: AuctionClock; readonly event: 'auction' | 'call' };
  private isClosed = false;

  constructor(
    public quote: Quote,
    private readonly random: Random,
  ) {}

  get auctionEnd(): Time | undefined {
    return this.auction?.clock.end;
  }

  /** The quote's size is unknown and taken as enough, so it fills the resting orders that it crosses. */
  requote({ last = this.quote.last, bid, ask }: Quote): Outcome[] {
    this.quote = { ...this.quote, last, bid, ask };
    if (this.auction || this.isClosed) return [];
    const crossed = BOTH_SIDES.flatMap((side) => {
      const offer = this.quote[opposite(side)];
      return offer ? this.book.willing(side, offer) : [];
    });
    const outcomes = crossed.map((order): Outcome => ({
      event: 'order',
      ...order,
      result: 'filled',
      detail: 'the quote crossed it',
    }));
    for (const order of crossed) this.book.reduce(order);
    this.resting = this.book.best;
    return outcomes;
  }

  enter(order: Order, rules: Rules): Outcome[] {
    const subject = { event: 'order', ...order } as const;
    const rejection = this.isClosed ? CLOSED : (overQuantity(order.quantity, rules) ?? offPrice(order, rules));
    return rejection ? [{ ...subject, ...rejection }] : this.place(subject, order, rules);
  }

  /** Item 3 a). */
  cancel(id: string): Outcome[] {
    const order = this.book.find(id);
    const subject = { event: 'cancel', id, ...order } as const;
    if (!order) return [{ ...subject, ...NOT_RESTING }];
    if (this.auction)
      return [{ ...subject, result: 'rejected-auction', detail: 'no order may be cancelled during an auction' }];
    this.book.reduce(order);
    this.resting = this.book.best;
    return [{ ...subject, result: 'accepted', detail: 'leaves the book' }];
  }

  /** Item 3 b). A smaller quantity keeps the order's place; any other change enters it anew. */
  amend({ id, price, quantity }: Amendment, rules: Rules): Outcome[] {
    const old = this.book.find(id);
    if (!old) return [{ event: 'amend', id, price, quantity, ...NOT_RESTING }];
    const order = { ...old, price: price ?? old.price, quantity: quantity ?? old.quantity };
    const subject = { event: 'amend', ...order } as const;
    if (this.isClosed) return [{ ...subject, ...CLOSED }];
    if (this.auction && (order.quantity < old.quantity || !accepts(order, old.price))) {
      const detail = 'during an auction an order may only grow, or better its price';
      return [{ ...subject, result: 'rejected-auction', detail }];
    }
    if (order.price.eq(old.price) && order.quantity <= old.quantity) {
      this.book.reduce(old, old.quantity - order.quantity);
      return [{ ...subject, result: 'accepted', detail: 'keeps its place in the book' }];
    }
    const rejection = overQuantity(order.quantity, rules) ?? offPrice(order, rules);
    return rejection ? [{ ...subject, ...rejection }] : this.place(subject, order, rules, old);
  }

  /** Annex II says which groups may register one without an auction. It is a bid and an ask, and must pass as both. */
  direct(direct: Direct, rules: Rules): Outcome[] {
    const subject = { event: 'direct', ...direct } as const;
    const legs = bothSides(direct);
    const rejection = this.isClosed
      ? CLOSED
      : (overQuantity(direct.quantity, rules) ?? legs.map((leg) => offPrice(leg, rules)).find(Boolean));
    if (rejection) return [{ ...subject, ...rejection }];
    if (this.auction) return this.join(subject, legs, rules);
    if (!(rules.band.directWithoutAuction ?? rules.isLiquid))
      return this.trigger(subject, legs, 'its group registers no direct trade without an auction', rules);
    if (!isInside(direct.price, rules.limits.auction))
      return this.trigger(subject, legs, 'it is outside the auction tunnel', rules);
    this.traded(direct.price);
    return [{ ...subject, result: 'accepted', detail: 'registered without an auction' }];
  }

  /** Item 4: B3 may send any trade to auction, even one inside the tunnel. */
  callAuction(direct: Direct | undefined, rules: Rules): Outcome[] {
    const subject = { event: 'auction', ...direct } as const;
    const legs = direct ? bothSides(direct) : [];
    if (this.isClosed) return [{ ...subject, ...CLOSED }];
    if (this.auction) return this.join(subject, legs, rules);
    return this.trigger(subject, legs, 'called by B3', rules).map((outcome) => ({
      ...outcome,
      result: 'started',
    }));
  }

  /** Item 3 g). It takes over an auction that is running. */
  closingCall({ time }: Rules): Outcome[] {
    if (this.isClosed) return [{ event: 'call', ...CLOSED }];
    if (this.auction?.event === 'call')
      return [{ event: 'call', result: 'rejected-auction', detail: 'the closing call has already started' }];
    this.auction = { event: 'call', clock: new AuctionClock(time, false, this.random) };
    const detail = `the closing call ends at ${formatTime(this.auction.clock.end)}`;
    return [{ event: 'call', result: 'started', detail }];
  }

  closeAuction({ centre }: Rules): Outcome[] {
    const event = this.auction?.event ?? 'auction';
    [this.auction, this.isClosed] = [undefined, event === 'call'];
    const fixing = auctionFixing(this.book, centre);
    for (const [order, fill] of fixing?.fills ?? []) this.book.reduce(order, fill);
    this.resting = this.book.best;
    if (fixing) this.traded(fixing.price);
    this.dropQuotePassedBy(this.resting);
    const detail = fixing
      ? `the price that trades the most, leaving ${Math.abs(fixing.imbalance)} unfilled`
      : 'no orders cross';
    return [{ event, result: 'closed', price: fixing?.price, quantity: fixing?.quantity ?? 0, detail }];
  }

  private traded(last: Decimal): void {
    this.quote = { ...this.quote, last };
    this.dropQuotePassedBy({ bid: last, ask: last });
  }

  /** A quote that a trade or an auction went through is stale. */
  private dropQuotePassedBy(prices: BestOffers): void {
    const { bid, ask } = this.quote;
    this.quote = {
      ...this.quote,
      bid: prices.ask && bid?.gt(prices.ask) ? undefined : bid,
      ask: prices.bid && ask?.lt(prices.bid) ? undefined : ask,
    };
  }

  private place(subject: Subject, order: Order, rules: Rules, replaced?: Order): Outcome[] {
    if (this.auction) return this.join(subject, [order], rules, replaced);
    if (replaced) this.book.reduce(replaced);
    const fills = this.fillsOf(order);
    const outside = fills.find(({ against }) => !isInside(against.price, rules.limits.auction));
    if (outside) {
      const why = `it would trade at ${outside.against.price.toFixed()}, outside the auction tunnel`;
      return this.trigger(subject, [order], why, rules);
    }
    const entered = order.quantity;
    this.book.add(order);
    for (const { against, quantity } of fills)
      for (const each of [against, order]) this.book.reduce(each, quantity);
    this.resting = this.book.best;
    const last = fills.at(-1)?.against.price;
    if (last) this.traded(last);
    const detail = last ? `trades ${entered - order.quantity}, last at ${last.toFixed()}` : 'rests in the book';
    return [{ ...subject, result: 'accepted', detail }];
  }

  /** Against the resting orders as far as the quote's price, and then against the quote. */
  private fillsOf(order: Order): { against: Order; quantity: number }[] {
    const side = opposite(order.side);
    const quoted = this.quote[side];
    const offers =
      quoted && accepts(order, quoted)
        ? [...this.book.willing(side, quoted), { side, price: quoted, quantity: Infinity }]
        : this.book.willing(side, order.price);
    let left = order.quantity;
    return offers.flatMap((against) => {
      const quantity = Math.min(left, against.quantity);
      left -= quantity;
      return quantity > 0 ? [{ against, quantity }] : [];
    });
  }

  private trigger(subject: Subject, orders: readonly Order[], why: string, { time, isLiquid }: Rules): Outcome[] {
    for (const order of orders) this.book.add(order);
    this.auction = { event: 'auction', clock: new AuctionClock(time, isLiquid, this.random) };
    const detail = `${why}; the auction ends at ${formatTime(this.auction.clock.end)}`;
    return [{ ...subject, result: 'auction', detail }];
  }

  private join(subject: Subject, orders: readonly Order[], { time, centre }: Rules, replaced?: Order): Outcome[] {
    const before = auctionFixing(this.book, centre);
    if (replaced) this.book.reduce(replaced);
    for (const order of orders) this.book.add(order);
    const after = auctionFixing(this.book, centre);
    const joined: Outcome = { ...subject, result: 'accepted', detail: 'joins the auction' };
    if (isSameFixing(before, after) || !this.auction?.clock.extendFor(time)) return [joined];
    const { clock, event } = this.auction;
    const detail = `extension ${clock.extensions}, to ${formatTime(clock.end)}${clock.isEndingAtRandom ? ', drawn at random' : ''}`;
    return [joined, { event, result: 'extended', price: after?.price, quantity: after?.quantity, detail }];
  }
}
