import { levenbergMarquardt } from 'ml-levenberg-marquardt';
import { groupBy, unique } from '../base/collections.js';
import { black } from './black.js';
import type { Observation } from './parity.js';
import { unitOf } from './series.js';
import { B3_DELTAS, between, d1Of, geometric, Smile, type SmileNode } from './smile.js';

export interface FittedSmile {
  readonly nodes: readonly SmileNode[];
  readonly strikes: number;
  /** The largest gap to a published premium, before rounding. */
  readonly error: number;
  /** The same, with each strike priced by a fit that did not see it. */
  readonly errorLeftOut?: number;
}

/** An observation in floats, with the least premium. */
interface Point extends Pick<Observation, 'terms'> {
  readonly type: Observation['series']['type'];
  readonly premium: number;
  readonly unit: number;
}

const FOLDS = 4;
const ITERATIONS = 10;

/**
 * What a slope and a bend of ln σ against d₁ cost, in units of the last decimal. They are too light to move a node
 * that premiums fix, and keep smooth one that they do not.
 */
const [SLOPE_COST, BEND_COST] = [1, 4];

const premiumAt = ({ type, terms, unit }: Point, volatility: number): number =>
  Math.max(black(type, terms, volatility).premium, unit);

/** Only a premium above its intrinsic value, by more than rounding, says what the volatility is. */
function hasTimeValue({ type, terms, premium, unit }: Point): boolean {
  return premium - black(type, terms, 0).premium > 1.5 * unit;
}

function impliedVolatility(point: Point): number {
  let [low, high] = [1e-6, 10];
  while (high / low > 1.0001) {
    const middle = Math.sqrt(low * high);
    if (premiumAt(point, middle) < point.premium) low = middle;
    else high = middle;
  }
  return low;
}

function roughness(logs: readonly number[]): number[] {
  const steps = (values: readonly number[]): number[] =>
    values.slice(1).map((next, i) => next - (values[i] ?? NaN));
  const widths = steps(B3_DELTAS.map(d1Of));
  const slopes = steps(logs).map((rise, i) => rise / (widths[i] ?? NaN));
  return [...slopes.map((slope) => SLOPE_COST * slope), ...steps(slopes).map((bend) => BEND_COST * bend)];
}

/** Least squares on the premiums, given in order of strike. Nodes that no strike reaches are left out. */
function fitNodes(points: readonly Point[], forward: number, years: number): SmileNode[] | undefined {
  // A deep premium's time value may be only an error in the discount, so the other side of its strike must have some too.
  const implied = [...groupBy(points, ({ terms }) => terms.strike).values()]
    .filter((sides) => sides.every(hasTimeValue))
    .flat()
    .map((point) => [point.terms.strike, impliedVolatility(point)] as const);
  if (implied.length === 0) return undefined;
  const smileOf = (logs: readonly number[]): Smile =>
    new Smile(
      B3_DELTAS.map((delta, i) => ({ delta, volatility: Math.exp(logs[i] ?? NaN) })),
      forward,
      years,
    );
  // A node's strike moves with its volatility, so the first guess takes a few rounds.
  const logAt = (strike: number): number => Math.log(between(implied, strike, geometric));
  let start = B3_DELTAS.map(() => logAt(forward));
  for (let round = 0; round < 4; round++) start = smileOf(start).nodes.map(({ strike }) => logAt(strike));

  const residuals = (logs: readonly number[]): number[] => {
    const smile = smileOf(logs);
    const gaps = points.map((point) => gapOf(point, smile) / point.unit);
    return [...gaps, ...roughness(logs)];
  };
  const indices = residuals(start).map((_, i) => i);
  const { parameterValues } = levenbergMarquardt(
    { x: indices, y: indices.map(() => 0) },
    (logs) => {
      const values = residuals(logs);
      return (i) => values[i] ?? NaN;
    },
    {
      initialValues: start,
      minValues: start.map((log) => log - 0.5),
      maxValues: start.map((log) => log + 0.5),
      gradientDifference: 1e-6,
      maxIterations: ITERATIONS,
    },
  );
  const { nodes } = smileOf(parameterValues);
  const strikes = points.map(({ terms }) => terms.strike);
  return nodes.filter(
    (_, i) =>
      (nodes[i + 1]?.strike ?? Infinity) > Math.min(...strikes) &&
      (nodes[i - 1]?.strike ?? -Infinity) < Math.max(...strikes),
  );
}

function gapOf(point: Point, smile: Smile): number {
  return premiumAt(point, smile.volatilityAt(point.terms.strike)) - point.premium;
}

/** B3's nodes for one expiry, from its premiums. Nothing, if none of them has time value. */
export function fitSmile(observations: readonly Observation[], years: number): FittedSmile | undefined {
  const points = observations
    .map(({ series: { type, premium, contract }, terms }) => ({
      type,
      terms,
      premium: premium.toNumber(),
      unit: unitOf(contract).toNumber(),
    }))
    .sort((a, b) => a.terms.strike - b.terms.strike);
  const forward = points[0]?.terms.forward ?? NaN;
  const nodes = years > 0 ? fitNodes(points, forward, years) : undefined;
  if (!nodes) return undefined;
  const gaps = (of: readonly Point[], by: readonly SmileNode[]): number[] => {
    const smile = new Smile(by, forward, years);
    return of.map((point) => Math.abs(gapOf(point, smile)));
  };

  // The two end strikes stay in: past them a surface is flat, and says that it is.
  const strikes = unique(points.map(({ terms }) => terms.strike));
  const leftOut = Array.from({ length: FOLDS }, (_, fold) => {
    const hidden = strikes.slice(1, -1).filter((_, i) => i % FOLDS === fold);
    const isHidden = ({ terms }: Point): boolean => hidden.includes(terms.strike);
    const seen = points.filter((point) => !isHidden(point));
    const blind = hidden.length > 0 ? fitNodes(seen, forward, years) : undefined;
    return blind ? gaps(points.filter(isHidden), blind) : [];
  }).flat();
  return {
    nodes,
    strikes: strikes.length,
    error: Math.max(...gaps(points, nodes)),
    errorLeftOut: leftOut.length > 0 ? Math.max(...leftOut) : undefined,
  };
}
