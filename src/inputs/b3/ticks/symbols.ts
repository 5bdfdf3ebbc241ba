import type { Period } from '../../../calendar/time.js';
import { TradeList } from '../../../market/tape.js';
import { type Interest, periodOfInterest } from '../../interest.js';

/** A symbol met in the file. */
export interface Listing {
  readonly ticker: string;
  /** Absent if no procedure reads its trades, in which case its rows are skipped unread. */
  readonly period: Period | undefined;
  readonly trades: TradeList | undefined;
  readonly cancelled: number[];
  /** It has a row of the trade date. */
  isOfTheDay: boolean;
}

/** A symbol of up to 12 bytes is its three 32-bit words. Every future and roll is that short. */
export const MOST_SYMBOL_BYTES = 12;

function hash(a: number, b: number, c: number): number {
  const mixed = Math.imul(a ^ Math.imul(b ^ c, 0x85ebca6b), 0x9e3779b1);
  return mixed ^ (mixed >>> 15);
}

/** An open-addressed table from a symbol's words to its listing, so that a row is placed without making a string. */
export class SymbolTable {
  readonly listings: Listing[] = [];
  private keys = new Int32Array(4 * 1024);
  private mask = 1023;

  constructor(private readonly interest: Interest) {}

  find(a: number, b: number, c: number): Listing {
    const { keys, mask } = this;
    for (let slot = hash(a, b, c) & mask; ; slot = (slot + 1) & mask) {
      const at = slot << 2;
      const entry = keys[at + 3]!;
      if (entry === 0) return this.insert(at, a, b, c);
      if (keys[at] === a && keys[at + 1] === b && keys[at + 2] === c) return this.listings[entry - 1]!;
    }
  }

  private insert(at: number, a: number, b: number, c: number): Listing {
    const ticker = Buffer.from(Int32Array.of(a, b, c).buffer)
      .toString('latin1')
      .replace(/\0+$/, '')
      .trim()
      .toUpperCase();
    const period = periodOfInterest(this.interest, ticker);
    const listing: Listing = {
      ticker,
      period,
      trades: period && new TradeList(),
      cancelled: [],
      isOfTheDay: false,
    };
    this.keys.set([a, b, c, this.listings.push(listing)], at);
    if (this.listings.length * 4 > this.mask) this.grow();
    return listing;
  }

  private grow(): void {
    const old = this.keys;
    this.mask = this.mask * 4 + 3;
    const keys = (this.keys = new Int32Array(4 * (this.mask + 1)));
    for (let at = 0; at < old.length; at += 4) {
      if (old[at + 3] === 0) continue;
      let slot = hash(old[at]!, old[at + 1]!, old[at + 2]!) & this.mask;
      while (keys[(slot << 2) + 3] !== 0) slot = (slot + 1) & this.mask;
      keys.set(old.subarray(at, at + 4), slot << 2);
    }
  }
}
