import type { IsoDate } from '../../calendar/date.js';
import type { Source } from '../files/source.js';
import { headText } from '../files/text.js';
import type { Reading } from '../reading.js';
import { parseDate } from '../table/moments.js';

const HEADING_BYTES = 8192;

/** What the line above the header of B3's CSV files says, unless it says that the file is final. */
export function provisionalStatus(source: Source): string | undefined {
  const status = /^\W*Status do Arquivo:\s*([^;,"\t\r\n]*)/im.exec(headText(source, HEADING_BYTES))?.[1]?.trim();
  return status && !/^final$/i.test(status) ? status : undefined;
}

export function warnOfStatus(source: Source, { findings }: Reading): void {
  const status = provisionalStatus(source);
  if (status) findings.warn('not-final', `${source.name}: its status is "${status}"; download the final file`);
}

/** `RptDt`, which starts every row of those files. */
export function reportDate(source: Source): IsoDate | undefined {
  return parseDate(/^"?([\d/-]{8,10})"?[;,\t]/m.exec(headText(source, HEADING_BYTES))?.[1] ?? '');
}
