import type { Findings, Place } from '../../base/problems.js';
import { formatTime, type Period, SECOND, type Time } from '../../calendar/time.js';
import { type Book, isCrossed, type Snapshot } from '../../day/books.js';
import type { Lot, Units } from '../../day/units.js';

export const SIDE_NUMBERS = { bid: 0, ask: 1 } as const;
export const NO_LEVEL = -1;

/** A row's numbers. `earlier` is where the row before it in its snapshot is, or else the next free place. */
const AT = { time: 0, side: 1, price: 2, quantity: 3, level: 4, file: 5, line: 6, earlier: 7 } as const;
const PACKED = 8;
const NONE = -1;
/** A new row is compared with this many of its snapshot. A deeper one is left to `check`. */
const MOST_COMPARED = 64;

/** Most books are shallow, and a push onto an empty array makes room for seventeen. */
function appended<T>(items: T[] | undefined, item: T): T[] {
  items?.push(item);
  return items ?? [item];
}

/**
 * One ticker's snapshots: the latest for each sample instant, so that a whole day's books take the memory of a window.
 * They are packed, and made into objects only while they are read.
 */
export class PackedBook implements Book {
  /** Where the last row of each snapshot is. */
  private readonly slots = new Map<number, number>();
  private rows = new Float64Array(0);
  private used = 0;
  private free = NONE;
  /** Two rows of some snapshot may repeat or cross each other, so `check` has to look. */
  private isInDoubt = false;

  constructor(
    private readonly ticker: string,
    readonly window: Period | undefined,
    private readonly keepsEveryChange: boolean,
  ) {}

  /** All that comes before the window's first sample shares one slot. */
  private slotOf(elapsed: number): number {
    return this.keepsEveryChange ? Math.max(elapsed, -1) : elapsed > 0 ? Math.ceil(elapsed / SECOND) : 0;
  }

  private release(last: number): void {
    const { rows } = this;
    let first = last;
    while (rows[first + AT.earlier] !== NONE) first = rows[first + AT.earlier]! | 0;
    rows[first + AT.earlier] = this.free;
    this.free = last;
  }

  private place(): number {
    const { free, used, rows } = this;
    if (free !== NONE) {
      this.free = rows[free + AT.earlier]! | 0;
      return free;
    }
    if (used === rows.length) (this.rows = new Float64Array(Math.max(4 * used, 128 * PACKED))).set(rows);
    this.used += PACKED;
    return used;
  }

  /** A quantity of zero or less marks an empty side. */
  add(time: Time, side: number, price: Units, quantity: number, level: number, file: number, line: number): void {
    if (!this.window || time >= this.window.end) return;
    const slot = this.slotOf(time - this.window.start);
    let earlier = this.slots.get(slot) ?? NONE;
    if (earlier !== NONE) {
      const standing = this.rows[earlier + AT.time]!;
      if (time < standing) return;
      if (time > standing) {
        this.release(earlier);
        earlier = NONE;
      }
    }
    const at = this.place();
    const { rows } = this;
    rows[at + AT.time] = time;
    rows[at + AT.side] = side;
    rows[at + AT.price] = price;
    rows[at + AT.quantity] = Math.max(quantity, 0);
    rows[at + AT.level] = level;
    rows[at + AT.file] = file;
    rows[at + AT.line] = line;
    rows[at + AT.earlier] = earlier;
    this.slots.set(slot, at);
    this.isInDoubt ||= this.clashes(at);
  }

  /** Whether a row has the price or the level of an earlier one on its side, or crosses one on the other. */
  private clashes(at: number): boolean {
    const { rows } = this;
    const side = rows[at + AT.side];
    const level = rows[at + AT.level];
    let compared = 0;
    for (let other = rows[at + AT.earlier]! | 0; other !== NONE; other = rows[other + AT.earlier]! | 0) {
      if (++compared > MOST_COMPARED) return true;
      const above = rows[at + AT.price]! - rows[other + AT.price]!;
      if (rows[other + AT.side] !== side) {
        if (side === SIDE_NUMBERS.bid ? above > 0 : above < 0) return true;
      } else if (above === 0 || (level !== NO_LEVEL && rows[other + AT.level] === level)) return true;
    }
    return false;
  }

