import { Decimal } from '../base/decimal.js';

/** A second person's sign-off. The names are logins, and the times are ISO, in UTC. */
export interface Approval {
  readonly proposed_by: string;
  readonly proposed_at: string;
  readonly approved_by: string;
  readonly approved_at: string;
}

/** What a person decided against the day's data. */
export interface Decision {
  readonly reason: string;
  readonly author: string;
  readonly approval?: Approval;
}

export interface Override extends Decision {
  readonly settlement: Decimal;
}

/** A trade that is not to count. */
export interface Exclusion extends Decision {
  readonly ticker: string;
  /** Its own, or `line-12` for a trade without one. */
  readonly id: string;
  /** Its time, quantity and price when it was excluded, since a corrected file may move its line. */
  readonly trade?: string;
}
