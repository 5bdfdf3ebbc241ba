import { MONTH_CODES } from './ticker.js';

const MONTH = `[${MONTH_CODES}]`;
const MONTH_NAME = '(JAN|FE[BV]|MAR|A[BP]R|MA[IY]|JUN|JUL|A[GU][GO]|SE[PT]|O[CU]T|NOV|DE[CZ])';

/** What trading platforms put after a contract's code, in place of B3's month letter and two digits. */
const LOOSE_ENDING = new RegExp(
  `^(|FUT[A-Z]?|C?\\d\\d?|(${MONTH}(\\d|\\d{3,4})){1,2}|${MONTH}\\d\\d?(COMDTY|CURNCY|INDEX)|${MONTH_NAME}\\d{2,4})$`,
);

/** Whether a symbol that is no ticker seems meant for this contract or roll, as `DOLFUT` and `DI1F6` do. */
export function isLooseSymbolFor(code: string, symbol: string): boolean {
  return symbol.startsWith(code) && LOOSE_ENDING.test(symbol.slice(code.length));
}
