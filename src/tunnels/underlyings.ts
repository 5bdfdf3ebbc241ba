import { type Decimal, truncate } from '../base/decimal.js';
import { addMonths, monthOf } from '../calendar/date.js';
import { around, logLinear } from '../curves/interpolation.js';
import { missing } from '../curves/price-view.js';
import type { SettledPrices } from '../curves/settled-prices.js';
import type { Maturity, Term } from '../instruments/contract.js';
import { tickerOf } from '../instruments/ticker.js';
import { discountTo, indexForward } from '../options/premium.js';
import type { Series } from '../options/series.js';
import type { Range } from './bands.js';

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

/** §5.1, for a month with no future. The circular's table truncates it. */
function syntheticSettlement(settled: SettledPrices, code: string, at: Term): Decimal | undefined {
  const { before, same, after } = around(settled.maturities(code), at);
  if (same) return settled.priceOf(same.ticker);
  const point = (maturity: Maturity): Maturity & { value: Decimal } => ({
    ...maturity,
    value: settled.priceOf(maturity.ticker),
  });
  return before && after && truncate(logLinear(point(before), point(after), at), before.contract.decimals);
}

/** §2 and §5: what is added to the pivot's price to give the option's own month. */
function differential(
  settled: SettledPrices,
  series: Series,
  pivot: string,
): { name: string; difference: Decimal } {
  const { catalogue } = settled;
  const { on, underlying } = series.contract;
  // Coffee's options expire in the month before their future.
  const month = addMonths(monthOf(series.expiry), on === 'ICF' || on === 'KFE' ? 1 : 0);
  const name = series.underlying ?? tickerOf(on, month);
  const base = settled.priceOf(pivot);
  const isListed =
    series.underlying !== undefined ||
    (settled.prices.has(name) && (underlying !== 'dollar' || catalogue.find(name)?.expiry === series.expiry));
  const own = isListed ? settled.priceOf(name) : syntheticSettlement(settled, on, catalogue.term(series.expiry));
  if (own) return { name: isListed ? name : `${name} (synthetic)`, difference: own.minus(base) };
  // An odd month before the pivot mirrors the odd month after it. The text says the next even month; its table does this.
  const pivotMonth = catalogue.find(pivot)?.month ?? '';
  const mirror =
    underlying === 'index' && addMonths(month, 1) === pivotMonth
      ? syntheticSettlement(settled, on, catalogue.maturity(on, addMonths(pivotMonth, 1)))
      : undefined;
  return mirror
    ? { name: `${name} (synthetic)`, difference: base.minus(mirror) }
    : missing(`settlements of ${on} on both sides of ${series.expiry}`);
}

/** Circular 039/2017, annex II §1 to §5. */
export function underlyingOf(
  settled: SettledPrices,
  series: Series,
  ranges: Ranges,
  namedPivot: string | undefined,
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
    const [rate, index] = [
      series.underlying ?? tickerOf(on, monthOf(series.expiry)),
      settled.indicator(code, settled.catalogue.date),
    ];
    return {
      name: `${code} compounded by ${rate}`,
      range: shifted(rangeOf(rate), (each) => indexForward(index, each, term.businessDays)),
      forward: itself,
    };
  }
  const pivot =
    namedPivot ??
    settled.maturities(on).find(({ ticker }) => ranges.has(ticker))?.ticker ??
    missing(`a pivot: a ${on} future with a settlement, a low and a high`);
  const { name, difference } = differential(settled, series, pivot);
  return { name, range: shifted(rangeOf(pivot), (price) => price.plus(difference)), forward: itself };
}
