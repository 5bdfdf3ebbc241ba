import type { Decimal } from '../base/decimal.js';
import { monthOf } from '../calendar/date.js';
import { missing } from '../curves/price-view.js';
import type { SettledPrices } from '../curves/settled-prices.js';
import { discountTo, indexForward, indexRate } from '../options/premium.js';
import type { Series } from '../options/series.js';
import { futureOf } from '../options/underlying.js';
import type { Range } from './bands.js';
import { isTrading, type Pivot, pivotsAmong } from './pivots.js';

/** The low and high of each underlying over the chosen interval, by ticker. */
export type Ranges = ReadonlyMap<string, Range>;

export interface Underlying {
  readonly name: string;
  readonly range: Range;
  /** What a price of the underlying is worth at the option's expiry. */
  readonly forward: (price: Decimal) => Decimal;
}

const shifted = ({ low, high }: Range, move: (price: Decimal) => Decimal): Range => ({
  low: move(low),
  high: move(high),
});

/** With none named, it is the first future that has a range. */
function pivotOf(settled: SettledPrices, code: string, ranges: Ranges, named: Pivot | undefined): string {
  const { catalogue } = settled;
  const listed = settled.maturities(code).map(({ ticker }) => ticker);
  const tickers = listed.filter((ticker) => isTrading(ticker, catalogue));
  const hasPrice = (ticker: string): boolean => ranges.has(ticker);
  const wanted = named ?? tickers.find(hasPrice);
  const [pivot] = pivotsAmong(tickers, { pivots: wanted === undefined ? [] : [wanted] }, catalogue, hasPrice);
  // On its expiry day a dollar future no longer trades, but a range given for it can still be used.
  const given = [pivot, ...listed.filter((ticker) => (named ?? ticker) === ticker)].find(
    (each) => each && hasPrice(each),
  );
  return given ?? pivot ?? missing(`a pivot: a ${code} future with a settlement, a low and a high`);
}

/** Circular 039/2017, annex II §1 to §5. */
export function underlyingOf(
  settled: SettledPrices,
  series: Series,
  ranges: Ranges,
  namedPivot: Pivot | undefined,
): Underlying {
  const { code, on, underlying } = series.contract;
  const term = settled.catalogue.term(series.expiry);
  const rangeOf = (ticker: string): Range => ranges.get(ticker) ?? missing(`the low and high of ${ticker}`);
  const itself = (price: Decimal): Decimal => price;
  if (underlying === 'share' || underlying === 'gold') {
    const name = underlying === 'gold' ? 'OZ1D' : on;
    return { name, range: rangeOf(name), forward: (spot) => spot.div(discountTo(settled, term)) };
  }
  if (underlying === 'rate-index') {
    const future = settled.catalogue.maturity(on, monthOf(series.expiry));
    const [rate, index] = [series.underlying ?? future.ticker, settled.indicator(code, settled.catalogue.date)];
    // Off the future's date, its range moves to the curve's rate at expiry, which is what `options` compounds by.
    const isOffDate = !series.underlying && future.expiry !== series.expiry;
    const rates = rangeOf(rate);
    const gap = isOffDate ? indexRate(settled, series, term).minus(indexRate(settled, series, future)) : 0;
    return {
      name: `${code} compounded by ${rate}${isOffDate ? ' (interpolated)' : ''}`,
      range: shifted(rates, (each) => indexForward(index, each.plus(gap), term.businessDays)),
      forward: itself,
    };
  }
  // §2 and §5: the pivot's range, plus the difference in settlements.
  const { name, settlement } = futureOf(settled, series);
  const pivot = pivotOf(settled, on, ranges, namedPivot);
  const difference = settlement.minus(settled.priceOf(pivot));
  return { name, range: shifted(rangeOf(pivot), (price) => price.plus(difference)), forward: itself };
}
