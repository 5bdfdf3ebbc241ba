// Splits one CSV row as csv-parse would, for the rows that the scanner hands over one at a time.
import { memoized } from '../../base/collections.js';

export interface SplitCell {
  /** Without the quotes around it. A quote inside it is still doubled. */
  readonly text: string;
  readonly start: number;
  readonly isQuoted: boolean;
}

const quotedText = '[^"]*(?:""[^"]*)*';

const cellExpression = memoized(
  (delimiter: string) =>
    new RegExp(`(?:"(${quotedText})"|([^"${delimiter}\\r\\n][^${delimiter}\\r\\n]*|))([${delimiter}]|$)`, 'y'),
);

const OPEN_CELL = new RegExp(`^"${quotedText}$`);

/** The cells as far as they are well formed, and the text after them if it is not the row's end. */
function split(line: string, delimiter: string): { cells: SplitCell[]; rest?: string } {
  const expression = cellExpression(delimiter);
  const cells: SplitCell[] = [];
  for (let start = 0; ; start = expression.lastIndex) {
    expression.lastIndex = start;
    const [, inQuotes, bare = '', end] = expression.exec(line) ?? [];
    if (end === undefined) return { cells, rest: line.slice(start) };
    const isQuoted = inQuotes !== undefined;
    cells.push({ text: inQuotes ?? bare, start: isQuoted ? start + 1 : start, isQuoted });
    if (end === '') return { cells };
  }
}

/** Nothing unless csv-parse would take the text for one whole row, whatever comes after it. */
export function splitLine(line: string, delimiter: string): SplitCell[] | undefined {
  const { cells, rest } = split(line, delimiter);
  return rest === undefined ? cells : undefined;
}

/** Whether the text is the start of a row whose last cell is quoted, and goes on in the next line. */
export function endsInsideQuotes(line: string, delimiter: string): boolean {
  return OPEN_CELL.test(split(line, delimiter).rest ?? '');
}

export function unescaped({ text, isQuoted }: SplitCell): string {
  return isQuoted ? text.replaceAll('""', '"') : text;
}
