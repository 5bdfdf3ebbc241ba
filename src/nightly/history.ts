import { compareText } from '../base/collections.js';
import type { IsoDate } from '../calendar/date.js';
import { STANDING } from '../sources/inbox/identify.js';
import { type Inbox, slotOf } from '../sources/inbox/inbox.js';
import type { InboxRole } from '../sources/inbox/own-layouts.js';

export type Held = Readonly<Record<string, readonly string[]>>;

/** A person's decisions, which are withdrawn by removing the file. */
const WITHDRAWABLE: readonly InboxRole[] = ['given', 'overrides'];

/**
 * What the inbox has held for each input and day. Old downloads are pruned, and that must rerun nothing: so what a
 * slot held stands until something new comes for it.
 */
export class InboxHistory {
  readonly held: Record<string, readonly string[]>;
  private readonly dates = new Map<string, IsoDate[]>();

  constructor(
    private readonly inbox: Inbox,
    before: Held,
    isAfresh: (date: IsoDate) => boolean,
  ) {
    this.held = { ...before };
    for (const [slot, files] of inbox.slots) {
      const [digests, date = STANDING] = [[...files.keys()].sort(compareText), slot.split(' ')[1]];
      if (date === STANDING || isAfresh(date) || digests.some((digest) => !before[slot]?.includes(digest)))
        this.held[slot] = digests;
    }
    for (const role of WITHDRAWABLE)
      for (const date of this.datesOf(role).filter((each) => this.isWithdrawn(role, each)))
        this.held[slotOf(role, date)] = [];
  }

  /** Pruning would have taken the day's trades too, and a file that is being replaced shows as an obstacle. */
  private isWithdrawn(role: InboxRole, date: IsoDate): boolean {
    const market = role === 'given' ? (['trades'] as const) : (['trades', 'given'] as const);
    const isDayKept = market.some((each) => this.inbox.find(each, date).length > 0);
    return isDayKept && this.inbox.find(role, date).length === 0 && this.inbox.obstaclesOn(date).length === 0;
  }

  /** Nothing if the inbox never had any, and none if it was withdrawn. */
  of(role: InboxRole, date: string): readonly string[] | undefined {
    return this.held[slotOf(role, date)];
  }

  /** Whether some of what it held has been pruned. */
  isPruned(role: InboxRole, date: IsoDate): boolean {
    return (this.of(role, date)?.length ?? 0) > this.inbox.find(role, date).length;
  }

  /** Oldest first. */
  datesOf(role: InboxRole): IsoDate[] {
    const prefix = slotOf(role, '');
    const dates =
      this.dates.get(role) ??
      Object.keys(this.held)
        .flatMap((slot) => (slot.startsWith(prefix) ? slot.slice(prefix.length) : []))
        .sort(compareText);
    this.dates.set(role, dates);
    return dates;
  }
}
