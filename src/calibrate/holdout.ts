import type { Annex } from '../day/annex.js';
import { fitOf, type ObservedDay } from './fit.js';

/** A change is fitted without the last third of a month's days, and is proposed only if it is no worse on those. */
export function heldOut<T>(days: readonly T[]): { fitted: T[]; unseen: T[] } {
  const fitted = days.length - Math.floor(days.length / 3);
  return { fitted: days.slice(0, fitted), unseen: days.slice(fitted) };
}

/** How many more of a contract's prices one annex reproduces than another. */
export function gainOf(days: readonly ObservedDay[], code: string, changed: Annex, starting: Annex): number {
  const matched = (annex: Annex): number => fitOf(days, annex, [code]).get(code)?.matched ?? 0;
  return matched(changed) - matched(starting);
}

export const WORSE_WHEN_HELD_OUT =
  'The value that fits the earlier days does worse than this one on the last days.';
