import { ensure, groupBy, minBy, unique } from '../base/collections.js';
import type { Month } from '../calendar/date.js';
import type { Move } from './moves.js';

/** The moves of each day. */
type Days = readonly (readonly Move[])[];

export interface FittedBlock {
  readonly months: readonly Month[];
  /** Absent where the most open contracts choose as well. */
  readonly key?: Month;
}

/** What reproducing one untraded price of the month is worth. The costs below are in the same unit. */
const PRICE = 100;
/** A traded maturity that moved exactly as its key was probably priced from it too, but may not have been. */
const TRADED_SHARE = 0.1;
/** A new boundary must earn more than one price, or it would be drawn around a coincidence. */
const NEW_BOUNDARY_COST = 110;
/** These two only settle ties, in favour of changing less. */
const DROPPED_BOUNDARY_COST = 5;
const NAMED_KEY_COST = 5;

interface ScoredBlock extends FittedBlock {
  readonly score: number;
  /** By day. Absent where none of the block traded. */
  readonly keys: readonly (Move | undefined)[];
  /** By day, the moves that must then follow another block. */
  readonly keyless: readonly (readonly Move[])[];
}

function worth({ isTraded, leaders }: Move, key: Move | undefined): number {
  return key && leaders.includes(key.month) ? PRICE * (isTraded ? TRADED_SHARE : 1) : 0;
}

/** §4.1 P3 and §4.4 P3: the named key if it traded, or else the first in rank that did. */
function scoreBlock(days: Days, months: readonly Month[], key?: Month): ScoredBlock {
  let score = key ? -NAMED_KEY_COST : 0;
  const keyless: Move[][] = [];
  const keys = days.map((moves) => {
    const own = moves.filter(({ month }) => months.includes(month));
    const traded = own.filter(({ isTraded }) => isTraded);
    const leader = traded.find(({ month }) => month === key) ?? traded[0];
    for (const move of own) score += worth(move, leader);
    keyless.push(leader ? [] : own);
    return leader;
  });
  return { months, key, score, keys, keyless };
}

/** §4.4 P4: a block in which nothing traded follows the nearest key of another. */
function scoreKeyless(days: Days, blocks: readonly ScoredBlock[]): number {
  let score = 0;
  days.forEach((_, day) => {
    for (const move of blocks.flatMap(({ keyless }) => keyless[day] ?? [])) {
      const keys = blocks.flatMap((block) => block.keys[day] ?? []);
      const inOrder = keys.sort((a, b) => a.businessDays - b.businessDays);
      const nearest = minBy(inOrder, ({ businessDays }) => Math.abs(businessDays - move.businessDays));
      score += worth(move, nearest);
    }
  });
  return score;
}

/** Every way of giving one run of neighbouring maturities to a block, new or not. A label names a maturity's block. */
function* neighboursOf(labels: readonly number[]): Generator<number[]> {
  for (const label of [Math.max(...labels) + 1, ...unique(labels)])
    for (let to = labels.length; to > 0; to--)
      for (let from = to - 1; from >= 0; from--) yield [...labels].fill(label, from, to);
}

/** A maturity that seldom trades can mimic the key that it follows, so only one that mostly trades may be named. */
function isLiquid(days: Days, month: Month): boolean {
  const balance = (moves: readonly Move[]): number => {
    const move = moves.find((each) => each.month === month);
    return move ? (move.isTraded ? 1 : -1) : 0;
  };
  return days.reduce((total, day) => total + balance(day), 0) >= 0;
}

interface Partition {
  readonly labels: readonly number[];
  readonly blocks: readonly ScoredBlock[];
  readonly score: number;
}

/** What it costs to draw boundaries that the starting blocks lack, and to drop those that they have. */
function costOfChange(labels: readonly number[], starting: readonly number[]): number {
  const isBoundary = (of: readonly number[], i: number): boolean => i > 0 && of[i] !== of[i - 1];
  const only = (a: readonly number[], b: readonly number[]): number =>
    a.filter((_, i) => isBoundary(a, i) && !isBoundary(b, i)).length;
  return only(labels, starting) * NEW_BOUNDARY_COST + only(starting, labels) * DROPPED_BOUNDARY_COST;
}

/**
 * The blocks that reproduce the most moves for the least change. `starting` gives the starting block of each of
 * the months, which are in order. The search climbs from those blocks and from a single one, and takes the better.
 */
export function bestPartition(
  days: Days,
  starting: ReadonlyMap<Month, number>,
  namesKeys: boolean,
): FittedBlock[] {
  const months = [...starting.keys()];
  const startingLabels = [...starting.values()];
  const keys = namesKeys ? months.filter((month) => isLiquid(days, month)) : [];
  const known = new Map<string, ScoredBlock>();
  const withBestKey = (own: readonly Month[]): ScoredBlock =>
    ensure(known, own.join(), () =>
      own
        .filter((month) => keys.includes(month))
        .map((key) => scoreBlock(days, own, key))
        .reduce((best, block) => (block.score > best.score ? block : best), scoreBlock(days, own)),
    );
  const judged = (labels: readonly number[]): Partition => {
    const blocks = [...groupBy(months, (month) => labels[months.indexOf(month)]).values()].map(withBestKey);
    const score = blocks.reduce((total, block) => total + block.score, scoreKeyless(days, blocks));
    return { labels, blocks, score: score - costOfChange(labels, startingLabels) };
  };
  const better = (a: Partition, b: Partition): Partition => (b.score > a.score ? b : a);
  const climbed = (from: Partition): Partition => {
    const next = [...neighboursOf(from.labels)].map(judged).reduce(better, from);
    return next === from ? from : climbed(next);
  };
  const best = better(climbed(judged(startingLabels)), climbed(judged(months.map(() => 0))));
  return best.blocks.map(({ months: own, key }) => ({ months: own, key }));
}
