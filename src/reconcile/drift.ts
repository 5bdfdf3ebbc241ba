import { groupBy } from '../base/collections.js';
import type { Warning } from '../base/problems.js';
import type { ReconciliationRow } from './row.js';
import { percent } from './totals.js';

/** Of the prices computed, those that match or are explained. */
interface Fit {
  readonly fitting: number;
  readonly computed: number;
}

interface DailyFit extends Fit {
  readonly date: string;
}

/** A lasting change in how well a contract's rule fits B3's prices. */
export interface Drift {
  readonly contract: string;
  /** The first day of the new level. */
  readonly from: string;
  /** A rise means that the rule did not fit before that day. */
  readonly direction: 'fall' | 'rise';
  readonly before: Fit;
  readonly after: Fit;
}

/** On each side of a change, counting the days on which the contract had a price computed. */
const LEAST_DAYS = 10;
const LEAST_CHANGE = 0.25;
/** In standard errors. High, because the best of all dates is taken. */
const LEAST_SCORE = 5;
/** Each side is judged on at most this many days, so that a quarter's trouble is not lost among ten years. */
const MOST_DAYS = 60;

function pooled(days: readonly Fit[]): Fit {
  let fitting = 0;
  let computed = 0;
  for (const day of days) [fitting, computed] = [fitting + day.fitting, computed + day.computed];
  return { fitting, computed };
}

/** The share that fits, and its variance. A day's prices miss together, so the day is the observation. */
function shareOf(days: readonly Fit[]): { share: number; variance: number } {
  const { fitting, computed } = pooled(days);
  const share = fitting / computed;
  const scatter = days.reduce((total, day) => total + (day.fitting - share * day.computed) ** 2, 0);
  // One more day, wholly against the rest, keeps a short perfect stretch from looking certain.
  return { share, variance: (scatter + (computed / days.length) ** 2) / computed ** 2 };
}

function sidesOf(days: readonly DailyFit[], at: number): [DailyFit[], DailyFit[]] {
  return [days.slice(Math.max(0, at - MOST_DAYS), at), days.slice(at, at + MOST_DAYS)];
}

function isChange([earlier, later]: readonly [Fit[], Fit[]]): boolean {
  if (Math.min(earlier.length, later.length) < LEAST_DAYS) return false;
  const a = shareOf(earlier);
  const b = shareOf(later);
  const change = Math.abs(a.share - b.share);
  return change >= LEAST_CHANGE && change >= LEAST_SCORE * Math.sqrt(a.variance + b.variance);
}

/** How much better two levels describe the days than one, by least squares. */
function gainOf(sides: readonly [Fit[], Fit[]]): number {
  const a = pooled(sides[0]);
  const b = pooled(sides[1]);
  const change = a.fitting / a.computed - b.fitting / b.computed;
  return (change ** 2 * a.computed * b.computed) / (a.computed + b.computed);
}

/** Binary segmentation: the clearest change, and then those before and after it. */
function changesIn(days: readonly DailyFit[]): number[] {
  let best: { at: number; gain: number } | undefined;
  for (let at = LEAST_DAYS; at <= days.length - LEAST_DAYS; at++) {
    const sides = sidesOf(days, at);
    const gain = gainOf(sides);
    if (gain > (best?.gain ?? 0) && isChange(sides)) best = { at, gain };
  }
  if (!best) return [];
  const { at } = best;
  return [...changesIn(days.slice(0, at)), at, ...changesIn(days.slice(at)).map((later) => later + at)];
}

function dailyFits(rows: readonly ReconciliationRow[]): DailyFit[] {
  return [...groupBy(rows, ({ date }) => date)].map(([date, day]) => ({
    date,
    computed: day.length,
    fitting: day.filter(({ explained }) => explained !== 'no').length,
  }));
}

/** `rows` are in order of date. */
export function driftsOf(rows: readonly ReconciliationRow[]): Drift[] {
  const computed = rows.filter(({ status }) => status === 'match' || status === 'differs');
  return [...groupBy(computed, ({ contract }) => contract)].flatMap(([contract, own]) => {
    const days = dailyFits(own);
    return changesIn(days).map((at, i, all) => {
      const before = pooled(days.slice(all[i - 1] ?? 0, at));
      const after = pooled(days.slice(at, all[i + 1]));
      const direction = after.fitting / after.computed < before.fitting / before.computed ? 'fall' : 'rise';
      return { contract, from: days[at]?.date ?? '', direction, before, after };
    });
  });
}

export function driftWarning({ contract, from, direction, before, after }: Drift): Warning {
  const [was, is] = [before, after].map(({ fitting, computed }) => `${percent(fitting, computed)} of ${computed}`);
  const [verb, doubt] = direction === 'fall' ? ['fell', 'since'] : ['rose', 'before'];
  return {
    code: 'rule-drift',
    message: `${contract}: from ${from} the share of computed prices that match or are explained ${verb} from ${was} to ${is}; the rule or the annex may not be B3's ${doubt} then`,
    contracts: [contract],
  };
}
