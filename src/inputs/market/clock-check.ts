import { ensure } from '../../base/collections.js';
import type { Findings } from '../../base/problems.js';
import { formatPeriod, HOUR, type Period, type Time, within } from '../../calendar/time.js';
import { parametersOn } from '../../day/annex.js';
import { DOLLAR_WINDOW } from '../../day/closing-times.js';
import type { MarketContext } from '../cells/market-checks.js';
import { hoursBehindUtc } from '../table/moments.js';

const OPENING = 9 * HOUR;

/** Whether a contract has rows in its close, and as long after it as UTC is ahead. */
export interface CloseTally {
  readonly close: Period;
  isInside: boolean;
  isShifted: boolean;
}

/** Catches a file stamped in UTC: it starts hours after the opening, and has rows as long after a close. */
export class ClockCheck {
  latest: Time = -1;
  private earliest: Time = Infinity;
  private readonly shift: number;
  private readonly tallies = new Map<string, CloseTally>();

  constructor(private readonly context: MarketContext) {
    this.shift = hoursBehindUtc(context.catalogue.date) * HOUR;
  }

  tallyOf(code: string): CloseTally | undefined {
    const { window, call } = parametersOn(this.context.annex, code, this.context.catalogue.date) ?? {};
    const close = window ?? call ?? (code === 'DOL' ? DOLLAR_WINDOW : undefined);
    return close && ensure(this.tallies, code, () => ({ close, isInside: false, isShifted: false }));
  }

  private get isSuspect(): boolean {
    return this.earliest >= OPENING + this.shift;
  }

  /** The rows that a reader needs, and those that this check still does. */
  widened(period: Period | undefined, tally: CloseTally | undefined): Period | undefined {
    if (!tally || !this.isSuspect) return period;
    const { start, end } = tally.close;
    return { start: Math.min(start, period?.start ?? start), end: Math.max(end + this.shift, period?.end ?? 0) };
  }

  see(time: Time, tally?: CloseTally): void {
    if (time < this.earliest) this.earliest = time;
    if (time > this.latest) this.latest = time;
    if (!tally || !this.isSuspect) return;
    tally.isInside ||= within(time, tally.close);
    tally.isShifted ||= within(time - this.shift, tally.close);
  }

  report(rows: 'trades' | 'books', file: string, findings: Findings): void {
    const [code, tally] = [...this.tallies].find(([, { isShifted }]) => isShifted) ?? [];
    if (!tally || !this.isSuspect) return;
    const hours = this.shift === 2 * HOUR ? 'two' : 'three';
    const message = `${code} has ${rows} ${hours} hours after its close of ${formatPeriod(tally.close)}, so the times look like UTC; use São Paulo time, end each with Z, or state the zone in layouts.yaml`;
    if (tally.isInside) findings.warn('utc-times', `${file}: ${message}`);
    else findings.problem({ file, column: 'time' }, message);
  }
}
