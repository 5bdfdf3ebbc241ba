import jStat from 'jstat';
import { memoized } from '../base/collections.js';

/** A volatility at a call's delta, undiscounted and on the forward. Both are fractions. */
export interface SmileNode {
  readonly delta: number;
  readonly volatility: number;
}

/** Where an expiry's nodes lie among its strikes. */
export interface SmileTerms {
  readonly forward: number;
  /** The forward on which nodes become strikes, where that is not the premium's. */
  readonly nodeForward?: number;
  /** Turns a strike of the model into the strike as it is quoted, where the two differ. */
  readonly asQuoted?: (strike: number) => number;
}

/** The deltas at which B3 holds an expiry's volatilities, from the lowest strike to the highest. */
export const B3_DELTAS = [0.99, 0.9, 0.75, 0.63, 0.5, 0.37, 0.25, 0.1, 0.01] as const;

/** Black's d₁ at a call's delta. */
export const d1AtDelta = memoized((delta: number): number => jStat.normal.inv(delta, 0, 1));

/** Of points in order of x: `blend` of the two around it, and flat outside them. */
export function between(
  points: readonly (readonly [x: number, y: number])[],
  x: number,
  blend: (before: number, after: number, weight: number) => number,
): number {
  const before = points.findLast(([at]) => at <= x);
  const after = points.find(([at]) => at > x);
  if (!before || !after) return (before ?? after)?.[1] ?? NaN;
  return blend(before[1], after[1], (x - before[0]) / (after[0] - before[0]));
}

export const geometric = (before: number, after: number, weight: number): number =>
  before ** (1 - weight) * after ** weight;

/** A step of zero leaves the volatility as it is. */
export function roundedTo(step: number, volatility: number): number {
  return step > 0 ? Math.round(volatility / step) * step : volatility;
}

/**
 * One expiry's volatilities, as B3 reads them. No document gives the convention; it is the one that returns B3's
 * premiums. Each node becomes a strike at its own volatility, and ln σ is linear in the quoted strike between them.
 */
export class Smile {
  /** From the highest delta to the lowest. */
  readonly nodes: readonly (SmileNode & { readonly strike: number })[];
  private readonly points: readonly (readonly [number, number])[];
  private readonly asQuoted: (strike: number) => number;

  /** `years` is DU/252, even for D11 to D14, whose premiums count calendar days. */
  constructor(nodes: readonly SmileNode[], terms: SmileTerms, years: number) {
    const forward = terms.nodeForward ?? terms.forward;
    this.asQuoted = terms.asQuoted ?? ((strike) => strike);
    this.nodes = nodes
      .toSorted((a, b) => b.delta - a.delta)
      .map((node) => {
        const deviation = node.volatility * Math.sqrt(years);
        return { ...node, strike: forward * Math.exp(deviation ** 2 / 2 - deviation * d1AtDelta(node.delta)) };
      });
    this.points = this.nodes.map(({ strike, volatility }) => [this.asQuoted(strike), volatility]);
  }

  volatilityAt(strike: number): number {
    return between(this.points, this.asQuoted(strike), geometric);
  }

  /** A node whose strike is below that of a higher delta, which no market has. */
  get crossedNode(): SmileNode | undefined {
    return this.nodes.find(({ strike }, i) => strike < (this.nodes[i - 1]?.strike ?? -Infinity));
  }
}
