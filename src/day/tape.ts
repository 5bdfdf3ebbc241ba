import { ensure } from '../base/collections.js';
import type { Time } from '../calendar/time.js';
import { type Limits, type ListedTrade, NO_ID, type TradeList } from './trade-list.js';
import { isSelected, reachOf, type Selection } from './trade-selection.js';
import type { Units } from './units.js';

/** One ticker's rows. */
export interface TickerTrades {
  /** Absent if no procedure reads its trades. */
  readonly list?: TradeList;
  /** By id, with the price where the cancelling row repeats it. */
  readonly cancelled: Map<number, Units | undefined>;
}

/** The day's trades that some procedure may need. */
export class Tape {
  /** The time of the last row of any symbol, needed or not. */
  latest: Time = -1;
  readonly byTicker = new Map<string, TickerTrades>();
  /** An id as its file wrote it. */
  idText = (id: number): string => `${id}`;
  private readonly excluded: ReadonlyMap<string, readonly ListedTrade[]> = new Map();
  /** What the procedures asked of each ticker. */
  private readonly consulted = new Map<string, Map<string, { selection: Selection; trades: ListedTrade[] }>>();

  get tickers(): string[] {
    return [...this.byTicker.keys()];
  }

  hasTradeFrom(time: Time): boolean {
    return this.latest >= time;
  }

  has(ticker: string): boolean {
    return this.byTicker.has(ticker);
  }

  /** The same trades, of which `select` leaves these out. A stored run still keeps them, so that they can be put back. */
  without(excluded: ReadonlyMap<string, readonly ListedTrade[]>): Tape {
    return Object.assign(new Tape(), this, { excluded });
  }

  select(ticker: string, selection: Selection): ListedTrade[] {
    const trades = this.consult(ticker, selection);
    const excluded = this.excluded.get(ticker);
    const isSame = (a: ListedTrade, b: ListedTrade): boolean =>
      a.line === b.line && a.id === b.id && a.time === b.time;
    return excluded ? trades.filter((trade) => !excluded.some((each) => isSame(each, trade))) : trades;
  }

  private consult(ticker: string, selection: Selection): ListedTrade[] {
    if (!this.byTicker.get(ticker)?.list) return [];
    const answers = ensure(this.consulted, ticker, () => new Map<string, never>());
    return ensure(answers, JSON.stringify(selection), () => ({
      selection,
      trades: this.where(ticker, (time, flags) => isSelected(selection, time, flags), {
        period: reachOf(selection),
      }),
    })).trades;
  }

  /**
   * What a stored run keeps of each ticker that procedures can read: every trade that a selection
   * returned, or else one, to show how the file marked them.
   */
  kept(isWhole = false): Map<string, ListedTrade[]> {
    const keptOf = (ticker: string): ListedTrade[] => {
      if (isWhole) return this.where(ticker, () => true);
      const answers = [...(this.consulted.get(ticker)?.values() ?? [])].filter(({ trades }) => trades.length > 0);
      if (answers.length > 1)
        return this.where(ticker, (time, flags) =>
          answers.some(({ selection }) => isSelected(selection, time, flags)),
        );
      return answers[0]?.trades ?? this.where(ticker, () => true, { most: 1 });
    };
    return new Map([...this.byTicker].filter(([, { list }]) => list).map(([ticker]) => [ticker, keptOf(ticker)]));
  }

  /** What the procedures have asked of each ticker. */
  selections(): Map<string, Selection[]> {
    return new Map(
      [...this.consulted].map(([ticker, answers]) => [
        ticker,
        [...answers.values()].map(({ selection }) => selection),
      ]),
    );
  }

  /** What names each of one ticker's trades: its own id, or else its line in its file. */
  namesOf(trades: readonly ListedTrade[]): string[] {
    const timesSeen = new Map<number, number>();
    return trades.map(({ id, line }) => {
      if (id !== NO_ID) return this.idText(id);
      // Two files may each have a trade on that line.
      const nth = (timesSeen.get(line) ?? 0) + 1;
      timesSeen.set(line, nth);
      return nth === 1 ? `line-${line}` : `line-${line}.${nth}`;
    });
  }

  /** In order of time. Those with one stamp go by their ids, or else stay in the order of their rows. */
  where(ticker: string, wanted: (time: Time, flags: number) => boolean, limits?: Limits): ListedTrade[] {
    const { list, cancelled } = this.byTicker.get(ticker) ?? {};
    if (!list) return [];
    const trades = list.filter((time, flags, id) => wanted(time, flags) && !cancelled?.has(id), limits);
    if (list.timesRise && list.idsRise) return trades;
    const isNumbered = list.numbered === list.length;
    return trades.sort((a, b) => a.time - b.time || (isNumbered ? a.id - b.id : 0));
  }
}
