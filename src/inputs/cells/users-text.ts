import type { Row } from '../table/row.js';

/** Our own CSV puts an apostrophe before text that a spreadsheet would run. */
export function usersText(row: Row, column: string): string {
  return row.freeText(column).replace(/^'(?=[=+\-@])/, '');
}
