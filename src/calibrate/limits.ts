import { groupBy, minBy, unique } from '../base/collections.js';
import { Decimal } from '../base/decimal.js';
import { count } from '../base/wording.js';
import type { Annex, Group } from '../day/annex.js';
import { oddness, quantitiesToTry, spreadsToTry, tradeCountsToTry } from './candidates.js';
import type { ObservedDay } from './fit.js';
import type { Inference } from './inference.js';
import { type Result, type Trial, trialsOf } from './trial.js';

/**
 * Valid trades or offers at another price refute the limits. A theoretical price that misses only casts doubt,
 * since offers that were not supplied may have set it.
 */
const COST: Readonly<Record<Result, number>> = { market: 0, theoretical: 0, unexplained: 1, contradicted: 3 };

/** What an entry without groups starts from: any trade counts. */
const ANY_TRADE: Group = { minQuantity: 1, minTrades: 1 };

/** One limit of a group, with the values to try in rising order. */
interface Dimension {
  readonly key: 'min_quantity' | 'min_trades' | 'max_spread';
  readonly values: readonly Partial<Group>[];
  readonly textOf: (limits: Partial<Group>) => string;
  readonly sizeOf: (limits: Partial<Group>) => Decimal;
}

function dimensionsOf(starting: Group, trials: readonly Trial[], isRate: boolean): Dimension[] {
  const counted = (key: Dimension['key'], field: 'minQuantity' | 'minTrades', values: number[]): Dimension => ({
    key,
    values: values.map((value) => ({ [field]: value })),
    textOf: (limits) => `${limits[field]}`,
    sizeOf: (limits) => new Decimal(limits[field] ?? 0),
  });
  const traded = trials.map(({ quantity }) => quantity);
  const spreads = trials.some(({ hasOffers }) => hasOffers)
    ? spreadsToTry(starting.maxSpread, isRate)
    : [starting.maxSpread];
  return [
    counted('min_quantity', 'minQuantity', quantitiesToTry(starting.minQuantity, traded)),
    counted('min_trades', 'minTrades', tradeCountsToTry(starting.minTrades)),
    {
      key: 'max_spread',
      values: spreads.map((maxSpread) => ({ maxSpread })),
      textOf: ({ maxSpread }) => maxSpread?.text ?? 'unset',
      sizeOf: ({ maxSpread }) => maxSpread?.amount ?? new Decimal(0),
    },
  ];
}

/** Stops counting once past `most`, as sampling books is slow and most limits fail early. */
function costOf(trials: readonly Trial[], limits: Group, most = Infinity): number {
  let cost = 0;
  for (const trial of trials) if ((cost += COST[trial.under(limits)]) > most) break;
  return cost;
}

/** The candidates of the lowest cost, if it is no more than `most`. */
function cheapest(trials: readonly Trial[], candidates: readonly Group[], most: number): Group[] {
  let best: Group[] = [];
  for (const limits of candidates) {
    const cost = costOf(trials, limits, most);
    if (cost < most) [best, most] = [[], cost];
    if (cost === most) best.push(limits);
  }
  return best;
}

function varied(limits: Group, dimensions: readonly Dimension[]): Group[] {
  return dimensions.reduce(
    (groups, { values }) => groups.flatMap((group) => values.map((value) => ({ ...group, ...value }))),
    [limits],
  );
}

/** Of limits that fit alike, those that keep the most starting values; then the roundest; then the nearest. */
function likeliest(tied: readonly Group[], starting: Group, dimensions: readonly Dimension[]): Group | undefined {
  const unlikeness = (limits: Group): number =>
    dimensions.reduce((total, { key, textOf, sizeOf }) => {
      if (textOf(limits) === textOf(starting)) return total;
      const size = sizeOf(limits);
      const from = sizeOf(starting);
      const distance = size.minus(from).abs().div(size.plus(from)).toNumber();
      return total + 100 + (key === 'min_trades' ? 2 : oddness(size)) + distance;
    }, 0);
  return minBy(tied, unlikeness);
}

/**
 * A count of trades can stand in for a quantity, so those two are searched together, in turn with the spread.
 * A spread that is too narrow hides the offers that would tell the quantity, and one too wide is best shut out by a huge
 * quantity, so the search also starts from both ends.
 */