  /** The last row of each snapshot, in order of time. */
  private lastRows(): number[] {
    const { rows } = this;
    return [...this.slots.values()].sort((a, b) => rows[a + AT.time]! - rows[b + AT.time]!);
  }

  /** A snapshot's offers in the order of their lines, which is not the one in which the scanner hands over an opening. */
  private offersUpTo(last: number): number[] {
    const { rows } = this;
    const order = (a: number, b: number): number =>
      rows[a + AT.file]! - rows[b + AT.file]! || rows[a + AT.line]! - rows[b + AT.line]!;
    let offers: number[] | undefined;
    let isInOrder = true;
    for (let at = last; at !== NONE; at = rows[at + AT.earlier]! | 0) {
      if (rows[at + AT.quantity] === 0) continue;
      isInOrder &&= !offers || order(at, offers[offers.length - 1]!) < 0;
      offers = appended(offers, at);
    }
    return (isInOrder ? offers?.reverse() : offers?.sort(order)) ?? [];
  }

  private unpacked(last: number, offers: readonly number[]): Snapshot {
    const { rows } = this;
    let bid: Lot[] | undefined;
    let ask: Lot[] | undefined;
    for (const at of offers) {
      const lot = { price: rows[at + AT.price]!, quantity: rows[at + AT.quantity]! };
      if (rows[at + AT.side] === SIDE_NUMBERS.bid) bid = appended(bid, lot);
      else ask = appended(ask, lot);
    }
    return { time: rows[last + AT.time]! | 0, bid: bid ?? [], ask: ask ?? [] };
  }

  snapshots(): Snapshot[] {
    return this.lastRows().map((last) => this.unpacked(last, this.offersUpTo(last)));
  }

  /** Whether an offer has the level, or without one the price, of one already `seen` on its side. It is then seen too. */
  private isRepeat(at: number, seen: Set<string>): boolean {
    const { rows } = this;
    const price = `${rows[at + AT.side]} price ${rows[at + AT.price]}`;
    const level = `${rows[at + AT.side]} level ${rows[at + AT.level]}`;
    const isRepeat = seen.has(rows[at + AT.level] === NO_LEVEL ? price : level);
    seen.add(price).add(level);
    return isRepeat;
  }

  /** `files` are the names that rows were added under, by number. */
  check(files: readonly string[], findings: Findings): void {
    if (!this.isInDoubt) return;
    const { rows, ticker } = this;
    const placeOf = (at: number): Place => ({ file: files[rows[at + AT.file]!], line: rows[at + AT.line] });
    const bookAt = (at: number): string => `the book of ${ticker} at ${formatTime(rows[at + AT.time]!)}`;
    const isSound = (at: number, seen: Set<string>): boolean => {
      if (!this.isRepeat(at, seen)) return true;
      const side = rows[at + AT.side] === SIDE_NUMBERS.bid ? 'bid' : 'ask';
      findings.problem(placeOf(at), `this ${side} is twice in ${bookAt(at)}; keep one row per level`);
      return false;
    };
    const crossed: number[] = [];
    for (const last of this.lastRows()) {
      const seen = new Set<string>();
      const offers = this.offersUpTo(last).filter((at) => isSound(at, seen));
      if (isCrossed(this.unpacked(last, offers))) crossed.push(offers[0]!);
    }

    // An auction can cross a real book for a moment; one that is mostly crossed has its sides swapped.
    const [first] = crossed;
    if (first === undefined) return;
    const place = placeOf(first);
    const what = `${bookAt(first)} is crossed, with a bid above an ask`;
    if (crossed.length * 2 > this.slots.size)
      findings.problem(place, `${what}; check the side column (for a rate, the bid is the lower rate)`);
    else
      findings.warn(
        'crossed-book',
        `${place.file}:${place.line}: ${what}; its ${crossed.length} crossed snapshots are not sampled`,
      );
  }
}
