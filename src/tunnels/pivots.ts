import { unique } from '../base/collections.js';
import type { IsoDate } from '../calendar/date.js';
import type { Catalogue } from '../day/catalogue.js';
import type { Maturity } from '../instruments/contract.js';
import { codeOf, parseFuture } from '../instruments/ticker.js';

/** A ticker, a place among the maturities that trade (1 is the first), or a month's letter for that month of every year. */
export type Pivot = string | number;

export interface PivotRule {
  readonly pivots: readonly Pivot[];
  /** The first maturity hands the pivot to the second this many trading days before its last. */
  readonly pivotDays?: number;
}

/** Circular 039/2017, annex I §2 passes their pivot on "near expiry". We take that as the last trading day. */
const PASSING = ['IND', 'WIN', 'DOL', 'WDO'];

/** A contract that expires on the first of the month has stopped trading by then. */
function lastTradingDay({ contract, expiry }: Maturity, { calendars }: Catalogue): IsoDate {
  return contract.expiry === 'first-trading-day' ? calendars.trading.previous(expiry) : expiry;
}

export function isTrading(ticker: string, catalogue: Catalogue): boolean {
  const maturity = catalogue.find(ticker);
  return !maturity || (catalogue.isOpen(maturity) && catalogue.date <= lastTradingDay(maturity, catalogue));
}

/** An expired pivot of a contract whose next one is B3's choice, and not simply the next maturity. */
export function isStale(pivot: Pivot, catalogue: Catalogue): boolean {
  return typeof pivot === 'string' && !isTrading(pivot, catalogue) && !PASSING.includes(codeOf(pivot));
}

function isNearExpiry(ticker: string, catalogue: Catalogue, pivotDays?: number): boolean {
  const maturity = catalogue.find(ticker);
  if (!maturity || (pivotDays === undefined && !PASSING.includes(maturity.contract.code))) return false;
  return (
    catalogue.calendars.trading.count(catalogue.date, lastTradingDay(maturity, catalogue)) <= (pivotDays ?? 0)
  );
}

/**
 * The pivots among a contract's trading maturities, which come in order. One that has expired passes to the first
 * maturity, and the first passes to the second near its expiry, as soon as the second has a price to follow.
 */
export function pivotsAmong(
  tickers: readonly string[],
  { pivots, pivotDays }: PivotRule,
  catalogue: Catalogue,
  hasPrice: (ticker: string) => boolean,
): string[] {
  const [first, second] = tickers;
  const isPassing =
    first && second && isNearExpiry(first, catalogue, pivotDays) && (hasPrice(second) || !hasPrice(first));
  const resolved = pivots.flatMap((pivot) => {
    if (typeof pivot === 'number') return tickers[pivot - (isPassing ? 0 : 1)] ?? [];
    if (pivot.length === 1) return tickers.filter((ticker) => parseFuture(ticker) && ticker.at(-3) === pivot);
    return isTrading(pivot, catalogue) ? pivot : (first ?? []);
  });
  return unique(resolved.map((pivot) => (isPassing && pivot === first ? second : pivot)));
}
