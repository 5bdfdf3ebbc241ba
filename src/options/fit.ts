import { levenbergMarquardt } from 'ml-levenberg-marquardt';
import { groupBy, unique } from '../base/collections.js';
import { black, type OptionType } from './black.js';
import type { Observation } from './parity.js';
import { unitOf } from './series.js';
import { B3_DELTAS, between, d1AtDelta, geometric, roundedTo, Smile, type SmileNode } from './smile.js';
import type { ModelTerms } from './valuation.js';

export interface FittedSmile {
  readonly nodes: readonly SmileNode[];
  readonly strikes: number;
  /** The largest gap to a published premium, before ours is rounded. */
  readonly error: number;
  /** The same, with each strike priced by a fit that did not see it. */
  readonly errorLeftOut?: number;
  /** Some premium is missed by more than rounding explains. */
  readonly isPoor: boolean;
}

/** A published premium, in floats. */
interface Point {
  readonly type: OptionType;
  readonly terms: ModelTerms;
  readonly premium: number;
  /** One unit of the last decimal, which is also the least premium. */
  readonly unit: number;
}

/** What the premiums of one expiry share. */
interface Expiry {
  readonly terms: ModelTerms;
  /** DU/252. */
  readonly years: number;
  /** The step to which B3 rounds each series' volatility, or zero. */
  readonly step: number;
}

const FOLDS = 4;
const ITERATIONS = 10;

/** Fractions of the volatility's rounding step, tried in turn. */
const ALLOWANCES = [0.5, 0.8, 0.95];

/** In units of the last decimal. Rounding the premium explains one. */
const POOR_FIT = 5;

/**
 * What a slope and a bend of ln σ against d₁ cost, in units of the last decimal. They are too light to move a node
 * that premiums fix, and keep smooth one that they do not.
 */
const SLOPE_COST = 1;
const BEND_COST = 4;

function modelPremium({ type, terms, unit }: Point, volatility: number): number {
  return Math.max(black(type, terms, volatility).premium, unit);
}

/** Only a premium above its intrinsic value, by more than rounding, says what the volatility is. */
function hasTimeValue({ type, terms, premium, unit }: Point): boolean {
  return premium - black(type, terms, 0).premium > 1.5 * unit;
}

function impliedVolatility(point: Point): number {
  let low = 1e-6;
  let high = 10;
  while (high / low > 1.0001) {
    const middle = Math.sqrt(low * high);
    if (modelPremium(point, middle) < point.premium) low = middle;
    else high = middle;
  }
  return low;
}

function roughness(logs: readonly number[]): number[] {
  const steps = (values: readonly number[]): number[] =>
    values.slice(1).map((next, i) => next - (values[i] ?? NaN));
  const widths = steps(B3_DELTAS.map(d1AtDelta));
  const slopes = steps(logs).map((rise, i) => rise / (widths[i] ?? NaN));
  return [...slopes.map((slope) => SLOPE_COST * slope), ...steps(slopes).map((bend) => BEND_COST * bend)];
}

/** The gap to a published premium in units of its last decimal, less what the rounding of the volatility allows. */
function unexplainedGap(point: Point, smile: Smile, step: number): number {
  const volatility = smile.volatilityAt(point.terms.strike);
  const gapAt = (each: number): number => (modelPremium(point, each) - point.premium) / point.unit;
  if (step === 0) return gapAt(volatility);
  return Math.max(gapAt(Math.max(volatility - step / 2, 0)), 0) + Math.min(gapAt(volatility + step / 2), 0);
}

/** Least squares over the logs of the nodes' volatilities. */
function minimise(residuals: (logs: readonly number[]) => number[], start: number[]): number[] {
  const indices = residuals(start).map((_, i) => i);
  return levenbergMarquardt(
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
  ).parameterValues;
}

