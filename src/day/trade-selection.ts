import { type Period, within } from '../calendar/time.js';
import { FLAG } from './trade.js';

/** The trades of a period: all of them, or those of the closing call. */
export interface Selection {
  readonly period: Period;
  readonly of: 'all' | 'call';
}

/** General provisions (i) a: an average counts the auctions inside it. One marked as such may be the call however late. */
export function isSelected({ period, of }: Selection, time: number, flags: number): boolean {
  if (of === 'all') return within(time, period);
  return flags & FLAG.call ? time >= period.start : within(time, period) && !(flags & FLAG.regular);
}

/** No selected trade lies outside it. */
export function reachOf({ period, of }: Selection): Period {
  return of === 'all' ? period : { start: period.start, end: Infinity };
}
