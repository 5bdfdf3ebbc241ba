import { describePlace, type Place } from '../../base/problems.js';
import type { Row } from './row.js';

/** Refuses a second row for the same thing, pointing at the first. */
export class Once {
  private readonly seen = new Map<string, Place>();

  claim(what: string, row: Row): void {
    const first = this.seen.get(what);
    if (first) row.fail(`${what} is also at ${describePlace(first)}; keep one of the two rows`);
    this.seen.set(what, row.place);
  }
}
