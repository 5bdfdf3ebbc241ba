import { type Period, type Time, within } from '../calendar/time.js';
import type { Trade } from './trade.js';
import type { Units } from './units.js';

export const NO_ID = -1;

/** A trade as its file lists it. */
export interface ListedTrade extends Trade {
  readonly id: number;
  readonly line: number;
}

/** Numbers per trade in a block: time, price, quantity, id, and the line with the flags in its low bits. */
const PACKED = 5;
const FLAG_ROOM = 256;
const LARGEST_BLOCK = PACKED * 8192;

type TradeTest = (time: Time, flags: number, id: number) => boolean;

export interface Limits {
  readonly most?: number;
  readonly period?: Period;
}

const EVER: Period = { start: -Infinity, end: Infinity };

/** Where the first trade from this time on is, in a block that is in order of time. */
function firstFrom(block: Float64Array, time: Time): number {
  let low = 0;
  let high = block.length / PACKED;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (block[middle * PACKED]! < time) low = middle + 1;
    else high = middle;
  }
  return low * PACKED;
}

/** One ticker's trades in the order of their rows, packed so that millions fit in memory. */
export class TradeList {
  length = 0;
  /** How many have an id. */
  numbered = 0;
  /** Each id is above the one before, so none is repeated. */
  idsRise = true;
  /** No time is before the one above it; and, for `timesFall`, none is after. */
  timesRise = true;
  timesFall = true;
  private lastId = NO_ID;
  private lastTime: Time = 0;
  private readonly full: Float64Array[] = [];
  private block = new Float64Array(PACKED * 16);
  private used = 0;

  static of(trades: Iterable<ListedTrade>): TradeList {
    const list = new TradeList();
    for (const { time, price, quantity, flags, id, line } of trades)
      list.push(time, price, quantity, flags, id, line);
    return list;
  }

  push(time: Time, price: Units, quantity: number, flags: number, id: number, line: number): void {
    if (this.used === this.block.length) {
      this.full.push(this.block);
      this.block = new Float64Array(Math.min(this.used * 2, LARGEST_BLOCK));
      this.used = 0;
    }
    const { block, used } = this;
    block[used] = time;
    block[used + 1] = price;
    block[used + 2] = quantity;
    block[used + 3] = id;
    block[used + 4] = line * FLAG_ROOM + flags;
    this.used += PACKED;
    this.length++;
    if (time < this.lastTime) this.timesRise = false;
    else if (time > this.lastTime && this.length > 1) this.timesFall = false;
    this.lastTime = time;
    if (id === NO_ID) return;
    this.numbered++;
    if (id <= this.lastId) this.idsRise = false;
    this.lastId = id;
  }

  /** No trade outside `period` is asked about. */
  filter(wanted: TradeTest = () => true, { most = Infinity, period = EVER }: Limits = {}): ListedTrade[] {
    const trades: ListedTrade[] = [];
    for (const block of [...this.full, this.block.subarray(0, this.used)]) {
      const [from, to] = this.timesRise
        ? [firstFrom(block, period.start), firstFrom(block, period.end)]
        : [0, block.length];
      for (let i = from; i < to && trades.length < most; i += PACKED) {
        const time = block[i]! | 0;
        const id = block[i + 3]!;
        const flags = block[i + 4]! & (FLAG_ROOM - 1);
        if (!(within(time, period) && wanted(time, flags, id))) continue;
        const line = (block[i + 4]! - flags) / FLAG_ROOM;
        trades.push({ time, price: block[i + 1]!, quantity: block[i + 2]!, flags, id, line });
      }
    }
    return trades;
  }
}
