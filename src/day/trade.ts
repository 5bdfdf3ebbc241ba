import type { Time } from '../calendar/time.js';
import type { Lot } from './units.js';

/** What a file says about a trade. With neither bit of a pair set, it does not say. */
export const FLAG = { call: 1, regular: 2, direct: 4, indirect: 8, corrected: 16 } as const;

export interface Trade extends Lot {
  readonly time: Time;
  readonly flags: number;
}
