import { type Decimal, round } from '../base/decimal.js';
import { monthOf } from '../calendar/date.js';
import { compound } from '../curves/compounding.js';
import { ifAvailable, missing } from '../curves/price-view.js';
import type { SettledPrices } from '../curves/settled-prices.js';
import { type Series, SPOT_GOLD } from '../options/series.js';
import { underlyingFuture } from '../options/underlying.js';
import { curveNote, discountTo, indexForward, indexRate, spotGold } from '../options/valuation.js';
import type { Range } from './bands.js';
import { isTrading, type Pivot, pivotsAmong } from './pivots.js';

/** The low and high of each underlying over the chosen interval, by ticker. */
export type Ranges = ReadonlyMap<string, Range>;

export interface UnderlyingRange {
  readonly name: string;
  readonly range: Range;
  /** The instrument that was given no range, and so stands at its settlement or close. */
  readonly untraded?: string;
  /** What a price of the underlying is worth at the option's expiry. */
  readonly forward: (price: Decimal) => Decimal;
}

const shifted = ({ low, high }: Range, move: (price: Decimal) => Decimal): Range => ({
  low: move(low),
  high: move(high),
});

const standingAt = (price: Decimal): Range => ({ low: price, high: price });
const itself = (price: Decimal): Decimal => price;

/** With none named, it is the first future that has a range. */
function choosePivot(
  settled: SettledPrices,
  code: string,
  ranges: Ranges,
  named: Pivot | undefined,
): string | undefined {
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
  return given ?? pivot;
}

/** §1 and §4: a share, a fund or spot gold. */
function spotRange(settled: SettledPrices, series: Series, ranges: Ranges): UnderlyingRange {
  const isGold = series.contract.underlying === 'gold';
  const name = isGold ? SPOT_GOLD : series.contract.on;
  const forward = (spot: Decimal): Decimal => spot.div(discountTo(settled, settled.catalogue.term(series.expiry)));
  const range = ranges.get(name);
  if (range) return { name, range, forward };
  const before = settled.asSettled();
  const { date } = before.catalogue;
  const close =
    ifAvailable(() => (isGold ? spotGold(before, series).price : before.indicator('CLOSE', date, name))) ??
    missing(`the low and high of ${name}, or CLOSE ${name} of ${date}`);
  return { name, range: standingAt(close), forward, untraded: name };
}

/** The session's IDI or ITC. Until it is published, the last one grows by the overnight rate for each business day. */
function sessionIndex(settled: SettledPrices, { code, on }: Series['contract']): Decimal {
  const { date, calendars } = settled.catalogue;
  const pricesDate = settled.asSettled().catalogue.date;
  const indexOn = (day: string): Decimal => {
    const published = ifAvailable(() => settled.indicator(code, day));
    if (published) return published;
    if (day <= pricesDate) return missing(`${code} of ${date}, or of ${pricesDate}`);
    const previous = indexOn(calendars.business.previous(day));
    return round(previous.times(compound(settled.indicator(on === 'OC1' ? 'SELIC' : 'CDI', pricesDate), 1)), 2);
  };
  return indexOn(date);
}

/** §3: the spot index, compounded by the range of the rate future of its month. */
function indexRange(settled: SettledPrices, series: Series, ranges: Ranges): UnderlyingRange {
  const { code, on } = series.contract;
  const term = settled.catalogue.term(series.expiry);
  const future = settled.catalogue.maturity(on, monthOf(series.expiry));
  const ticker = series.underlying ?? future.ticker;
  const index = sessionIndex(settled, series.contract);
  const compounded = (rate: Decimal): Decimal => indexForward(index, rate, term.businessDays);
  const rates = ranges.get(ticker);
  if (!rates) {
    const rate = (): Decimal => (series.underlying ? settled.priceOf(ticker) : indexRate(settled, series, term));
    return {
      name: `${code} compounded by ${ticker}${series.underlying ? '' : curveNote(settled, on, term)}`,
      range: standingAt(term.businessDays === 0 ? index : compounded(rate())),
      forward: itself,
      untraded: ticker,
    };
  }
  // Off the future's date, its range moves to the curve's rate at expiry, which is what `options` compounds by.
  const isOffDate = !series.underlying && future.expiry !== series.expiry;
  const gap = isOffDate ? indexRate(settled, series, term).minus(indexRate(settled, series, future)) : 0;
  return {
    name: `${code} compounded by ${ticker}${isOffDate ? ' (interpolated)' : ''}`,
    range: shifted(rates, (rate) => compounded(rate.plus(gap))),
    forward: itself,
  };
}

/** §2 and §5: the pivot's range, plus the difference in settlements. */
function futureRange(
  settled: SettledPrices,
  series: Series,
  ranges: Ranges,
  named: Pivot | undefined,
): UnderlyingRange {
  const { on } = series.contract;
  const { name, settlement } = underlyingFuture(settled, series);
  const pivot = choosePivot(settled, on, ranges, named);
  const range = pivot === undefined ? undefined : ranges.get(pivot);
  if (!pivot || !range) return { name, range: standingAt(settlement), forward: itself, untraded: pivot ?? on };
  const difference = settlement.minus(settled.priceOf(pivot));
  return { name, range: shifted(range, (price) => price.plus(difference)), forward: itself };
}

/** Circular 039/2017, annex II §1 to §5. It is silent on the open, when we take the underlying at its settlement. */
export function underlyingRange(
  settled: SettledPrices,
  series: Series,
  ranges: Ranges,
  namedPivot: Pivot | undefined,
): UnderlyingRange {
  const { underlying } = series.contract;
  if (underlying === 'share' || underlying === 'gold') return spotRange(settled, series, ranges);
  if (underlying === 'rate-index') return indexRange(settled, series, ranges);
  return futureRange(settled, series, ranges, namedPivot);
}
