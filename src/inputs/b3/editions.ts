import { compareText, groupBy } from '../../base/collections.js';
import type { Source } from '../files/source.js';
import { headText } from '../files/text.js';
import { firstTradeDate } from './xml-report.js';

const ENVELOPE_BYTES = 16_384;

/** When B3 made this edition of one of its XML reports. Empty for other files. */
export function editionOf(source: Source): string {
  return /<CreDtAndTm>([^<]*)/.exec(headText(source, ENVELOPE_BYTES))?.[1] ?? '';
}

function reportOf(source: Source): string {
  const kind = /BVBG\.\d{3}/.exec(headText(source, ENVELOPE_BYTES))?.[0];
  return `${source.path} ${kind} ${firstTradeDate(source)}`;
}

/** Of the editions of one day's report in an archive, the last. */
export function withoutOldEditions(sources: readonly Source[]): Source[] {
  const editions = sources.filter((source) => !source.plain && editionOf(source));
  const old = [...groupBy(editions, reportOf).values()].flatMap((same) =>
    same.sort((a, b) => compareText(editionOf(a), editionOf(b))).slice(0, -1),
  );
  return sources.filter((source) => !old.includes(source));
}
