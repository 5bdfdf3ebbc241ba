import { groupBy, unique } from '../base/collections.js';
import type { Place } from '../base/problems.js';
import type { IsoDate } from '../calendar/date.js';
import { YEAR } from '../curves/compounding.js';
import { around } from '../curves/interpolation.js';
import { missing } from '../curves/price-view.js';
import type { Catalogue } from '../day/catalogue.js';
import type { OptionContract, Series } from './series.js';
import { B3_DELTAS, between, roundedTo, Smile, type SmileNode } from './smile.js';
import type { ModelTerms } from './valuation.js';

export interface SurfacePoint extends SmileNode {
  readonly contract: string;
  readonly expiry: IsoDate;
  /** The DI1 on which a fit found the expiry's premiums. */
  readonly di1?: string;
  readonly place: Place;
}

export interface Volatility {
  /** As a fraction. */
  readonly volatility: number;
  /** The surface has no node on one side of this expiry or strike, where B3's would. */
  readonly isOutside: boolean;
}

/** The nodes of one expiry. */
interface Slice {
  readonly expiry: IsoDate;
  readonly calendarDays: number;
  readonly businessDays: number;
  /** In order of delta. */
  readonly nodes: readonly SurfacePoint[];
}

/** B3's premiums show rounded volatilities in July 2017, and unrounded ones in September 2015. The day of the change is not known. */
const ROUNDED_SINCE = '2017-07-01';

/** The step to which B3 rounds a series' volatility, as a fraction. IDI's is too small to be rounded. */
export function volatilityStep({ underlying }: OptionContract, date: IsoDate): number {
  return date >= ROUNDED_SINCE && underlying !== 'rate-index' ? 1e-4 : 0;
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
  const lowest = smile.nodes.find(({ delta }) => delta === nodes.at(-1)?.delta);
  const highest = smile.nodes.find(({ delta }) => delta === nodes[0]?.delta);
  if (!lowest || !highest) return false;
  return (
    (strike >= lowest.strike || lowest.delta === B3_DELTAS[0]) &&
    (strike <= highest.strike || highest.delta === B3_DELTAS.at(-1))
  );
}

/** Volatilities by contract, expiry and delta, as one day sees them. */
export class Surface {
  /** By contract, in order of expiry. */
  private readonly slices = new Map<string, Slice[]>();

  constructor(
    points: readonly SurfacePoint[],
    private readonly catalogue: Catalogue,
  ) {
    const unexpired = points.filter(({ expiry }) => expiry > catalogue.date);
    for (const [code, own] of groupBy(unexpired, ({ contract }) => contract)) {
      const slices = [...groupBy(own, ({ expiry }) => expiry)]
        .map(([expiry, nodes]) => ({ ...catalogue.term(expiry), nodes: nodes.sort((a, b) => a.delta - b.delta) }))
        .sort((a, b) => a.calendarDays - b.calendarDays);
      this.slices.set(code, slices);
    }
  }

  /** B3's Premio file does not name a D14's DI1, but a surface fitted to that file does. */
  withUnderlying(series: Series): Series {
    const { contract, expiry, underlying } = series;
    if (underlying || contract.underlying !== 'rate-future' || contract.months) return series;
    const slice = this.slices.get(contract.code)?.find((each) => each.expiry === expiry);
    return { ...series, underlying: slice?.nodes[0]?.di1 };
  }

  /** The series' own volatility, or else the surface's. */
  volatility(series: Series, terms: ModelTerms): Volatility {
    if (series.volatility) return { volatility: series.volatility.div(100).toNumber(), isOutside: false };
    const { catalogue } = this;
    const { code } = series.contract;
    const term = catalogue.term(series.expiry);
    // On expiry day the premium is the intrinsic value.
    if (term.businessDays === 0) return { volatility: 0, isOutside: false };

    const { before, same, after } = around(this.slices.get(code) ?? [], term);
    const used = same ? [same] : [before ?? [], after ?? []].flat();
    const [first, second] = used;
    if (!first) return missing(`a volatility, or a surface for ${code} with an expiry after ${catalogue.date}`);
    const nodes = second ? nodesBetween(first, second, term.businessDays) : first.nodes;
    const smile = new Smile(nodes, terms, term.businessDays / YEAR);
    if (smile.crossedNode) {
      const delta = Number((smile.crossedNode.delta * 100).toFixed(6));
      missing(
        `a ${code} surface whose strikes rise as delta falls (at ${series.expiry}, delta ${delta}'s does not)`,
      );
    }
    return {
      volatility: roundedTo(volatilityStep(series.contract, catalogue.date), smile.volatilityAt(terms.strike)),
      isOutside: !(same ?? second) || !used.every((slice) => reaches(slice, smile, terms.strike)),
    };
  }
}
