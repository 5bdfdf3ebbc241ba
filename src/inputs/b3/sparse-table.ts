import { Findings, InputError, type Place } from '../../base/problems.js';
import { type Source, sourceOfContent } from '../files/source.js';
import { eachLine } from '../files/text.js';
import type { Reading } from '../reading.js';
import { type DownloadLayout, readDownload } from '../table/download.js';
import type { Row } from '../table/row.js';

/** Enough for a status line, a title and the header. */
const HEADING_LINES = 30;

/**
 * Reads a large table of which few rows matter. Only the lines that `mayMatter` are parsed, with the heading
 * and the last line, which shows whether the file was cut. Every row of a workbook is visited.
 */
export async function readSparseTable(
  source: Source,
  layout: DownloadLayout,
  mayMatter: RegExp,
  reading: Reading,
  visit: (row: Row, place: Place) => void,
): Promise<void> {
  if (source.isWorkbook) return readDownload(source, layout, reading, (row) => visit(row, row.place));
  const kept: { text: string; line: number }[] = [];
  let last = { text: '', line: 0 };
  await eachLine(source, (text, line) => {
    if (text !== '') last = { text, line };
    // Copied, because a slice would keep its whole chunk of the file alive.
    if (line <= HEADING_LINES || mayMatter.test(text)) kept.push({ text: Buffer.from(text).toString(), line });
  });
  if (last.line > (kept.at(-1)?.line ?? 0)) kept.push(last);

  const inWhole = <P extends Place>(place: P): P => ({ ...place, line: kept[(place.line ?? 0) - 1]?.line });
  const excerpt = sourceOfContent(source.name, kept.map(({ text }) => `${text}\n`).join(''));
  const findings = new Findings();
  await findings.attempt(() =>
    readDownload(excerpt, layout, { ...reading, findings }, (row) => visit(row, inWhole(row.place))),
  );
  if (findings.problems.length > 0) throw new InputError(findings.problems.map(inWhole));
  for (const { code, message } of findings.warnings) reading.findings.warn(code, message);
}
