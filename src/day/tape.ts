import { ensure } from '../base/collections.js';
import type { Time } from '../calendar/time.js';
import type { Limits, ListedTrade, TradeList } from './trade-list.js';
import { isSelected, reachOf, type Selection } from './trade-selection.js';
import type { Trade } from './trade.js';
import type { Units } from './units.js';

/** One ticker's rows. */
export interface Reel {
  /** Absent if no procedure reads its trades. */
  readonly list?: TradeList;
  /** By id, with the price where the cancelling row repeats it. */
  readonly cancelled: Map<number, Units | undefined>;
}

/** The day's trades that some procedure may need. */
export class Tape {
  /** The time of the last row of any symbol, needed or not. */
  latest: Time = -1;
  readonly reels = new Map<string, Reel>();
  /** An id as its file wrote it. */
  idText = (id: number): string => `${id}`;
  /** What the procedures asked of each ticker. */
  private readonly consulted = new Map<string, Map<string, { selection: Selection; trades: Trade[] }>>();

  get tickers(): string[] {
    return [...this.reels.keys()];
  }

  hasTradeFrom(time: Time): boolean {
    return this.latest >= time;
  }

  has(ticker: string): boolean {
    return this.reels.has(ticker);
  }

  select(ticker: string, selection: Selection): Trade[] {
    if (!this.reels.get(ticker)?.list) return [];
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
  kept(): Map<string, Trade[]> {
    const keptOf = (ticker: string): Trade[] => {
      const answers = [...(this.consulted.get(ticker)?.values() ?? [])].filter(({ trades }) => trades.length > 0);
      if (answers.length > 1)
        return this.where(ticker, (time, flags) =>
          answers.some(({ selection }) => isSelected(selection, time, flags)),
        );
      return answers[0]?.trades ?? this.where(ticker, () => true, { most: 1 });
    };
    return new Map([...this.questions().keys()].map((ticker) => [ticker, keptOf(ticker)]));
  }

  /** What the procedures have asked of each ticker that has trades. */
  questions(): Map<string, string[]> {
    const readable = [...this.reels].filter(([, { list }]) => list);
    return new Map(readable.map(([ticker]) => [ticker, [...(this.consulted.get(ticker)?.keys() ?? [])]]));
  }

  /** In order of time. Those with one stamp go by their ids, or else stay in the order of their rows. */
  where(ticker: string, wanted: (time: Time, flags: number) => boolean, limits?: Limits): ListedTrade[] {
    const { list, cancelled } = this.reels.get(ticker) ?? {};
    if (!list) return [];
    const trades = list.filter((time, flags, id) => wanted(time, flags) && !cancelled?.has(id), limits);
    if (list.timesRise && list.idsRise) return trades;
    const isNumbered = list.numbered === list.length;
    return trades.sort((a, b) => a.time - b.time || (isNumbered ? a.id - b.id : 0));
  }
}
