import type { NumberStyle } from '../reading.js';

/** A number that a workbook stored as a number, so that no style applies to it. */
export interface Stored {
  /** For a percentage, the figure that Excel shows. */
  readonly number: string;
  /** What its format adds to the figure. */
  readonly shownAs?: '%' | 'bp' | 'date';
  /** The date of serial zero, should the number be a date or a time. */
  readonly epoch: string;
}

/** A cell that should have a value and has none, as `#N/A`. It fails its row if it is read. */
export interface Faulty {
  readonly text: string;
  /** What is wrong, and the cure. */
  readonly fault: string;
}

export type Cell = string | Stored | Faulty;

export interface GridRow {
  readonly line: number;
  /** It may have holes. */
  readonly cells: readonly Cell[];
  readonly isHidden?: boolean;
  /** What is wrong with the row as a whole, and the cure. */
  readonly fault?: string;
}

/** Any tabular file as rows of cells, a batch at a time. */
export interface Grid {
  /** The rows before `fromLine` may be left out. */
  readonly rows: (fromLine?: number) => AsyncIterable<readonly GridRow[]> | Iterable<readonly GridRow[]>;
  /** How the format itself reads `5.847` and `5,847`, where it leans one way. */
  readonly leaning?: NumberStyle;
  /** For CSV. */
  readonly delimiter?: string;
  /** For a workbook. */
  readonly tab?: { readonly name: string; readonly isHidden: boolean };
}

export function isStored(cell: Cell | undefined): cell is Stored {
  return typeof cell === 'object' && 'number' in cell;
}

export function isFaulty(cell: Cell | undefined): cell is Faulty {
  return typeof cell === 'object' && 'fault' in cell;
}

export function textOf(cell: Cell | undefined): string {
  if (typeof cell !== 'object') return (cell ?? '').trim();
  return isStored(cell) ? cell.number : cell.text;
}

export function isBlank({ cells, fault }: GridRow): boolean {
  return fault === undefined && !cells.some(textOf);
}

/** The column of an address such as `AA7`, counted from 0. */
export function indexOfLetters(address: string): number {
  let index = 0;
  for (let i = 0; address.charCodeAt(i) >= 65; i++) index = index * 26 + (address.charCodeAt(i) & 31);
  return index - 1;
}

/** A workbook's name for a column, counted from 0: A, B, … Z, AA. */
export function lettersOf(index: number): string {
  return (index < 26 ? '' : lettersOf(Math.floor(index / 26) - 1)) + String.fromCharCode(65 + (index % 26));
}

/** As Excel, LibreOffice and market-data add-ins save a failed formula, in English and Portuguese. */
const ERROR_VALUE =
  /^(#(N\/[AD]\b.*|DIV\/0!|(REF|VALUE|VALOR|N[U\u00da]M|NULL|NULO|SPILL|DESPEJAR|CALC|ERROR)!|N[AO]ME\?|#+)|Err(o|or)?:\d{3})$/;

export function isErrorValue(text: string): boolean {
  return (text.startsWith('#') || text.startsWith('Err')) && ERROR_VALUE.test(text);
}
