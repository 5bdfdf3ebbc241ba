import jStat from 'jstat';
import { groupBy, unique } from '../base/collections.js';
import type { Warning } from '../base/problems.js';
import { YEAR } from '../curves/compounding.js';
import { ifAvailable, missing, type PriceView } from '../curves/price-view.js';
import { type PublishedSeries, unitOf } from './series.js';
import { discountTo, type ModelTerms, type Valuation, valueSeries } from './valuation.js';

/** A published premium, and the terms that it was worked out on. */
export interface Observation {
  readonly series: PublishedSeries;
  readonly terms: ModelTerms;
}

export interface Observations {
  readonly observations: readonly Observation[];
  /** The underlying, or `parity`. */
  readonly forwardFrom: string;
  /** As a desk quotes it. Parity does not give a rate's. */
  readonly forward?: number;
  /** What the prices gave, where the premiums were not made from it. */
  readonly disputed?: Valuation;
  readonly warning?: Warning;
}

interface Pair {
  readonly call: PublishedSeries;
  readonly callLessPut: number;
}

/** Two roundings, and a premium raised to the least one. */
const TOLERANCE_UNITS = 2;

/** A premium at the floor is not the model's, so such pairs serve only where there are too few others. */
function callPutPairs(expiry: readonly PublishedSeries[]): Pair[] {
  const pairs = [...groupBy(expiry, ({ strike }) => strike.toFixed()).values()].flatMap((both) => {
    const call = both.find(({ type }) => type === 'call');
    const put = both.find(({ type }) => type === 'put');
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

type TermsFor = (series: PublishedSeries) => ModelTerms;

function forwardsByParity(pairs: readonly Pair[], termsFor: TermsFor): { forward: number; gap: number }[] {
  return pairs.map(({ call, callLessPut }) => {
    const { forward, strike, discount } = termsFor(call);
    return { forward: strike + callLessPut / discount, gap: callLessPut - discount * (forward - strike) };
  });
}

/** Whether the forward of these terms is the one that the premiums were made from. */
function agrees(pairs: readonly Pair[], termsFor: TermsFor): boolean {
  const gaps = forwardsByParity(pairs, termsFor).map(({ gap }) => Math.abs(gap));
  return !pairs[0] || jStat.median(gaps) <= TOLERANCE_UNITS * unitOf(pairs[0].call.contract).toNumber();
}

/** The Premio file does not name a D14's DI1; it is the one on which parity holds. */
function underlyingByParity(view: PriceView, pairs: readonly Pair[]): string {
  const holds = (underlying: string): boolean =>
    ifAvailable(() => agrees(pairs, (series) => valueSeries(view, { ...series, underlying }).terms)) ?? false;
  const [only, another] = view.maturities('DI1').filter(({ ticker }) => holds(ticker));
  return only && !another ? only.ticker : missing('the one DI1 on which its calls and puts agree, in --prices');
}

/** The terms of one expiry's premiums: from the day's prices where put-call parity bears them out, or else from parity. */
export function observeExpiry(
  view: PriceView,
  expiry: readonly [PublishedSeries, ...PublishedSeries[]],
): Observations {
  const [first] = expiry;
  // A surface has one smile for an expiry.
  if (unique(expiry.map((series) => series.underlying)).length > 1) missing('series that are all on one future');
  const pairs = callPutPairs(expiry);
  const isOnRate = first.contract.underlying === 'rate-future';
  const underlying =
    first.underlying ?? (isOnRate && !first.contract.months ? underlyingByParity(view, pairs) : undefined);
  const valued = (series: PublishedSeries): Valuation => valueSeries(view, { ...series, underlying });
  const priced: TermsFor = (series) => valued(series).terms;
  const observed = (termsFor: TermsFor): Observation[] =>
    expiry.map((series) => ({ series, terms: termsFor(series) }));

  // Parity alone cannot give the two unit prices of an option on a rate.
  const own = isOnRate || pairs.length === 0 ? valued(first) : ifAvailable(() => valued(first));
  if (own && agrees(pairs, priced))
    return {
      observations: observed(priced),
      forwardFrom: own.underlying,
      forward: own.forward.toNumber(),
      warning: own.warning,
    };

  const term = view.catalogue.term(first.expiry);
  const discount = ifAvailable(() => discountTo(view, term).toNumber()) ?? impliedDiscount(pairs);
  const unpriced: TermsFor = isOnRate
    ? priced
    : ({ strike }) => ({ forward: 0, strike: strike.toNumber(), years: term.businessDays / YEAR, discount });
  const forward = jStat.mean(forwardsByParity(pairs, unpriced).map((each) => each.forward));
  const isRounding = own && Math.abs(forward - own.terms.forward) <= (own.forwardTolerance ?? 0);
  const nodeForward = isRounding ? (own.terms.nodeForward ?? own.terms.forward) : undefined;
  return {
    observations: observed((series) => ({ ...unpriced(series), forward, nodeForward })),
    forwardFrom: 'parity',
    forward: isOnRate ? undefined : forward,
    disputed: isRounding ? undefined : own,
  };
}
