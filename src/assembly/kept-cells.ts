import { compareText, memoized } from '../base/collections.js';
import { formatTime } from '../calendar/time.js';
import { priceOfUnits, type Units } from '../day/units.js';

export type Cells = Record<string, string | undefined>;

export const priceText = memoized((units: Units): string => priceOfUnits(units).toFixed());
export const timeText = memoized((instant: number): string => formatTime(instant, 'milliseconds'));

export function inOrderOfTicker<T>(entries: Iterable<readonly [string, T]>): (readonly [string, T])[] {
  return [...entries].sort(([a], [b]) => compareText(a, b));
}

export function byTicker<T>(entries: Iterable<readonly [string, T]>, rowsOf: (value: T) => Cells[]): Cells[] {
  return inOrderOfTicker(entries).flatMap(([ticker, value]) => rowsOf(value).map((row) => ({ ticker, ...row })));
}
