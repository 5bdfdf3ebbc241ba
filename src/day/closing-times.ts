import { clock, type Period, SECOND } from '../calendar/time.js';

/** A call may be extended, so trades this soon after it are warned of. */
export const CALL_OVERRUN = 600 * SECOND;

/** §2.1.1 fixes this one in the manual itself. An annex may still move it, as on a short session. */
export const DOLLAR_WINDOW: Period = { start: clock(15, 50), end: clock(16, 0) };
