import { ensure } from '../base/collections.js';
import { SECOND, type Time } from '../calendar/time.js';
import type { Trade } from './trade.js';
import { isSelected, type Selection } from './trade-selection.js';

export const NO_ID = -1;

/** Numbers per trade in a packed block: time, price, quantity, flags and id, all whole. */
const PACKED = 5;
const LARGEST_BLOCK = PACKED * 8192;

/** One ticker's trades, packed so that millions fit in memory and can move between threads. */
export class TradeList {
  private readonly full: Float64Array[] = [];
  private block = new Float64Array(PACKED * 16);
  private used = 0;

  push(time: Time, price: number, quantity: number, flags: number, id: number): void {
    if (this.used === this.block.length) {
      this.full.push(this.block);
      this.block = new Float64Array(Math.min(this.used * 2, LARGEST_BLOCK));
      this.used = 0;
    }
    const { block, used } = this;
    block[used] = time;
    block[used + 1] = price;
    block[used + 2] = quantity;
    block[used + 3] = flags;
    block[used + 4] = id;
    this.used += PACKED;
  }

  get blocks(): Float64Array[] {
    return [...this.full, this.block.subarray(0, this.used)];
  }
}

interface Reel {
  readonly blocks: Float64Array[];
  readonly cancelled: Set<number>;
  /** What the procedures asked for, so that a stored run can keep just those rows. */
  readonly consulted: Map<string, { readonly selection: Selection; readonly trades: Trade[] }>;
}

function compareTrades(a: Trade, b: Trade): number {
  return a.time - b.time || a.price - b.price || a.quantity - b.quantity || a.flags - b.flags;
}

function mix(hash: number, value: number): number {
  const mixed = Math.imul(hash ^ value, 0x9e3779b1);
  return Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) ^ (mixed >>> 13);
}

/** With fewer distinct instants than this, pairs of equal trades may be chance. */
const FEWEST_TO_TELL = 3;

/** The day's trades that some procedure may need. */
export class Tape {
  private readonly reels = new Map<string, Reel>();

  /** With no blocks, this only notes that the ticker traded. */
  add(ticker: string, blocks: readonly Float64Array[] = [], cancelled: Iterable<number> = []): void {
    const reel = ensure(this.reels, ticker, () => ({
      blocks: [],
      cancelled: new Set<number>(),
      consulted: new Map(),
    }));
    reel.blocks.push(...blocks);
    for (const id of cancelled) reel.cancelled.add(id);
  }

  get tickers(): string[] {
    return [...this.reels.keys()];
  }

  /** Files are mostly in order of time, so this looks from the end. */
  hasTradeFrom(time: Time): boolean {
    const isLate = (block: Float64Array): boolean =>
      block.findLastIndex((value, i) => i % PACKED === 0 && value >= time) >= 0;
    return [...this.reels.values()].some(({ blocks }) => blocks.findLast(isLate));
  }

  has(ticker: string): boolean {
    return this.reels.has(ticker);
  }

  select(ticker: string, selection: Selection): Trade[] {
    const consulted = this.reels.get(ticker)?.consulted;
    const trades = (): Trade[] => this.where(ticker, (time, flags) => isSelected(selection, time, flags));
    return consulted
      ? ensure(consulted, JSON.stringify(selection), () => ({ selection, trades: trades() })).trades
      : [];
  }

  /** What the procedures have asked of each ticker. */
  questions(): Map<string, string[]> {
    return new Map([...this.reels].map(([ticker, { consulted }]) => [ticker, [...consulted.keys()]]));
  }

  /** Whether every trade appears an even number of times, as when an export is appended to itself. */
  isDoubled(): boolean {
    const isOdd = ({ blocks }: Reel): boolean =>
      (blocks.reduce((total, { length }) => total + length, 0) / PACKED) % 2 === 1;
    if ([...this.reels.values()].some(isOdd)) return false;
    const instants = new Set<Time>();
    for (const { blocks } of this.reels.values()) {
      // Equal rows cancel out of an exclusive or, in any order.
      let parity = 0;
      for (const block of blocks) {
        for (let i = 0; i < block.length; i += PACKED) {
          parity ^= block.subarray(i, i + PACKED).reduce(mix, 1);
          if (instants.size < FEWEST_TO_TELL) instants.add(block[i]!);
        }
      }
      if (parity !== 0) return false;
    }
    return instants.size >= FEWEST_TO_TELL;
  }

  /** A trade that both tapes hold. Stamps are compared to the second, as one export may have dropped the fraction. */
  firstSharedWith(other: Tape): { ticker: string; time: Time } | undefined {
    const key = ({ time, price, quantity }: Trade): string => `${Math.floor(time / SECOND)} ${price} ${quantity}`;
    for (const ticker of other.tickers.filter((each) => this.has(each))) {
      const own = new Set(this.all(ticker).map(key));
      const shared = other.all(ticker).find((trade) => own.has(key(trade)));
      if (shared) return { ticker, time: shared.time };
    }
    return undefined;
  }

  /** Ids are each file's own, so cancellations are applied before two files of one ticker are joined. */
  merge(other: Tape): this {
    for (const [ticker, reel] of other.reels) {
      const list = new TradeList();
      const trades = this.has(ticker) ? [...this.all(ticker), ...other.all(ticker)] : undefined;
      for (const { time, price, quantity, flags } of trades ?? []) list.push(time, price, quantity, flags, NO_ID);
      this.reels.set(ticker, trades ? { blocks: list.blocks, cancelled: new Set(), consulted: new Map() } : reel);
    }
    return this;
  }

  private all(ticker: string): Trade[] {
    return this.where(ticker, () => true);
  }

  /**
   * What a stored run keeps of each ticker that procedures can read: every trade that a selection
   * returned, and one more to show how the file marked them.
   */
  consulted(): Map<string, Trade[]> {
    const readable = [...this.reels].filter(([, { blocks }]) => blocks.length > 0);
    return new Map(
      readable.map(([ticker, { consulted }]) => {
        const trades = [...consulted.values()].flatMap(({ trades: selected }, i, all) =>
          selected.filter(
            ({ time, flags }) => !all.slice(0, i).some(({ selection }) => isSelected(selection, time, flags)),
          ),
        );
        let seen = 0;
        return [ticker, trades.length > 0 ? trades : this.where(ticker, () => seen++ === 0)];
      }),
    );
  }

  /** In order of time, then of price, so that the order of the file's rows never matters. */
  where(ticker: string, wanted: (time: Time, flags: number) => boolean): Trade[] {
    const reel = this.reels.get(ticker);
    const trades: Trade[] = [];
    for (const block of reel?.blocks ?? []) {
      for (let i = 0; i < block.length; i += PACKED) {
        const time = block[i]! | 0;
        const flags = block[i + 3]! | 0;
        if (wanted(time, flags) && !reel?.cancelled.has(block[i + 4]!))
          trades.push({ time, price: block[i + 1]!, quantity: block[i + 2]!, flags });
      }
    }
    return trades.sort(compareTrades);
  }
}
