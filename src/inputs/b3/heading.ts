// What B3's tables say about themselves above their rows:
//
//   Status do Arquivo: Final
//   RptDt;TckrSymb;…
//   2025-02-03;DI1H25;…
import { basename } from 'node:path';
import type { IsoDate } from '../../calendar/date.js';
import { dateInName } from '../date-in-name.js';
import type { Source } from '../files/source.js';
import { headText } from '../files/text.js';
import type { Reading } from '../reading.js';
import { tableTop } from '../table/headings.js';
import { parseDate } from '../table/moments.js';

const HEADING_BYTES = 8192;

/** What the status line says, unless it says that the file is final. */
export function provisionalStatus(source: Source): string | undefined {
  const status = /Status do Arquivo: *([^;,|"\t\r\n]*)/i.exec(headText(source, HEADING_BYTES))?.[1]?.trim();
  return status && !/^final$/i.test(status) ? status : undefined;
}

export function warnOfStatus(source: Source, { findings }: Reading): void {
  const status = provisionalStatus(source);
  if (status) findings.warn('not-final', `${source.name}: its status is "${status}"; download the final file`);
}

/** The date that every row carries. */
export function reportDate(source: Source, heading = 'RptDt'): IsoDate | undefined {
  const top = tableTop(source, heading);
  return top && parseDate(top.firstRow[top.column] ?? '');
}

/** For a table that carries no date: the one in its own name, or else in its archive's. */
export function dateOfName({ base, path }: Source): IsoDate | undefined {
  return dateInName(base) ?? dateInName(basename(path));
}
