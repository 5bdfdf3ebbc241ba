import { entriesOf, type Source } from '../../files/source.js';
import type { Grid } from '../grid.js';
import { type Merge, readMerges } from './merges.js';
import { shownCells } from './preview.js';
import { rowsOf } from './rows.js';
import { openWorkbook } from './sheets.js';

/** One grid per sheet. Only the shared texts are held; a sheet is inflated again each time that it is read. */
export async function workbookGrids(source: Source): Promise<Grid[]> {
  const { book, tabs } = await openWorkbook(await entriesOf(source), source.name);
  return [...tabs].map(([part, tab]) => {
    let merges: readonly Merge[] | undefined;
    return {
      tab,
      async *rows() {
        yield* rowsOf(part, book, (merges ??= await readMerges(part)));
      },
    };
  });
}

/** Every row of every sheet as text, for a table that has no header. */
export async function eachShownRow(
  source: Source,
  visit: (cells: readonly string[], line: number) => void,
): Promise<void> {
  for (const grid of await workbookGrids(source))
    for await (const batch of grid.rows()) for (const row of batch) visit(shownCells(row), row.line);
}
