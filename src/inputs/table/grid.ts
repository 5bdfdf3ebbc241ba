import type { NumberStyle } from '../reading.js';

/** A number that a workbook stored as a number, so that no style applies to it. */
export interface Stored {
  /** For a percentage, the figure that Excel shows. */
  readonly number: string;
  readonly isPercent: boolean;
  /** The date of serial zero, should the number be a date or a time. */
  readonly epoch: string;
}

export type Cell = string | Stored;

export interface GridRow {
  readonly line: number;
  readonly cells: readonly Cell[];
}

/** Any tabular file as rows of cells, a batch at a time. */
export interface Grid {
  /** The rows before `fromLine` may be left out. */
  readonly rows: (fromLine?: number) => AsyncIterable<readonly GridRow[]> | Iterable<readonly GridRow[]>;
  /** How the format itself reads `5.847` and `5,847`, where it leans one way. */
  readonly leaning?: NumberStyle;
}

export function textOf(cell: Cell | undefined): string {
  return typeof cell === 'object' ? cell.number : (cell ?? '').trim();
}
