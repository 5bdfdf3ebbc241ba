import type { Findings, Place } from '../../base/problems.js';
import { formatTime, type Period, SECOND, type Time } from '../../calendar/time.js';
import { isCrossed, type Snapshot } from '../../day/books.js';
import type { Side } from '../../day/spread.js';
import type { Lot, Units } from '../../day/units.js';

export const SIDE_NUMBERS = { bid: 0, ask: 1 } as const;
export const NO_LEVEL = -1;

/** Numbers per offer: side, price, quantity, level, and the number of its file and its line. */
const PACKED = 6;

/** Room for a bid and an ask, as most books have. An empty array would grow to three times that. */
const ONE_LEVEL = Array.from({ length: 2 * PACKED }, () => 0);

/** The rows of one instant. */
interface Held {
  time: Time;
  size: number;
  readonly offers: number[];
}

/** One ticker's snapshots: the latest for each sample instant, so that a whole day's books take the memory of a window. */
export class Shelf {
  private readonly slots = new Map<number, Held>();
  /** The last one up to the window's start. It is reused, as it is often replaced. */
  private readonly opening: Held = { time: -1, size: 0, offers: [] };

  constructor(
    private readonly ticker: string,
    readonly window: Period | undefined,
    private readonly keepsEveryChange: boolean,
  ) {}

  private heldFor(elapsed: number): Held {
    if (elapsed < (this.keepsEveryChange ? 0 : 1)) return this.opening;
    const slot = this.keepsEveryChange ? elapsed : Math.ceil(elapsed / SECOND);
    let held = this.slots.get(slot);
    if (!held) this.slots.set(slot, (held = { time: -1, size: 0, offers: ONE_LEVEL.slice() }));
    return held;
  }

  /** A quantity of zero marks an empty side. */
  add(time: Time, side: number, price: Units, quantity: number, level: number, file: number, line: number): void {
    if (!this.window || time >= this.window.end) return;
    const held = this.heldFor(time - this.window.start);
    if (time < held.time) return;
    if (time > held.time) {
      held.time = time;
      held.size = 0;
    }
    if (quantity === 0) return;
    const { offers } = held;
    // The sieve hands over an opening's rows last, and they go back among the others by their lines.
    let at = held.size;
    for (; at > 0 && offers[at - 2] === file && offers[at - 1]! > line; at -= PACKED)
      for (let i = 0; i < PACKED; i++) offers[at + i] = offers[at + i - PACKED]!;
    offers[at] = side;
    offers[at + 1] = price;
    offers[at + 2] = quantity;
    offers[at + 3] = level;
    offers[at + 4] = file;
    offers[at + 5] = line;
    held.size += PACKED;
  }

  private unpacked({ time, size, offers }: Held, fail: (at: number, message: string) => void): Snapshot {
    const sides: Record<Side, Lot[]> = { bid: [], ask: [] };
    for (let at = 0; at < size; at += PACKED) {
      const side = offers[at] === SIDE_NUMBERS.bid ? 'bid' : 'ask';
      const toldBy = offers[at + 3] === NO_LEVEL ? 1 : 3;
      let isRepeat = false;
      for (let other = 0; other < at; other += PACKED)
        isRepeat ||= offers[other] === offers[at] && offers[other + toldBy] === offers[at + toldBy];
      if (isRepeat)
        fail(
          at,
          `this ${side} is twice in the book of ${this.ticker} at ${formatTime(time)}; keep one row per level`,
        );
      // Copied to its exact length: a pushed array reserves room for sixteen more.
      else {
        const lot = { price: offers[at + 1]!, quantity: offers[at + 2]! };
        sides[side] = sides[side].length === 0 ? [lot] : sides[side].concat(lot);
      }
    }
    return { time, bid: sides.bid, ask: sides.ask };
  }

  /** In order of time, and checked. `files` are the names that rows were added under, by number. */
  snapshots(files: readonly string[], findings: Findings): Snapshot[] {
    const all = [this.opening, ...this.slots.values()]
      .filter(({ time }) => time >= 0)
      .sort((a, b) => a.time - b.time);
    this.slots.clear();
    const placeOf = ({ offers }: Held, at: number): Place => ({
      file: files[offers[at + 4]!],
      line: offers[at + 5],
    });
    const snapshots = all.map((held) =>
      this.unpacked(held, (at, message) => findings.problem(placeOf(held, at), message)),
    );

    // An auction can cross a real book for a moment; one that is mostly crossed has its sides swapped.
    const crossed = all.filter((_, i) => isCrossed(snapshots[i]!));
    if (!crossed[0]) return snapshots;
    const place = placeOf(crossed[0], 0);
    const what = `the book of ${this.ticker} at ${formatTime(crossed[0].time)} is crossed, with a bid above an ask`;
    if (crossed.length * 2 > all.length)
      findings.problem(place, `${what}; check the side column (for a rate, the bid is the lower rate)`);
    else
      findings.warn(
        'crossed-book',
        `${place.file}:${place.line}: ${what}; its ${crossed.length} crossed snapshots are not sampled`,
      );
    return snapshots;
  }
}
