import { refuse } from '../../base/problems.js';
import { quoted } from '../../base/wording.js';
import type { NumberStyle, Reading } from '../reading.js';
import type { Grid, GridRow } from './grid.js';
import type { Layout } from './layout.js';
import { evidenceOf, styleWithDecimals } from './numbers.js';
import { Row, type Sheet } from './row.js';

type Style = Pick<Sheet, 'style' | 'styleReason' | 'isStyleOpen'>;

/** A value that shows a style, or that would if it were known to have decimals. */
interface Sign {
  readonly text: string;
  readonly line: number;
  readonly column: string;
  readonly style: NumberStyle;
  /** `shape` reads one way only; `size` cannot be in the thousands; `doubt` could be either. */
  readonly by: 'shape' | 'size' | 'doubt';
}

/** How many rows, from the one that decides, are looked at in case that one is the slip. */
const CONFIRMING_ROWS = 40;
/** How many rows of a long file are searched for a sign. */
const SEARCHED_ROWS = 1000;

function signsIn(row: GridRow, sheet: Sheet, layout: Layout): Sign[] {
  const isSmall = (column: string): boolean => {
    try {
      return layout.isSmall?.(new Row(sheet, row), column) ?? false;
    } catch {
      return false; // The row is reported when it is read.
    }
  };
  const signs: Sign[] = [];
  // A row that a desk's layout passes over says nothing of the rest.
  if (sheet.translation && new Row(sheet, row).excludedBy !== undefined) return signs;
  for (const column of layout.numbers ?? []) {
    const written = row.cells[sheet.columns.get(column) ?? -1];
    const cell = sheet.translation ? sheet.translation.cell(column, written) : written;
    if (typeof cell !== 'string') continue;
    const text = cell.trim().replace(/\s*bps?$/i, '');
    const evidence = evidenceOf(text);
    if (evidence === undefined) continue;
    const by = evidence !== 'ambiguous' ? 'shape' : text.endsWith('%') || isSmall(column) ? 'size' : 'doubt';
    const style = evidence === 'ambiguous' ? styleWithDecimals(text) : evidence;
    signs.push({ text, line: row.line, column, style, by });
  }
  return signs;
}

/** The first sign decides, and a later value that disagrees is an error. But one slip must not blame all the rest. */
function decided(first: Sign, signs: readonly Sign[], file: string): Style {
  const against = signs.filter(({ style }) => style !== first.style);
  const other = against.find(({ by }) => by === 'shape') ?? (first.by === 'shape' ? against[0] : undefined);
  if (other && against.length * 2 > signs.length)
    refuse(
      `${quoted(first.text)} mixes number styles, as line ${other.line} has ${quoted(other.text)}; use one decimal mark throughout`,
      { file, line: first.line, column: first.column },
    );
  return { style: first.style, styleReason: `line ${first.line} has ${quoted(first.text)}` };
}

function undecided(doubts: readonly Sign[], { leaning }: Grid, file: string, { numberStyle }: Reading): Style {
  if (numberStyle) return { style: numberStyle, styleReason: '--number-style says' };
  const [doubt] = doubts;
  if (!doubt || doubts.every(({ style }) => style === leaning))
    return { style: leaning ?? 'en', styleReason: 'its delimiter suggests' };
  const { text, line, column } = doubt;
  const cure = 'pass --number-style br (5.847,377) or --number-style en (5,847.377)';
  return refuse(
    `${quoted(text)} may have a decimal mark or a thousands separator, and nothing else in the file tells which; ${cure}`,
    { file, line, column },
  );
}

/** Whether the file writes `5.847,377` or `5,847.377`. */
export async function styleOf(
  grid: Grid,
  sheet: Sheet,
  body: AsyncIterable<readonly GridRow[]>,
  layout: Layout,
  reading: Reading,
): Promise<Style> {
  if (layout.style) return { style: layout.style, styleReason: 'B3 writes this file' };
  const { file, columns } = sheet;
  const hasNumbers = layout.numbers?.some((column) => columns.has(column));
  const signs: Sign[] = [];
  const doubts: Sign[] = [];
  let confirming = 0;
  let searched = 0;
  for await (const batch of hasNumbers ? body : []) {
    for (const row of batch) {
      if (signs[0] && ++confirming === CONFIRMING_ROWS) return decided(signs[0], signs, file);
      if (!signs[0] && layout.isLong && ++searched === SEARCHED_ROWS) {
        if (doubts.length === 0) return { ...undecided([], grid, file, reading), isStyleOpen: true };
        if (reading.numberStyle ?? doubts.every(({ style }) => style === grid.leaning))
          return undecided(doubts, grid, file, reading);
      }
      for (const sign of signsIn(row, sheet, layout)) {
        if (sign.by !== 'doubt') signs.push(sign);
        else if (!doubts.some(({ style }) => style === sign.style)) doubts.push(sign);
      }
    }
  }
  return signs[0] ? decided(signs[0], signs, file) : undecided(doubts, grid, file, reading);
}

/** Settles a style that was left open, if this row does not read the same in both. */
export function closeStyle(grid: Grid, sheet: Sheet, row: GridRow, layout: Layout, reading: Reading): void {
  const signs = signsIn(row, sheet, layout);
  if (signs.length === 0) return;
  const sign = signs.find(({ by }) => by !== 'doubt');
  const style = sign ? decided(sign, [sign], sheet.file) : undecided(signs, grid, sheet.file, reading);
  Object.assign(sheet, style, { isStyleOpen: false });
}
