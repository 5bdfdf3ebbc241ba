// What a day of the inbox rests on, and what it is read through.
import type { Closure } from '../../calendar/calendars.js';
import type { IsoDate } from '../../calendar/date.js';
import type { Run } from '../../store/run.js';
import type { AnnexFiles } from '../annexes.js';
import { type Inbox, MARKET_ROLES } from './inbox.js';
import type { InboxIndicators } from './indicators.js';
import type { InboxPrices } from './published.js';
import type { InboxRole } from './roles.js';

/** The inputs that are of one day, and that reach it as files. */
// prettier-ignore
export const OWN_ROLES = [...MARKET_ROLES, 'given', 'overrides', 'exclusions', 'instruments', 'informants', 'index_values', 'events', 'positions', 'prior', 'annex'] as const satisfies InboxRole[];

/**
 * All that a day's prices rest on. `register` is B3's last instruments file, `published` its prices of the day before,
 * `finals` those of the day itself, `run` our run of the day before, and `params` the annex that the user named.
 */
export type Need =
  (typeof OWN_ROLES)[number] | 'register' | 'published' | 'finals' | 'run' | 'indicators' | 'closures' | 'params';

/** An inbox, with the readers that keep what one day hands to the next. */
export interface OpenInbox {
  readonly inbox: Inbox;
  readonly prices: InboxPrices;
  readonly indicators: InboxIndicators;
  readonly closures: readonly Closure[];
  readonly params?: AnnexFiles;
}

export interface InboxDay {
  readonly date: IsoDate;
  readonly yesterday: IsoDate;
  /** The date of the instruments file that serves it. */
  readonly registerOf?: IsoDate;
  /** What has left the inbox or the store, and is to come from `copy`. */
  readonly pruned: ReadonlySet<Need>;
  /** The files of B3's prices of the day before that were pruned while others stayed. */
  readonly prunedPrices: readonly string[];
  /** The day's latest run, unless the day is settled as if it were new. */
  readonly copy?: Run;
  readonly dayBefore?: Run;
}
