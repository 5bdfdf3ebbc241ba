import type { Stored } from '../grid.js';
import { type Part, visitPart } from './xml.js';

export interface NumberFormat extends Pick<Stored, 'shownAs'> {
  /** A percent sign shows a hundred times what is stored, unless the format has it in quotes. */
  readonly isHundredfold?: boolean;
}

const PERCENT: NumberFormat = { shownAs: '%', isHundredfold: true };
const DATE: NumberFormat = { shownAs: 'date' };
const PLAIN: NumberFormat = {};

/** Text in quotes, an escaped or padding character, a colour, a condition or a locale. `[h]` counts hours. */
const DECORATION = /"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]/gi;

/** The formats that Excel knows by number alone (ECMA-376, part 1, 18.8.30). */
function builtIn(id: number): NumberFormat {
  if (id === 9 || id === 10) return PERCENT;
  return (id >= 14 && id <= 22) || (id >= 45 && id <= 47) ? DATE : PLAIN;
}

function custom(code: string): NumberFormat {
  const symbols = code.replace(DECORATION, '');
  if (symbols.includes('%')) return PERCENT;
  if (/[dmyhs]/i.test(symbols.replace(/standard/gi, ''))) return DATE;
  const words = code.replace(/[_*].|\[[^\]]*\]|["\\]/g, '');
  return words.includes('%') ? { shownAs: '%' } : /bps?\b/i.test(words) ? { shownAs: 'bp' } : PLAIN;
}

/** The format of each cell style, by the number that cells know it by. */
export async function readNumberFormats(part: Part | undefined): Promise<NumberFormat[]> {
  const defined = new Map<number, NumberFormat>();
  const ids: number[] = [];
  await visitPart(part, {
    open(name, { numFmtId, formatCode = '' }, parent) {
      // Conditional formats and named styles use the same elements under other parents.
      if (name === 'numFmt' && parent === 'numFmts') defined.set(Number(numFmtId), custom(formatCode));
      if (name === 'xf' && parent === 'cellXfs') ids.push(Number(numFmtId ?? 0));
    },
  });
  return ids.map((id) => defined.get(id) ?? builtIn(id));
}
