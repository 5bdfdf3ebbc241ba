import { groupBy } from '../base/collections.js';
import type { IsoDate } from '../calendar/date.js';
import { black, type BlackTerms } from './black.js';

/** A volatility at a call's delta, both as fractions. */
export interface SurfacePoint {
  readonly contract: string;
  readonly expiry: IsoDate;
  readonly delta: number;
  readonly volatility: number;
}

/** Linear between the points, flat outside them. */
function interpolate(points: readonly (readonly [number, number])[], x: number): number {
  const sorted = points.toSorted(([a], [b]) => a - b);
  const [before, after] = [sorted.findLast(([at]) => at <= x), sorted.find(([at]) => at > x)];
  if (!before || !after) return (before ?? after)?.[1] ?? NaN;
  return before[1] + ((after[1] - before[1]) * (x - before[0])) / (after[0] - before[0]);
}

/**
 * The volatility at which the option's own delta reads that same volatility off the surface.
 * Linear in delta, and linear in total variance between expiries.
 */
export function volatilityOf(
  surface: readonly SurfacePoint[],
  terms: BlackTerms,
  daysTo: (expiry: IsoDate) => number,
  days: number,
): number {
  const smiles = [...groupBy(surface, ({ expiry }) => daysTo(expiry))];
  const quoted = smiles.map(([at]) => at);
  const within = Math.min(Math.max(days, Math.min(...quoted)), Math.max(...quoted));
  const atDelta = (delta: number): number => {
    const variances = smiles.map(
      ([at, smile]) =>
        [
          at,
          interpolate(
            smile.map((point) => [point.delta, point.volatility]),
            delta,
          ) **
            2 *
            at,
        ] as const,
    );
    return within === 0 ? 0 : Math.sqrt(interpolate(variances, within) / within);
  };
  let [low, high] = [0, 1];
  while (high - low > 1e-12) {
    const delta = (low + high) / 2;
    if (black('call', terms, atDelta(delta)).delta > delta) low = delta;
    else high = delta;
  }
  return atDelta(low);
}
