import { Decimal, fixed, ONE, round } from '../base/decimal.js';
import type { Warning } from '../base/problems.js';
import { addMonths, dayOf, monthOf } from '../calendar/date.js';
import { accrue, compound, YEAR } from '../curves/compounding.js';
import { ifAvailable, missing, MissingInput, type PriceView } from '../curves/price-view.js';
import { cleanCouponRate, preRate } from '../curves/rate-curves.js';
import type { Term } from '../instruments/contract.js';
import { isOutOfScale } from '../instruments/plausibility.js';
import { parseFuture, tickerOf } from '../instruments/ticker.js';
import { black, type BlackTerms } from './black.js';
import { type Series, SPOT_GOLD, SYNTHETIC, type Underlying, unitOf } from './series.js';
import type { SmileTerms } from './smile.js';
import { underlyingFuture } from './underlying.js';

/** What Black's formula and the smile need to know of an option. */
export type ModelTerms = BlackTerms & SmileTerms;

/** An option's model inputs, and the same in the terms that a desk quotes them in. */
export interface Valuation {
  readonly terms: ModelTerms;
  readonly forward: Decimal;
  readonly discount: Decimal;
  readonly underlying: string;
  /** How far B3's forward may lie from this one through rounding alone. */
  readonly forwardTolerance?: number;
  readonly warning?: Warning;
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

function onSpot(view: PriceView, series: Series, spot: Decimal, underlying: string): Valuation {
  return onForward(view, series, spot.div(discountTo(view, view.catalogue.term(series.expiry))), underlying);
}

function onFuture(view: PriceView, series: Series): Valuation {
  const { name, settlement } = underlyingFuture(view, series);
  return onForward(view, series, settlement, name);
}

/** Half the last decimal of the clean coupon and of the DDI under it, in percent a year. */
const COUPON_ROUNDING = 0.01;
/** The last decimals of the settlement and of the premiums. */
const PRICE_ROUNDING = 0.002;

/**
 * The July 2017 criteria name the DOL settlement, but B3's premiums come from the clean spot and the clean coupon at its
 * two decimals. The smile's nodes stay on the settlement.
 */
function onDollar(view: PriceView, series: Series): Valuation {
  const future = onFuture(view, series);
  if (series.underlying && series.underlying !== SYNTHETIC) return future;
  const term = view.catalogue.term(series.expiry);
  const forwardTolerance = PRICE_ROUNDING + (future.terms.forward * COUPON_ROUNDING * term.calendarDays) / 36_000;
  const spot = ifAvailable(() => view.indicator('USD_CLEAN', view.catalogue.date));
  if (!spot) return { ...future, forwardTolerance };
  const fallBack = (reason: string): Valuation => {
    const message = `${reason}, so its options are priced on the settlement, and may differ from B3's premiums`;
    return { ...future, forwardTolerance, warning: { code: 'forward-differs', message } };
  };

  let coupon: Decimal;
  try {
    coupon = term.calendarDays === 0 ? new Decimal(0) : round(cleanCouponRate(view, term), 2);
  } catch (error) {
    if (!(error instanceof MissingInput)) throw error;
    return fallBack(`the dollar's clean forward ${error.message}`);
  }
  const forward = spot.times(1000).div(future.discount).div(accrue(coupon, term.calendarDays));
  const clean = onForward(view, series, forward, future.underlying);
  const isListed = term.calendarDays > 0 && view.catalogue.find(future.underlying) !== undefined;
  const isApart = isListed && Math.abs(clean.terms.forward - future.terms.forward) > forwardTolerance;
  const message = `options on ${future.underlying} are priced on ${fixed(forward, 3)}, from DI1, DDI and PTAX, but it settled at ${fixed(future.forward, 3)}; check those, or name ${future.underlying} in the underlying column`;
  return {
    ...clean,
    forwardTolerance,
    terms: { ...clean.terms, nodeForward: future.terms.forward },
    warning: isApart ? { code: 'forward-differs', message } : undefined,
  };
}

/** A gold future expires on the last session before the month that it is named for. */
function goldFromFuture(view: PriceView, ticker: string): Decimal {
  const { catalogue } = view;
  const { month } = parseFuture(ticker) ?? missing('a gold future in the underlying column');
  const expiry = catalogue.calendars.trading.previous(dayOf(month, 1));
  if (expiry < catalogue.date) missing(`a gold future that has not expired, as ${ticker} has`);
  return view.priceOf(ticker).times(discountTo(view, catalogue.term(expiry)));
}

/** Gold's close, or else what a gold future implies: B3 settles those at the spot compounded by DI1. */
export function spotGold(view: PriceView, series: Series): { name: string; price: Decimal } {
  const discounted = (ticker: string): { name: string; price: Decimal } => ({
    name: `${ticker} (carried)`,
    price: goldFromFuture(view, ticker),
  });
  if (series.underlying && series.underlying !== SPOT_GOLD) return discounted(series.underlying);
  const { date } = view.catalogue;
  const close = ifAvailable(() => view.indicator('CLOSE', date, SPOT_GOLD));
  if (close) return { name: SPOT_GOLD, price: close };
  const months = [monthOf(series.expiry), ...[1, 2].map((ahead) => addMonths(monthOf(date), ahead))];
  const [implied] = months.flatMap((month) => ifAvailable(() => discounted(tickerOf('OZ1', month))) ?? []);
  return implied ?? missing(`CLOSE ${SPOT_GOLD} of ${date}, or the settlement of a gold future`);
}

/** The criteria want a future of the option's own date, and there is none. B3 compounds the spot. */
function onGold(view: PriceView, series: Series): Valuation {
  const { name, price } = spotGold(view, series);
  return onSpot(view, series, price, name);
}

function onShare(view: PriceView, series: Series): Valuation {
  const { on } = series.contract;
  return onSpot(view, series, view.indicator('CLOSE', view.catalogue.date, on), on);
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
export function curveNote(view: PriceView, code: string, { expiry, businessDays }: Term): string {
  return businessDays === 0 || view.maturities(code).some((future) => future.expiry === expiry)
    ? ''
    : ' (interpolated)';
}

/** IDI and ITC. The criteria take the rate from the PU, but B3's premiums come from the rate itself. */
function onRateIndex(view: PriceView, series: Series): Valuation {
  const { contract, expiry, underlying } = series;
  const { code, on } = contract;
  const index = view.indicator(code, view.catalogue.date);
  const term = view.catalogue.term(expiry);
  const rate = (): Decimal => (underlying ? view.priceOf(underlying) : indexRate(view, series, term));
  const forward = term.businessDays === 0 ? index : indexForward(index, rate(), term.businessDays);
  return onForward(view, series, forward, `${code} compounded by ${underlying ?? on + curveNote(view, on, term)}`);
}

/** D11 to D14: Black on the simple forward rate from the option's expiry to its DI1's, paid in PU points. */
function onRateFuture(view: PriceView, series: Series): Valuation {
  const { catalogue } = view;
  const { months } = series.contract;
  const ticker =
    series.underlying ??
    (months
      ? tickerOf('DI1', addMonths(monthOf(series.expiry), months))
      : missing('its DI1, in the underlying column or in a surface made by --fit'));
  const short = catalogue.term(series.expiry);
  const long = catalogue.find(ticker);
  if (long?.contract.code !== 'DI1' || long.expiry <= short.expiry)
    return missing('a DI1 that expires after it, in the underlying column');
  const unitPrice = (term: Term): Decimal => round(discountTo(view, term).times(100_000), 2);
  const days = long.businessDays - short.businessDays;
  const tau = (long.calendarDays - short.calendarDays) / 360;
  const growth = unitPrice(short).div(unitPrice(long));
  const strikeGrowth = compound(series.strike, days);
  const terms = {
    forward: (growth.toNumber() - 1) / tau,
    strike: (strikeGrowth.toNumber() - 1) / tau,
    years: short.calendarDays / 360,
    discount: unitPrice(long).div(strikeGrowth).toNumber() * tau,
    asQuoted: (simpleRate: number) => (1 + simpleRate * tau) ** (YEAR / days) - 1,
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

const MODELS: Readonly<Record<Underlying, (view: PriceView, series: Series) => Valuation>> = {
  dollar: onDollar,
  gold: onGold,
  'rate-index': onRateIndex,
  'rate-future': onRateFuture,
  index: onFuture,
  'quarterly-future': onFuture,
  commodity: onFuture,
  share: onShare,
};

/** From the day's settlements, by the July 2017 criteria, except where B3's premiums show otherwise. */
export function valueSeries(view: PriceView, series: Series): Valuation {
  return MODELS[series.contract.underlying](view, series);
}

/** Rounded to the contract's decimals, and never under one unit of the last. */
export function quotedPremium({ contract }: Series, premium: Decimal | number): Decimal {
  return Decimal.max(round(new Decimal(premium), contract.decimals), unitOf(contract));
}

export function premiumAt(series: Series, terms: BlackTerms, volatility: number): Decimal {
  return quotedPremium(series, black(series.type, terms, volatility).premium);
}
