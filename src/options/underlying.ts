import { type Decimal, truncate } from '../base/decimal.js';
import { addMonths, monthOf } from '../calendar/date.js';
import { around, logLinear } from '../curves/interpolation.js';
import { ifAvailable, missing, type PriceView } from '../curves/price-view.js';
import type { Maturity, Term } from '../instruments/contract.js';
import { tickerOf } from '../instruments/ticker.js';
import { type Series, SYNTHETIC } from './series.js';

/** The future that an option is on, listed or synthetic. */
export interface Future {
  readonly name: string;
  readonly settlement: Decimal;
}

/** Their options expire in the month before the future. */
const COFFEES = ['ICF', 'KFE', 'CNL'];

/** The Ibovespa has futures in the even months alone. */
const isOddIndexMonth = ({ contract, month }: Maturity): boolean =>
  contract.code === 'IND' && Number(month.slice(5)) % 2 === 1;

/** The futures that the calendar has from the option's month on, whether or not the prices list them. */
function monthsFrom(view: PriceView, { contract, expiry }: Series, offsets: readonly number[]): Maturity[] {
  return offsets.map((offset) => view.catalogue.maturity(contract.on, addMonths(monthOf(expiry), offset)));
}

/** July 2017 criteria: the future of the option's own date. It is told by the calendar, so that none stands in for it. */
function ownFuture(view: PriceView, series: Series): string | undefined {
  const { contract, expiry } = series;
  // A serial option on the S&P 500 is on the next quarterly future.
  if (contract.underlying === 'quarterly-future')
    return monthsFrom(view, series, [0, 1, 2, 3]).find(
      (future) => Number(future.month.slice(5)) % 3 === 0 && future.expiry >= expiry,
    )?.ticker;
  // Soybean futures expire in the month before the one they are named for.
  const futures = monthsFrom(view, series, [0, 1]);
  const same = futures.find((future) => future.expiry === expiry);
  if (contract.underlying !== 'commodity') {
    const isListed = view.maturities(contract.on).some(({ ticker }) => ticker === same?.ticker);
    return same && (isListed || !isOddIndexMonth(same)) ? same.ticker : undefined;
  }
  const month = addMonths(monthOf(expiry), COFFEES.includes(contract.on) ? 1 : 0);
  return (
    (same ?? futures.find((future) => future.expiry > expiry && monthOf(future.expiry) === month))?.ticker ??
    missing(`its ${contract.on} future in the underlying column, as none expires on ${expiry} or later that month`)
  );
}

/** Circular 039/2017, annex II §5.1. Its table truncates the result. */
function interpolated(view: PriceView, a: Maturity, p: Maturity, at: Term): Decimal {
  const point = (future: Maturity): Term & { value: Decimal } => ({
    ...future,
    value: view.priceOf(future.ticker),
  });
  return truncate(logLinear(point(a), point(p), at), a.contract.decimals);
}

/** §2 and §5: a settlement for a date on which no future expires, from the futures next to it. */
function syntheticSettlement(view: PriceView, series: Series, futures: readonly Maturity[]): Decimal {
  const { catalogue } = view;
  const { on } = series.contract;
  const term = catalogue.term(series.expiry);
  const { before, same, after } = around(futures, term);
  if (same) return view.priceOf(same.ticker);
  if (before && after) return interpolated(view, before, after, term);
  const [first, second] = futures;
  if (before || !first || !second) return missing(`settlements of ${on} on both sides of ${series.expiry}`);
  const month = monthOf(series.expiry);
  const own = catalogue.maturity(on, month);
  if (!isOddIndexMonth(own) || own.expiry !== series.expiry || addMonths(month, 1) !== first.month)
    return interpolated(view, first, second, term);
  // An odd month before the first future mirrors the odd month after it. The text says the next even month; its table does this.
  const mirror = interpolated(view, first, second, catalogue.maturity(on, addMonths(month, 2)));
  return view.priceOf(first.ticker).times(2).minus(mirror);
}

/** The one rule of `options` and `tunnels options`. */
export function underlyingFuture(view: PriceView, series: Series): Future {
  const { contract, expiry, underlying } = series;
  const ticker = underlying ?? ownFuture(view, series);
  if (ticker && ticker !== SYNTHETIC) {
    const settlement = underlying
      ? view.priceOf(ticker)
      : (ifAvailable(() => view.priceOf(ticker)) ??
        missing(`the settlement of ${ticker}, or in the underlying column another future or ${SYNTHETIC}`));
    return { name: ticker, settlement };
  }
  // Unless the series asks for it, a synthetic future needs its very neighbours, and never reaches over an absent one.
  const futures = ticker
    ? view.maturities(contract.on)
    : monthsFrom(view, series, [-2, -1, 0, 1, 2, 3, 4]).filter(
        (future) => view.catalogue.isOpen(future) && !isOddIndexMonth(future),
      );
  return {
    name: `${tickerOf(contract.on, monthOf(expiry))} (synthetic)`,
    settlement: syntheticSettlement(view, series, futures),
  };
}