/** The points come in order of strike. Nodes that no strike reaches are left out. */
function fitNodes(points: readonly Point[], { terms, years, step }: Expiry): SmileNode[] | undefined {
  // A deep premium's time value may be only an error in the discount, so the other side of its strike must have some too.
  const implied = [...groupBy(points, (point) => point.terms.strike).values()]
    .filter((sides) => sides.every(hasTimeValue))
    .flat()
    .map((point) => [point.terms.strike, impliedVolatility(point)] as const);
  if (implied.length === 0) return undefined;
  const smileFrom = (logs: readonly number[]): Smile =>
    new Smile(
      B3_DELTAS.map((delta, i) => ({ delta, volatility: Math.exp(logs[i] ?? NaN) })),
      terms,
      years,
    );
  // A node's strike moves with its volatility, so the first guess takes a few rounds.
  const logAt = (strike: number): number => Math.log(between(implied, strike, geometric));
  let logs = B3_DELTAS.map(() => logAt(terms.forward));
  for (let round = 0; round < 4; round++) logs = smileFrom(logs).nodes.map(({ strike }) => logAt(strike));

  const unexplained = (trial: readonly number[], allowance: number): number[] => {
    const smile = smileFrom(trial);
    return points.map((point) => unexplainedGap(point, smile, allowance));
  };
  logs = minimise((trial) => [...unexplained(trial, 0), ...roughness(trial)], logs);
  // Least squares leaves some strikes just across a rounding boundary. An allowance of nearly a step draws them inside.
  for (const share of step > 0 ? ALLOWANCES : []) {
    const start = logs;
    const moves = (trial: readonly number[]): number[] => trial.map((log, i) => log - (start[i] ?? NaN));
    logs = minimise((trial) => [...unexplained(trial, share * step), ...moves(trial)], start);
  }

  const { nodes } = smileFrom(logs);
  const strikes = points.map((point) => point.terms.strike);
  return nodes.filter(
    (_, i) =>
      (nodes[i + 1]?.strike ?? Infinity) > Math.min(...strikes) &&
      (nodes[i - 1]?.strike ?? -Infinity) < Math.max(...strikes),
  );
}

function gaps(points: readonly Point[], nodes: readonly SmileNode[], { terms, years, step }: Expiry): number[] {
  const smile = new Smile(nodes, terms, years);
  return points.map((point) =>
    Math.abs(modelPremium(point, roundedTo(step, smile.volatilityAt(point.terms.strike))) - point.premium),
  );
}

/** B3's nodes for one expiry, from its premiums. Nothing, if none of them has time value. */
export function fitSmile(
  observations: readonly Observation[],
  years: number,
  step: number,
): FittedSmile | undefined {
  const points = observations
    .map(({ series: { type, premium, contract }, terms }) => ({
      type,
      terms,
      premium: premium.toNumber(),
      unit: unitOf(contract).toNumber(),
    }))
    .sort((a, b) => a.terms.strike - b.terms.strike);
  if (!points[0] || years <= 0) return undefined;
  const expiry = { terms: points[0].terms, years, step };
  const nodes = fitNodes(points, expiry);
  if (!nodes) return undefined;

  // The two end strikes stay in: past them a surface is flat, and says that it is.
  const strikes = unique(points.map(({ terms }) => terms.strike));
  const leftOut = Array.from({ length: FOLDS }, (_, fold) => {
    const hidden = strikes.slice(1, -1).filter((_, i) => i % FOLDS === fold);
    const isHidden = ({ terms }: Point): boolean => hidden.includes(terms.strike);
    const seen = points.filter((point) => !isHidden(point));
    const blind = hidden.length > 0 ? fitNodes(seen, expiry) : undefined;
    return blind ? gaps(points.filter(isHidden), blind, expiry) : [];
  }).flat();
  const smile = new Smile(nodes, expiry.terms, years);
  return {
    nodes,
    strikes: strikes.length,
    error: Math.max(...gaps(points, nodes, expiry)),
    errorLeftOut: leftOut.length > 0 ? Math.max(...leftOut) : undefined,
    isPoor: points.some((point) => Math.abs(unexplainedGap(point, smile, step)) > POOR_FIT),
  };
}
