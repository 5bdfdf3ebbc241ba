import type { Day } from '../day/day.js';
import { sequenceOf } from './contracts/sequences.js';
import { runStages, type PricedDay } from './engine/stages.js';

/** Prices a day: every open maturity, or only these contracts and what they depend on. */
export function settle(day: Day, only?: readonly string[]): PricedDay {
  return runStages(day, sequenceOf, only);
}
