import jStat from 'jstat';
import { groupBy } from '../base/collections.js';
import { YEAR } from '../curves/compounding.js';
import { ifAvailable, missing, type PriceView } from '../curves/price-view.js';
import type { BlackTerms } from './black.js';
import { discountTo, type Valuation, valuationOf } from './premium.js';
import { type PublishedSeries, unitOf } from './series.js';

/** A published premium, and the terms that it was worked out on. */
export interface Observation {
  readonly series: PublishedSeries;
  readonly terms: BlackTerms;
}

export interface Observations {
  readonly observations: readonly Observation[];
  /** The underlying, or `parity`. */
  readonly forwardFrom: string;
  /** As a desk quotes it. Parity does not give a rate's. */
  readonly forward?: number;
  /** What the prices gave, where the premiums were not made from it. */
  readonly disputed?: Valuation;
}

interface Pair {
  readonly call: PublishedSeries;
  readonly callLessPut: number;
}

/** Two roundings, and a premium raised to the least one. */
const TOLERANCE_UNITS = 2;

/** A premium at the floor is not the model's, so such pairs serve only where there are too few others. */
function pairsOf(expiry: readonly PublishedSeries[]): Pair[] {
  const pairs = [...groupBy(expiry, ({ strike }) => strike.toFixed()).values()].flatMap((both) => {
    const [call, put] = [both.find(({ type }) => type === 'call'), both.find(({ type }) => type === 'put')];
    if (!call || !put) return [];
    const isFloored = both.some(({ premium, contract }) => premium.lte(unitOf(contract)));
    return [{ call, callLessPut: call.premium.minus(put.premium).toNumber(), isFloored }];
  });
  const clean = pairs.filter(({ isFloored }) => !isFloored);
  return clean.length > 1 ? clean : pairs;
}

/** C − P = D·(F − K), so the discount is minus the slope in strike. */
function impliedDiscount(pairs: readonly Pair[]): number {
  const strikes = pairs.map(({ call }) => call.strike.toNumber());
  const differences = pairs.map(({ callLessPut }) => callLessPut);
  const discount = -jStat.covariance(strikes, differences) / jStat.covariance(strikes, strikes);
  return discount > 0 ? discount : missing('--prices, as its calls and puts do not give a forward and a discount');
}

type TermsOf = (series: PublishedSeries) => BlackTerms;

function forwardsByParity(pairs: readonly Pair[], termsOf: TermsOf): { forward: number; gap: number }[] {
  return pairs.map(({ call, callLessPut }) => {
    const { forward, strike, discount } = termsOf(call);
    return { forward: strike + callLessPut / discount, gap: callLessPut - discount * (forward - strike) };
  });
}

/** Whether the forward of these terms is the one that the premiums were made from. */
function agrees(pairs: readonly Pair[], termsOf: TermsOf): boolean {
  const gaps = forwardsByParity(pairs, termsOf).map(({ gap }) => Math.abs(gap));
  return !pairs[0] || jStat.median(gaps) <= TOLERANCE_UNITS * unitOf(pairs[0].call.contract).toNumber();
}

/** The file does not name a D14's DI1; it is the one on which parity holds. */
function underlyingByParity(view: PriceView, pairs: readonly Pair[]): string {
  const holds = (underlying: string): boolean =>
    ifAvailable(() => agrees(pairs, (series) => valuationOf(view, { ...series, underlying }).terms)) ?? false;
  const [only, another] = view.maturities('DI1').filter(({ ticker }) => holds(ticker));
  return only && !another ? only.ticker : missing('the one DI1 on which its calls and puts agree, in --prices');
}

/** The terms of one expiry's premiums: from the day's prices where put-call parity bears them out, or else from parity. */
export function observationsOf(
  view: PriceView,
  expiry: readonly [PublishedSeries, ...PublishedSeries[]],
): Observations {
  const [[first], pairs] = [expiry, pairsOf(expiry)];
  const isOnRate = first.contract.underlying === 'rate-future';
  const underlying = isOnRate && !first.contract.months ? underlyingByParity(view, pairs) : undefined;
  const valued = (series: PublishedSeries): Valuation => valuationOf(view, { ...series, underlying });
  const priced: TermsOf = (series) => valued(series).terms;
  const observed = (termsOf: TermsOf): Observation[] =>
    expiry.map((series) => ({ series, terms: termsOf(series) }));

  // Parity alone cannot give the two unit prices of an option on a rate.
  const own = isOnRate || pairs.length === 0 ? valued(first) : ifAvailable(() => valued(first));
  if (own && agrees(pairs, priced))
    return { observations: observed(priced), forwardFrom: own.underlying, forward: own.forward.toNumber() };

  const term = view.catalogue.term(first.expiry);
  const discount = ifAvailable(() => discountTo(view, term).toNumber()) ?? impliedDiscount(pairs);
  const unpriced: TermsOf = isOnRate
    ? priced
    : ({ strike }) => ({ forward: 0, strike: strike.toNumber(), years: term.businessDays / YEAR, discount });
  const forward = jStat.mean(forwardsByParity(pairs, unpriced).map((each) => each.forward));
  return {
    observations: observed((series) => ({ ...unpriced(series), forward })),
    forwardFrom: 'parity',
    forward: isOnRate ? undefined : forward,
    disputed: own,
  };
}
