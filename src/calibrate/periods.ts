import { minBy } from '../base/collections.js';
import { count } from '../base/wording.js';
import { formatPeriod, formatTime, type Period, type Time, WHOLE_DAY } from '../calendar/time.js';
import { type Closing, MINUTE } from './closings.js';
import type { Inference } from './inference.js';

/** A call auctions its maturities block by block, and may take more than an hour. */
const LONGEST = { window: 60 * MINUTE, call: 75 * MINUTE };
/** B3's times are round, and the fewer periods are tried, the fewer fit by chance. */
const ROUND = 5 * MINUTE;
const USUAL_WINDOW = 10 * MINUTE;
/** The search is repeated on B3's prices moved by up to this many steps each way, to see what chance finds. */
const SHIFTS = 10;
const MOST_BY_CHANCE = 2;

interface Candidate {
  readonly period: Period;
  readonly matched: number;
  /** For each shift from −SHIFTS up, the shifted prices that it reproduces. */
  readonly shifted: Int32Array;
}

const lengthOf = ({ start, end }: Period): number => end - start;
const overlap = (a: Period, b: Period): boolean => a.start <= b.end && b.start <= a.end;
const most = (values: readonly number[]): number => values.reduce((a, b) => Math.max(a, b), 0);

function candidateOf(closings: readonly Closing[], period: Period): Candidate {
  const shifted = new Int32Array(2 * SHIFTS + 1);
  for (const closing of closings) {
    const miss = closing.miss(period);
    if (miss !== undefined && Math.abs(miss) <= SHIFTS) shifted[miss + SHIFTS]!++;
  }
  return { period, matched: shifted[SHIFTS]!, shifted };
}

/** Every period of whole minutes, up to the longest, that touches the trades. */
function candidatesOf(closings: readonly Closing[], longest: number): Candidate[] {
  const first = Math.min(...closings.map(({ span }) => span.start));
  const last = Math.max(...closings.map(({ span }) => span.end));
  const candidates: Candidate[] = [];
  for (let start = Math.max(0, first - (first % MINUTE) - longest); start <= last; start += MINUTE)
    for (let end = start + MINUTE; end <= start + longest && end < WHOLE_DAY.end; end += MINUTE)
      candidates.push(candidateOf(closings, { start, end }));
  return candidates;
}

function bestOf(candidates: readonly Candidate[]): Candidate[] {
  const matched = most(candidates.map((candidate) => candidate.matched));
  return candidates.filter((candidate) => candidate.matched === matched);
}

/** Of the searches on shifted prices, how many reproduce as many. */
function asGoodByChance(candidates: readonly Candidate[], matched: number): number {
  const best = Array.from({ length: 2 * SHIFTS + 1 }, (_, i) =>
    most(candidates.map(({ shifted }) => shifted[i]!)),
  );
  return best.filter((found, i) => i !== SHIFTS && found >= matched).length;
}

/** A sign test at two deviations, on the prices that only one of the two reproduces. */
function isClearlyBetter(closings: readonly Closing[], period: Period, other: Period): boolean {
  const only = (a: Period, b: Period): number =>
    closings.filter((closing) => closing.miss(a) === 0 && closing.miss(b) !== 0).length;
  const gained = only(period, other);
  const lost = only(other, period);
  const isUnopposed = !closings.some((closing) => closing.miss(other) === 0);
  return gained > lost && (isUnopposed || gained - lost >= 2 * Math.sqrt(gained + lost));
}

/** Of periods that fit alike, the window most like the starting one, or the shortest call that ends earliest. */
function likeliest(tied: readonly Candidate[], { kind }: Closing, starting?: Period): Candidate | undefined {
  const length = kind === 'call' ? 0 : starting ? lengthOf(starting) : USUAL_WINDOW;
  const end = Math.min(...tied.map(({ period }) => period.end));
  const unlikeness = ({ period }: Candidate): number =>
    Math.abs(lengthOf(period) - length) * WHOLE_DAY.end + Math.abs(period.start - (starting?.start ?? 0));
  return minBy(kind === 'call' ? tied.filter(({ period }) => period.end === end) : tied, unlikeness);
}

function rangeOf(candidates: readonly Candidate[], { period, matched }: Candidate): string {
  const near = candidates.filter((candidate) => candidate.matched >= matched && overlap(candidate.period, period));
  const between = (times: readonly Time[]): string => {
    const first = Math.min(...times);
    const last = Math.max(...times);
    return first === last ? `at ${formatTime(first)}` : `from ${formatTime(first)} to ${formatTime(last)}`;
  };
  const periods = [period, ...near.map((candidate) => candidate.period)];
  return `a start ${between(periods.map(({ start }) => start))} and an end ${between(periods.map(({ end }) => end))}`;
}

export interface InferredPeriod extends Pick<Inference, 'range' | 'evidence'> {
  /** Absent where the starting one is kept. */
  readonly period?: Period;
}

/** The window or call whose trades give B3's prices. All the closings are of one entry and one kind. */
export function inferPeriod(closings: readonly Closing[], starting: Period | undefined): InferredPeriod {
  const [first] = closings;
  if (!first) return { evidence: ['Cannot tell: nothing traded.'] };
  const all = candidatesOf(closings, LONGEST[first.kind]);
  const round = all.filter(({ period }) => period.start % ROUND === 0 && period.end % ROUND === 0);
  const current = starting && candidateOf(closings, starting);
  const share = ({ matched }: Candidate): string => `${matched} of ${count(closings.length, 'traded price')}`;

  // A round period, and then any other, takes the place of the one before only on clear evidence.
  let chosen = current;
  let byChance = 0;
  for (const candidates of [round, all]) {
    const tied = bestOf(candidates);
    const best = likeliest(tied, first, starting);
    if (!best?.matched || (chosen && !isClearlyBetter(closings, best.period, chosen.period))) continue;
    const chance = asGoodByChance(candidates, best.matched);
    const isAlone = tied.every(({ period }) => overlap(period, best.period));
    const priced = closings.filter((closing) => closing.miss(best.period) !== undefined).length;
    if (chance > MOST_BY_CHANCE || !isAlone || best.matched * 4 < priced) continue;
    chosen = best;
    byChance = chance;
  }

  if (!chosen?.matched) {
    const tried = count(closings.length, 'traded price');
    return { evidence: [`Cannot tell: no one period reproduces the ${tried} better than chance.`] };
  }
  const range = rangeOf(all, chosen);
  if (chosen === current)
    return { range, evidence: [`Its trades give ${share(chosen)}, and no other period is clearly better.`] };
  return {
    period: chosen.period,
    range,
    evidence: [
      `Its trades give ${share(chosen)}${current ? `; those of ${formatPeriod(current.period)} give ${current.matched}` : ''}.`,
      `Of ${2 * SHIFTS} searches on shifted prices, ${byChance} did as well.`,
    ],
  };
}
