import { ensure, minBy } from '../base/collections.js';
import type { Random } from '../base/random.js';
import { SECOND, type Time } from '../calendar/time.js';
import { type Band, dailyLimits, type Limits, limitsAround } from './bands.js';
import { Board } from './board.js';
import { type Centre, centresWithBooks, type Quote } from './centres.js';
import type { SessionRow, Outcome, TimedEvent } from './events.js';
import { Market, type Rules } from './market.js';

/** All that a base price is made of, as text to compare. */
function priceFingerprint({ quote, resting }: Market): string {
  return [quote.last, quote.bid, quote.ask, quote.centre, resting.bid, resting.ask].join();
}

/** Plays a session's events in order of time, and moves the centres as circular 039/2017, annex I says. */
export class TunnelSession {
  private readonly log: SessionRow[] = [];
  private readonly markets = new Map<string, Market>();
  private readonly centres = new Map<string, Centre>();
  private readonly groups = new Map<string, { band?: Band; isLiquid: boolean }>();
  private readonly changedWidths = new Map<string, Limits>();
  /** By contract. */
  private readonly updates = new Map<string, { readonly interval: number; last: Time }>();

  constructor(
    private readonly board: Board,
    quotes: ReadonlyMap<string, Quote>,
    private readonly random: Random,
  ) {
    for (const [ticker, quote] of quotes) this.markets.set(ticker, new Market(quote, random));
    for (const code of board.contracts)
      for (const [ticker, centre] of this.centresNow(code)) this.centres.set(ticker, centre);
  }

  play(events: readonly TimedEvent[]): SessionRow[] {
    for (const code of this.board.contracts) {
      const [seconds] = this.board
        .instruments(code, this.markets.keys())
        .flatMap((ticker) => this.board.bandOf(ticker)?.updateSeconds ?? []);
      if (seconds) this.updates.set(code, { interval: seconds * SECOND, last: events[0]?.time ?? 0 });
    }
    for (const event of events) {
      this.advanceTo(event.time);
      this.act(event.time, event.ticker, (market, rules) => this.apply(event, market, rules));
    }
    this.advanceTo(Math.max(0, ...[...this.markets.values()].map(({ auctionEnd = 0 }) => auctionEnd)));
    return this.log;
  }

  private apply(action: TimedEvent, market: Market, rules: Rules): Outcome[] {
    switch (action.event) {
      case 'quote':
        return market.requote(action.quote);
      case 'order':
        return market.enter({ ...action.order }, rules);
      case 'cancel':
        return market.cancel(action.id);
      case 'amend':
        return market.amend(action.amendment, rules);
      case 'direct':
        return market.direct(action.direct, rules);
      case 'call':
        return market.closingCall(rules);
      case 'auction':
        return market.callAuction(action.direct, rules);
      case 'arbitrate':
        market.quote = { ...market.quote, centre: action.centre };
        return [{ event: 'arbitrate', result: 'accepted', price: action.centre, detail: 'B3 sets the centre' }];
      case 'bands':
        this.changedWidths.set(action.ticker, action.widths);
        return [{ event: 'bands', result: 'accepted', detail: 'B3 sets the bands' }];
      case 'automatic':
        market.quote = { ...market.quote, centre: undefined };
        this.changedWidths.delete(action.ticker);
        return [{ event: 'automatic', result: 'accepted', detail: 'the usual centre and bands hold again' }];
    }
  }

  private centresNow(code: string): Map<string, Centre> {
    const markets = [...this.markets].filter(([ticker]) => Board.contractOf(ticker) === code);
    return centresWithBooks(
      this.board,
      code,
      new Map(markets.map(([ticker, { quote }]) => [ticker, quote])),
      new Map(markets.map(([ticker, { resting }]) => [ticker, resting])),
    );
  }

  private rulesAt(time: Time, ticker: string): Rules {
    const { board } = this;
    const { band, isLiquid } = ensure(this.groups, ticker, () => ({
      band: board.bandOf(ticker),
      isLiquid: board.isLiquid(ticker),
    }));
    const centre = this.centres.get(ticker)?.price;
    if (!band || !centre) throw new Error(`no tunnel for ${ticker}`);
    const limits = limitsAround(centre, { ...band, widths: this.changedWidths.get(ticker) ?? band.widths });
    return { time, band, isLiquid, centre, limits, daily: dailyLimits(band, board.settlementOf(ticker)) };
  }

  private record(time: Time, ticker: string, outcome: Outcome): void {
    const { centre, limits } = this.rulesAt(time, ticker);
    this.log.push({ ...outcome, time, ticker, centre, limits });
  }

  /** With neither an interval nor a percentage, the centre follows every change. B3's own takes effect at once. */
  private act(time: Time, ticker: string, action: (market: Market, rules: Rules) => Outcome[]): void {
    const market = ensure(this.markets, ticker, () => new Market({}, this.random));
    const rules = this.rulesAt(time, ticker);
    const before = priceFingerprint(market);
    const arbitrated = market.quote.centre;
    for (const outcome of action(market, rules)) this.record(time, ticker, outcome);
    if (priceFingerprint(market) === before) return;
    const code = Board.contractOf(ticker);
    const { band, centre } = rules;
    if (market.quote.centre !== arbitrated) this.update(time, code, `B3's decision on ${ticker}`);
    else if (band.updatePercent) {
      const move = this.centresNow(code).get(ticker)?.price.minus(centre).abs();
      if (move?.gte(centre.abs().times(band.updatePercent).div(100)))
        this.update(time, code, `${ticker} moved by the update percentage`);
    } else if (!band.updateSeconds) this.update(time, code, `a new price of ${ticker}`);
  }

  private update(time: Time, code: string, why: string): void {
    const timer = this.updates.get(code);
    if (timer) timer.last = time;
    for (const [ticker, centre] of this.centresNow(code)) {
      const hasMoved = !this.centres.get(ticker)?.price.eq(centre.price);
      this.centres.set(ticker, centre);
      if (hasMoved)
        this.record(time, ticker, { event: 'centre', result: 'moved', detail: `${centre.method}; ${why}` });
    }
  }

  /** Runs the auctions' ends and the timed updates that fall due, earliest first. */
  private advanceTo(time: Time): void {
    for (;;) {
      const due = [
        ...[...this.markets].map(([ticker, { auctionEnd: at = Infinity }]) => ({
          at,
          run: () => this.act(at, ticker, (market, rules) => market.closeAuction(rules)),
        })),
        ...[...this.updates].map(([code, { last, interval }]) => ({
          at: last + interval,
          run: () => this.update(last + interval, code, 'the update interval passed'),
        })),
      ];
      const next = minBy(due, ({ at }) => at);
      if (!next || next.at > time) return;
      next.run();
    }
  }
}
