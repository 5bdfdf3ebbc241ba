import type { Time } from '../calendar/time.js';
import type { Lot } from './units.js';

/**
 * What a file says about a trade. With neither bit of a pair set, it does not say. `auction` is no mark of the file's:
 * the brokers show it, for every trade with this one's stamp and price.
 */
export const FLAG = { call: 1, regular: 2, direct: 4, indirect: 8, corrected: 16, auction: 32 } as const;

export interface Trade extends Lot {
  readonly time: Time;
  readonly flags: number;
}
