import { ensure } from '../../base/collections.js';
import { describePlace, type Place } from '../../base/problems.js';
import type { IsoDate } from '../../calendar/date.js';
import type { Row } from './row.js';

/** Refuses a second row for the same thing, pointing at the first. */
export class Once {
  private readonly seen = new Map<IsoDate | undefined, Map<string, Place>>();

  claim(what: string, row: Row, date?: IsoDate): void {
    const seen = ensure(this.seen, date, () => new Map<string, Place>());
    const first = seen.get(what);
    if (first)
      row.fail(`${what}${date ? ` of ${date}` : ''} is also at ${describePlace(first)}; keep one of the two rows`);
    seen.set(what, row.place);
  }
}
