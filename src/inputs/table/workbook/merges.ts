import { LIMITS } from '../../../base/limits.js';
import { refuse } from '../../../base/problems.js';
import { type Cell, indexOfLetters } from '../grid.js';
import type { Part } from './xml.js';

/** Cells merged down a column. Only the top one is stored, though it shows beside every row. */
export interface Merge {
  readonly column: number;
  readonly top: number;
  readonly bottom: number;
}

const MERGE = /<(?:\w+:)?mergeCell\s+ref=["']([A-Z]{1,3})(\d+):[A-Z]+(\d+)["']/g;

/** They are listed after the rows. Searching for them is many times faster than parsing the sheet once more. */
export async function readMerges({ file, chunks }: Part): Promise<Merge[]> {
  const merges: Merge[] = [];
  let rest = '';
  for await (const chunk of chunks()) {
    const text = rest + chunk.toString('latin1');
    const end = Math.max(text.lastIndexOf('>') + 1, text.length - 256);
    rest = text.slice(end);
    for (const [, letters = '', top, bottom] of text.includes('mergeCell')
      ? text.slice(0, end).matchAll(MERGE)
      : [])
      if (top !== bottom)
        merges.push({ column: indexOfLetters(letters), top: Number(top), bottom: Number(bottom) });
    if (merges.length > LIMITS.mergedRanges)
      refuse(`a sheet has over ${LIMITS.mergedRanges} merged ranges; unmerge them, or save it as CSV`, { file });
  }
  return merges.sort((a, b) => a.top - b.top);
}

/** Gives each row, taken in order, the merged cells that reach down to it. */
export function mergeFiller(merges: readonly Merge[]): (line: number, cells: Cell[]) => void {
  const reaching = new Map<number, { bottom: number; cell: Cell }>();
  let next = 0;
  return (line, cells) => {
    for (let merge = merges[next]; merge && merge.top <= line; merge = merges[++next])
      if (merge.top === line) reaching.set(merge.column, { ...merge, cell: cells[merge.column] ?? '' });
    for (const [column, { bottom, cell }] of reaching) {
      if (line > bottom) reaching.delete(column);
      else cells[column] = cell;
    }
  };
}
