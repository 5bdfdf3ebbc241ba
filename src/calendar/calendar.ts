import { ensure, memoized } from '../base/collections.js';
import { addDays, daysBetween, type IsoDate, isWeekday, weekdayOf } from './date.js';

/** Weekdays less holidays. Days the user opens or closes are layered on top. */
export class Calendar {
  private readonly closedWeekdays = new Map<number, readonly IsoDate[]>();
  private readonly closedEarlierInYear = memoized(
    (date: IsoDate) => this.closedIn(yearOf(date)).filter((closed) => closed < date).length,
  );
  /** From the start of one year to that of another. */
  private readonly closedInYears = memoized((from: number) =>
    memoized((to: number) => {
      let closed = 0;
      for (let year = from; year < to; year++) closed += this.closedIn(year).length;
      return closed;
    }),
  );

  constructor(
    private readonly holidays: (year: number) => readonly IsoDate[],
    private readonly isOpenByUser: ReadonlyMap<IsoDate, boolean> = new Map(),
  ) {}

  private closedIn(year: number): readonly IsoDate[] {
    return ensure(this.closedWeekdays, year, () => {
      const named = [...this.isOpenByUser.keys()].filter((date) => date.startsWith(`${year}-`));
      const days = new Set([...this.holidays(year), ...named]);
      return [...days].filter((date) => isWeekday(date) && this.isOpenByUser.get(date) !== true);
    });
  }

  isOpen(date: IsoDate): boolean {
    return isWeekday(date) && !this.closedIn(yearOf(date)).includes(date);
  }

  /** The nth open day after the date, or before it when n is negative. */
  shift(date: IsoDate, n: number): IsoDate {
    let day = date;
    for (let left = Math.abs(n); left > 0;) {
      day = addDays(day, Math.sign(n));
      if (this.isOpen(day)) left--;
    }
    return day;
  }

  previous(date: IsoDate): IsoDate {
    return this.shift(date, -1);
  }

  next(date: IsoDate): IsoDate {
    return this.shift(date, 1);
  }

  onOrAfter(date: IsoDate): IsoDate {
    return this.isOpen(date) ? date : this.next(date);
  }

  onOrBefore(date: IsoDate): IsoDate {
    return this.isOpen(date) ? date : this.previous(date);
  }

  /** Open days from `from` up to, not including, `to`. On the business calendar this is the manual's DU. */
  count(from: IsoDate, to: IsoDate): number {
    if (to < from) return -this.count(to, from);
    const days = daysBetween(from, to);
    const firstWeekday = weekdayOf(from);
    let open = Math.floor(days / 7) * 5;
    for (let i = 0; i < days % 7; i++) if (((firstWeekday + i) % 7) % 6 !== 0) open++;
    open -= this.closedInYears(yearOf(from))(yearOf(to));
    return open + this.closedEarlierInYear(from) - this.closedEarlierInYear(to);
  }

  /** The days that `count` counts. */
  between(from: IsoDate, to: IsoDate): IsoDate[] {
    const days: IsoDate[] = [];
    for (let day = this.onOrAfter(from); day < to; day = this.next(day)) days.push(day);
    return days;
  }
}

function yearOf(date: IsoDate): number {
  return Number(date.slice(0, 4));
}
