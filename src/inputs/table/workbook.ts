import { zipSync } from 'fflate';
import readWorkbook from 'read-excel-file/node';
import { Decimal } from '../../base/decimal.js';
import { LIMITS } from '../../base/limits.js';
import { errorMessage, refuse } from '../../base/problems.js';
import { zipEntries } from '../files/archive.js';
import { readWhole, type Source } from '../files/source.js';
import type { Cell, Grid } from './grid.js';

/** The indices of the cell styles that show a number as a percentage. */
function percentStyles(styles: string): Set<number> {
  const custom = [...styles.matchAll(/<(?:\w+:)?numFmt\b[^>]*>/g)]
    .map(([tag]) => tag)
    .filter((tag) => /%/.test(tag.replace(/&quot;.*?&quot;|\\./g, '')));
  const formatOf = (tag: string): string | undefined => /numFmtId="(\d+)"/.exec(tag)?.[1];
  const formats = ['9', '10', ...custom.map(formatOf)];
  const cellStyles = /<(?:\w+:)?cellXfs\b[^]*?cellXfs>/.exec(styles)?.[0].match(/<(?:\w+:)?xf\b[^>]*>/g) ?? [];
  return new Set(cellStyles.flatMap((tag, index) => (formats.includes(formatOf(tag) ?? '0') ? [index] : [])));
}

/**
 * read-excel-file floors a styled time to the millisecond below, which moves 16:10:00 out of its
 * window, and hides percent styles. So it is given unstyled cells, with percentages marked in the value.
 */
function unstyled(sheet: string, percent: ReadonlySet<number>): string {
  return sheet.replace(
    /(<(?:\w+:)?c\b[^>]*?) s="(\d+)"([^>]*>(?:<f\b[^>]*(?:\/>|>[^<]*<\/f>))?)(<(?:\w+:)?v>[^<]*)?/g,
    (...groups: (string | undefined)[]) => {
      const [, before = '', style, after = '', value = ''] = groups;
      const isPercent = value !== '' && percent.has(Number(style)) && !/ t="(?!n")/.test(before + after);
      return before + after + value + (isPercent ? '%' : '');
    },
  );
}

/** A double's 17 digits end in noise; Excel itself keeps 15. */
function exact(stored: string): string {
  const value = new Decimal(stored.replace('%', '')).toSignificantDigits(15);
  return (stored.endsWith('%') ? value.times(100) : value).toFixed();
}

/** One grid per sheet. */
export async function workbookGrids(source: Source): Promise<Grid[]> {
  const file = source.name;
  const entries = (await zipEntries(await readWhole(source), file)).filter(({ fileName }) =>
    /\.(xml|rels)$/.test(fileName),
  );
  if (entries.reduce((total, { size }) => total + size, 0) > LIMITS.workbookInflatedBytes)
    refuse('the workbook is too large; save it as CSV', { file });
  const parts = new Map<string, string>();
  for (const { fileName, chunks } of entries)
    parts.set(fileName, (await readWhole({ name: file, chunks }, LIMITS.workbookInflatedBytes)).toString());

  const percent = percentStyles(parts.get('xl/styles.xml') ?? '');
  const epoch = /date1904="(1|true)"/.test(parts.get('xl/workbook.xml') ?? '') ? '1904-01-01' : '1899-12-30';
  const plain = [...parts].map(
    ([name, xml]) => [name, Buffer.from(name.includes('worksheets/') ? unstyled(xml, percent) : xml)] as const,
  );
  try {
    const workbook = Buffer.from(zipSync(Object.fromEntries(plain), { level: 0 }));
    const sheets = await readWorkbook(workbook, {
      parseNumber: (stored): Cell => ({
        number: exact(stored),
        shownAs: stored.endsWith('%') ? '%' : undefined,
        epoch,
      }),
    });
    const cellOf = (value: unknown): Cell =>
      value instanceof Date
        ? value.toISOString().slice(0, -1)
        : typeof value === 'boolean'
          ? String(value)
          : ((value ?? '') as Cell);
    return sheets.map(({ data }) => ({
      rows: () => [data.map((cells, i) => ({ line: i + 1, cells: cells.map(cellOf) }))],
    }));
  } catch (error) {
    return refuse(`the workbook cannot be read (${errorMessage(error)}); save it again, or as CSV`, { file });
  }
}
