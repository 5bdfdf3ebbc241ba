import { Decimal, fixed, ONE, round } from '../base/decimal.js';
import { addMonths, monthOf } from '../calendar/date.js';
import { compound, YEAR } from '../curves/compounding.js';
import { missing, type PriceView } from '../curves/price-view.js';
import { preRate } from '../curves/rate-curves.js';
import type { Term } from '../instruments/contract.js';
import { isOutOfScale } from '../instruments/plausibility.js';
import { tickerOf } from '../instruments/ticker.js';
import { black, type BlackTerms } from './black.js';
import { type Series, unitOf } from './series.js';
import { futureOf } from './underlying.js';

/** An option's model inputs, and the same in the terms that a desk quotes them in. */
export interface Valuation {
  readonly terms: BlackTerms;
  readonly forward: Decimal;
  readonly discount: Decimal;
  readonly underlying: string;
}

export function discountTo(view: PriceView, term: Term): Decimal {
  return term.businessDays === 0 ? ONE : ONE.div(compound(preRate(view, term), term.businessDays));
}

/** A strike in another unit would give the least premium, or the whole forward. A share's may really be a few cents. */
function requireScale({ contract, strike }: Series, forward: Decimal): void {
  if (contract.underlying !== 'share' && isOutOfScale(strike, forward))
    missing(`a strike in the unit of its forward, ${fixed(forward, 3)}`);
}

/** Black's terms for a forward paid at expiry: T = DU/252, discounted on the DI × PRE curve. */
export function onForward(view: PriceView, series: Series, forward: Decimal, underlying: string): Valuation {
  requireScale(series, forward);
  const term = view.catalogue.term(series.expiry);
  const discount = discountTo(view, term);
  const terms = {
    forward: forward.toNumber(),
    strike: series.strike.toNumber(),
    years: term.businessDays / YEAR,
    discount: discount.toNumber(),
  };
  return { terms, forward, discount, underlying };
}

/** Circular 039/2017, annex II §3.1: the spot index, compounded to expiry. */
export function indexForward(index: Decimal, rate: Decimal, businessDays: number): Decimal {
  return index.times(compound(rate, businessDays));
}

/** The curve that an index accrues on: DI1 for IDI, and OC1 for ITC. */
export function indexRate(view: PriceView, { contract }: Series, term: Term): Decimal {
  return preRate(view, term, contract.on === 'OC1' ? 'OC1' : 'DI1');
}

/** Marks a rate that was read off the curve, as no future in the prices expires on its date. */
function curveNote(view: PriceView, code: string, { expiry, businessDays }: Term): string {
  return businessDays === 0 || view.maturities(code).some((future) => future.expiry === expiry)
    ? ''
    : ' (interpolated)';
}

/** D11 to D14: Black on the simple forward rate from the option's expiry to its DI1's, paid in PU points. */
function onRateFuture(view: PriceView, series: Series): Valuation {
  const { catalogue } = view;
  const { months } = series.contract;
  const ticker =
    series.underlying ??
    (months
      ? tickerOf('DI1', addMonths(monthOf(series.expiry), months))
      : missing('its DI1 in the underlying column'));
  const [short, long] = [catalogue.term(series.expiry), catalogue.find(ticker)];
  if (long?.contract.code !== 'DI1' || long.expiry <= short.expiry)
    return missing('a DI1 that expires after it, in the underlying column');
  const unitPrice = (term: Term): Decimal => round(discountTo(view, term).times(100_000), 2);
  const [days, tau] = [long.businessDays - short.businessDays, (long.calendarDays - short.calendarDays) / 360];
  const growth = unitPrice(short).div(unitPrice(long));
  const strikeGrowth = compound(series.strike, days);
  const terms = {
    forward: (growth.toNumber() - 1) / tau,
    strike: (strikeGrowth.toNumber() - 1) / tau,
    years: short.calendarDays / 360,
    discount: unitPrice(long).div(strikeGrowth).toNumber() * tau,
  };
  const forwardRate = growth.pow(new Decimal(YEAR).div(days)).minus(1).times(100);
  requireScale(series, forwardRate);
  return {
    terms,
    forward: forwardRate,
    discount: unitPrice(short).div(100_000),
    underlying: ticker + curveNote(view, 'DI1', long),
  };
}

/** IDI and ITC. The criteria take the rate from the PU, but B3's premiums come from the rate itself. */
function onRateIndex(view: PriceView, series: Series): Valuation {
  const { contract, expiry, underlying } = series;
  const { code, on } = contract;
  const [index, term] = [view.indicator(code, view.catalogue.date), view.catalogue.term(expiry)];
  const rate = (): Decimal => (underlying ? view.priceOf(underlying) : indexRate(view, series, term));
  const forward = term.businessDays === 0 ? index : indexForward(index, rate(), term.businessDays);
  return onForward(view, series, forward, `${code} compounded by ${underlying ?? on + curveNote(view, on, term)}`);
}

/** From the day's settlements, as the July 2017 criteria prescribe for each option. */
export function valuationOf(view: PriceView, series: Series): Valuation {
  const { underlying, on } = series.contract;
  const { date } = view.catalogue;
  const term = view.catalogue.term(series.expiry);
  if (underlying === 'rate-future') return onRateFuture(view, series);
  if (underlying === 'share')
    return onForward(view, series, view.indicator('CLOSE', date, on).div(discountTo(view, term)), on);
  if (underlying === 'rate-index') return onRateIndex(view, series);
  const { name, settlement } = futureOf(view, series);
  return onForward(view, series, settlement, name);
}

/** Rounded to the contract's decimals, and never under one unit of the last. */
export function quotedPremium({ contract }: Series, premium: Decimal | number): Decimal {
  return Decimal.max(round(new Decimal(premium), contract.decimals), unitOf(contract));
}

export function premiumAt(series: Series, terms: BlackTerms, volatility: number): Decimal {
  return quotedPremium(series, black(series.type, terms, volatility).premium);
}