function bestLimits(trials: readonly Trial[], starting: Group, dimensions: readonly Dimension[]): Group {
  const counts = dimensions.slice(0, 2);
  const spread = dimensions.slice(2);
  const descend = (from: Group): Group => {
    for (let [limits, before] = [from, Infinity]; ;) {
      const cost = costOf(trials, limits);
      if (cost >= before) return limits;
      before = cost;
      for (const searched of [counts, spread]) {
        const tied = cheapest(trials, varied(limits, searched), costOf(trials, limits));
        limits = likeliest(tied, starting, dimensions) ?? limits;
      }
    }
  };
  const spreads = varied(starting, spread);
  const found = unique([starting, ...spreads.slice(0, 1), ...spreads.slice(-1)]).map(descend);
  return likeliest(cheapest(trials, found, Infinity), starting, dimensions) ?? starting;
}

/** Nothing where every value that was tried fits. */
function rangeOf({ values, textOf }: Dimension, tied: readonly Group[]): string | undefined {
  const fitting = new Set(tied.map(textOf));
  const texts = values.map(textOf);
  const low = texts.find((text) => fitting.has(text));
  const high = texts.findLast((text) => fitting.has(text));
  if (low === texts[0] && high === texts.at(-1)) return undefined;
  if (high === texts.at(-1)) return `${low} or more`;
  return low === high ? `${low} alone` : low === texts[0] ? `up to ${high}` : `${low} to ${high}`;
}

function inferGroup(
  trials: readonly Trial[],
  starting: Group,
  isRate: boolean,
): (Pick<Inference, 'value' | 'range' | 'evidence'> & { key: string })[] {
  const dimensions = dimensionsOf(starting, trials, isRate);
  const best = bestLimits(trials, starting, dimensions);
  const tally = (limits: Group, ...results: Result[]): number =>
    trials.filter((trial) => results.includes(trial.under(limits))).length;
  // Limits that shut the market out contradict nothing, and would win wherever the times or the data are wrong.
  if (tally(best, 'market') === 0) {
    const evidence = ["Cannot tell: the group's own trades and offers give none of B3's prices."];
    return dimensions.map(({ key }) => ({ key, evidence }));
  }

  const cost = costOf(trials, best);
  const tied = [dimensions.slice(0, 2), dimensions.slice(2)].flatMap((searched) =>
    cheapest(trials, varied(best, searched), cost),
  );
  const reproduced = (limits: Group): number => tally(limits, 'market', 'theoretical');
  return dimensions.map((dimension) => {
    const { key, values, textOf } = dimension;
    const range = rangeOf(dimension, tied);
    if (textOf(best) === textOf(starting)) {
      if (starting === ANY_TRADE && key === 'min_quantity')
        return { key, value: textOf(best), range, evidence: ['The entry had no group, and no minimum shows.'] };
      const why = values.length > 1 ? 'every value tried fits alike' : 'no offers were supplied';
      return { key, range, evidence: range ? [] : [`Cannot tell: ${why}.`] };
    }
    const unchanged = { ...best, ...values.find((value) => textOf(value) === textOf(starting)) };
    const outcome = (limits: Group): string =>
      `${reproduced(limits)} reproduced and ${tally(limits, 'contradicted')} contradicted`;
    const evidence = `Of ${count(trials.length, 'price')}, ${outcome(best)}; with ${textOf(starting)}, ${outcome(unchanged)}.`;
    return { key, value: textOf(best), range, evidence: [evidence] };
  });
}

function withGroup(annex: Annex, code: string): Annex {
  const entry = annex.parameters.get(code);
  if (!entry || entry.groups.length > 0) return annex;
  return { ...annex, parameters: new Map([...annex.parameters, [code, { ...entry, groups: [ANY_TRADE] }]]) };
}

/**
 * Each group's minimum quantity, minimum trades and widest spread, given the annex's times.
 * A maturity is tried with its neighbours priced under `around`, which has the same groups.
 */
export function inferLimits(
  code: string,
  starting: Annex,
  around: Annex,
  days: readonly ObservedDay[],
): Inference[] {
  const isRate = days[0]?.catalogue.contract(code)?.quotedAs === 'rate';
  const groupsOf = (annex: Annex): readonly Group[] => withGroup(annex, code).parameters.get(code)?.groups ?? [];
  if (groupsOf(starting).length === 0) return [];
  const trials = groupBy(
    days.flatMap((day) => trialsOf({ ...day, annex: withGroup(around, code) }, code)),
    ({ group }) => groupsOf(around).indexOf(group),
  );
  return groupsOf(starting).flatMap((group, i) => {
    const own = trials.get(i);
    const found = own ? inferGroup(own, group, isRate) : [];
    return found.map(({ key, ...rest }) => ({ contract: code, path: ['groups', i, key], ...rest }));
  });
}
