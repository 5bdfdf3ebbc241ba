import { unique } from '../base/collections.js';
import type { IsoDate } from '../calendar/date.js';
import { parseDate } from './table/moments.js';

/** Each with the replacement that makes it ISO. */
const SPELLINGS: readonly (readonly [RegExp, string])[] = [
  [/(?<!\d)(20\d\d)([-_.]?)(\d\d)\2(\d\d)(?!\d)/g, '$1-$3-$4'],
  [/(?<!\d)(\d\d)([-_.]?)(\d\d)\2(20\d\d)(?!\d)/g, '$4-$3-$1'],
  // B3's and ANBIMA's short names: SPRD261030.zip, ms261030.txt.
  [/^[a-z]{2,4}(\d\d)(\d\d)(\d\d)(?!\d)/gi, '20$1-$2-$3'],
];

/** The date in a file's name: 2026-10-30, 20261030, 30-10-2026 or PR261030. Nothing if it names two. */
export function dateInName(name: string): IsoDate | undefined {
  const dates = unique(
    SPELLINGS.flatMap(([spelling, iso]) =>
      [...name.matchAll(spelling)].flatMap(([text]) => parseDate(text.replace(spelling, iso)) ?? []),
    ),
  );
  return dates.length === 1 ? dates[0] : undefined;
}
