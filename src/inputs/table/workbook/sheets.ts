// An .xlsx workbook is a zip of XML parts (ECMA-376). xl/workbook.xml lists the sheets, and its relations say which
// part holds each one:
//
//   <sheet name="Plan1" sheetId="1" r:id="rId1"/>
//   <Relationship Id="rId1" Type="…/worksheet" Target="worksheets/sheet1.xml"/>
import { posix } from 'node:path';
import { LIMITS } from '../../../base/limits.js';
import { refuse } from '../../../base/problems.js';
import type { ZipEntry } from '../../files/archive.js';
import type { Grid } from '../grid.js';
import type { Book } from './cell.js';
import { readNumberFormats } from './number-formats.js';
import { readSharedStrings } from './strings.js';
import { isTrue, type Part, unreadable, visitPart } from './xml.js';

type Parts = ReadonlyMap<string, Part>;
type Tab = NonNullable<Grid['tab']>;

/** What the workbook's main part points to. `kind` is `worksheet`, `styles`, `sharedStrings`, `chartsheet`, … */
interface Relation {
  readonly kind: string;
  readonly part?: Part;
}

function checkSize(parts: readonly (Part | undefined)[], limit: number, what: string, file: string): void {
  if (parts.reduce((total, part) => total + (part?.size ?? 0), 0) > limit)
    refuse(
      `the workbook's ${what} inflate to over ${limit / 2 ** 20} MB, the limit; save the sheet as CSV, or alone in a new workbook`,
      { file },
    );
}

async function readRelations(list: Part | undefined, parts: Parts): Promise<Map<string, Relation>> {
  const relations = new Map<string, Relation>();
  await visitPart(list, {
    open(name, { Id = '', Type = '', Target = '' }) {
      const part = parts.get(posix.resolve('/xl', Target).slice(1).toLowerCase());
      if (name === 'Relationship') relations.set(Id, { kind: posix.basename(Type), part });
    },
  });
  return relations;
}

async function readMainPart(
  main: Part,
  relations: ReadonlyMap<string, Relation>,
): Promise<{ tabs: Map<Part, Tab> } & Pick<Book, 'epoch' | 'isUncalculated'>> {
  const found = { tabs: new Map<Part, Tab>(), epoch: '1899-12-30', isUncalculated: false };
  await visitPart(main, {
    open(name, attributes) {
      if (name === 'workbookPr' && isTrue(attributes.date1904)) found.epoch = '1904-01-01';
      if (name === 'calcPr') found.isUncalculated = isTrue(attributes.fullCalcOnLoad);
      if (name !== 'sheet') return;
      const { name: title = '', state = 'visible' } = attributes;
      const id = Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1] ?? '';
      const { kind = 'worksheet', part } = relations.get(id) ?? {};
      if (kind !== 'worksheet') return;
      found.tabs.set(part ?? unreadable(main.file, `the sheet ${title} is missing`), {
        name: title,
        isHidden: state !== 'visible',
      });
    },
  });
  return found;
}

/** Finds the sheets, and reads what they share. A look at the first rows needs only the first `mostTexts` shared texts. */
export async function openWorkbook(
  entries: readonly ZipEntry[],
  file: string,
  mostTexts = Infinity,
): Promise<{ book: Book; tabs: ReadonlyMap<Part, Tab> }> {
  const parts: Parts = new Map(entries.map((entry) => [entry.fileName.toLowerCase(), { ...entry, file }]));
  const main = parts.get('xl/workbook.xml');
  const list = parts.get('xl/_rels/workbook.xml.rels');
  if (!main)
    refuse('this kind of workbook (.xlsb, .ods or .numbers) is not read; save it as .xlsx or CSV', { file });
  checkSize([main, list], LIMITS.wholeFileBytes, 'names', file);
  const relations = await readRelations(list, parts);
  const { tabs, ...settings } = await readMainPart(main, relations);
  const partOf = (wanted: string): Part | undefined =>
    [...relations.values()].find(({ kind }) => kind === wanted)?.part ??
    parts.get(`xl/${wanted.toLowerCase()}.xml`);
  const strings = partOf('sharedStrings');
  const styles = partOf('styles');
  checkSize([styles], LIMITS.wholeFileBytes, 'styles', file);
  checkSize([...tabs.keys(), strings], LIMITS.workbookInflatedBytes, 'sheets', file);
  const book: Book = {
    ...settings,
    sharedString: await readSharedStrings(strings, mostTexts),
    formats: await readNumberFormats(styles),
  };
  return { book, tabs };
}
