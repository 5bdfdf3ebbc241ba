import { type Period, type Time, within } from '../calendar/time.js';
import { FLAG } from './trade.js';

/** Trades of a period. A trade marked as a call's is the closing call's however late, if not before its start. */
export interface Selection {
  readonly period?: Period;
  readonly phase: 'call' | 'regular';
}

export function isSelected({ period, phase }: Selection, time: Time, flags: number): boolean {
  if (flags & FLAG.call && phase === 'call') return time >= (period?.start ?? 0);
  // An auction earlier in the day counts towards the day's average, but never towards a window's.
  if (flags & FLAG.call && period?.start !== 0) return false;
  return period !== undefined && within(time, period) && !(phase === 'call' && flags & FLAG.regular);
}
