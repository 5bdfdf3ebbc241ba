import { groupBy, unique } from '../base/collections.js';
import type { IsoDate } from '../calendar/date.js';
import { YEAR } from '../curves/compounding.js';
import { around } from '../curves/interpolation.js';
import { missing } from '../curves/price-view.js';
import type { Catalogue } from '../day/catalogue.js';
import type { BlackTerms } from './black.js';
import type { Series } from './series.js';
import { B3_DELTAS, between, Smile, type SmileNode } from './smile.js';

export interface SurfacePoint extends SmileNode {
  readonly contract: string;
  readonly expiry: IsoDate;
}

export interface Volatility {
  /** As a fraction. */
  readonly volatility: number;
  /** The surface has no node on one side of this expiry or strike, where B3's would. */
  readonly isOutside: boolean;
}

interface Slice {
  readonly businessDays: number;
  /** In order of delta. */
  readonly nodes: readonly SmileNode[];
}

const linear = (before: number, after: number, weight: number): number => before + (after - before) * weight;

/** At each delta, total variance is linear in business days. */
function nodesBetween(before: Slice, after: Slice, businessDays: number): SmileNode[] {
  return unique([...before.nodes, ...after.nodes].map(({ delta }) => delta)).map((delta) => {
    const variances = [before, after].map(({ nodes, businessDays: days }) => {
      const points = nodes.map((node) => [node.delta, node.volatility] as const);
      return [days, between(points, delta, linear) ** 2 * days] as const;
    });
    return { delta, volatility: Math.sqrt(between(variances, businessDays, linear) / businessDays) };
  });
}

/** Past deltas 1 and 99 B3's own surface is flat, so only a shorter one can fail to reach a strike. */
function reaches({ nodes }: Slice, smile: Smile, strike: number): boolean {
  const [lowest, highest] = [nodes.at(-1), nodes[0]].map((end) =>
    smile.nodes.find(({ delta }) => delta === end?.delta),
  );
  if (!lowest || !highest) return false;
  return (
    (strike >= lowest.strike || lowest.delta === B3_DELTAS[0]) &&
    (strike <= highest.strike || highest.delta === B3_DELTAS.at(-1))
  );
}

/** The series' own volatility, or else the surface's. */
export function volatilityOf(
  series: Series,
  { forward, strike }: BlackTerms,
  surface: readonly SurfacePoint[],
  catalogue: Catalogue,
): Volatility {
  if (series.volatility) return { volatility: series.volatility.div(100).toNumber(), isOutside: false };
  const { code } = series.contract;
  const term = catalogue.term(series.expiry);
  const points = surface.filter(
    ({ contract, expiry }) => contract === code && (expiry > catalogue.date || expiry === series.expiry),
  );
  const slices = [...groupBy(points, ({ expiry }) => expiry)]
    .map(([expiry, nodes]) => ({ ...catalogue.term(expiry), nodes: nodes.sort((a, b) => a.delta - b.delta) }))
    .sort((a, b) => a.calendarDays - b.calendarDays);
  const { before, same, after } = around(slices, term);
  const used = same ? [same] : [before ?? [], after ?? []].flat();
  const [
    first = missing(`a volatility, or a surface for ${code} with an expiry after ${catalogue.date}`),
    second,
  ] = used;
  // On expiry day the premium is the intrinsic value.
  if (term.businessDays === 0) return { volatility: 0, isOutside: false };

  const nodes = second ? nodesBetween(first, second, term.businessDays) : first.nodes;
  const smile = new Smile(nodes, forward, term.businessDays / YEAR);
  if (smile.crossedNode) {
    const delta = Number((smile.crossedNode.delta * 100).toFixed(6));
    missing(
      `a ${code} surface whose strikes rise as delta falls (at ${series.expiry}, delta ${delta}'s does not)`,
    );
  }
  return {
    volatility: smile.volatilityAt(strike),
    isOutside: !(same ?? second) || !used.every((slice) => reaches(slice, smile, strike)),
  };
}
