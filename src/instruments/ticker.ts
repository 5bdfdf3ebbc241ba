import { memoized } from '../base/collections.js';
import type { Month } from '../calendar/date.js';

export const MONTH_CODES = 'FGHJKMNQUVXZ';

const FUTURE = /^([A-Z][A-Z0-9]{1,4})([FGHJKMNQUVXZ]\d\d)$/;
const ROLL = /^([A-Z][A-Z0-9]{2})([FGHJKMNQUVXZ]\d\d)([FGHJKMNQUVXZ]\d\d)$/;
const STOCK_FUTURE = /^[A-Z][A-Z0-9]{3}[OPABI]$/;
const SHARE_CLASSES: Readonly<Record<string, string>> = { O: '3', P: '4', A: '5', B: '6', I: '11' };

/** `F26` is January 2026. */
function monthOfCode(code: string): Month {
  return `20${code.slice(1)}-${String(MONTH_CODES.indexOf(code.charAt(0)) + 1).padStart(2, '0')}`;
}

export function maturityCode(month: Month): string {
  return MONTH_CODES.charAt(Number(month.slice(5)) - 1) + month.slice(2, 4);
}

export function tickerOf(code: string, month: Month): string {
  return code + maturityCode(month);
}

export const parseFuture = memoized(
  (ticker: string): { readonly code: string; readonly month: Month } | undefined => {
    const [, code, maturity] = FUTURE.exec(ticker) ?? [];
    return code && maturity ? { code, month: monthOfCode(maturity) } : undefined;
  },
);

/** The contract's code in a future's ticker. */
export function codeOf(ticker: string): string {
  return ticker.slice(0, -3);
}

/** A roll is named near then far, and priced far minus near: `DR1H25J25`. */
export function parseRoll(ticker: string): { code: string; near: Month; far: Month } | undefined {
  const [, code, near, far] = ROLL.exec(ticker) ?? [];
  return code && near && far ? { code, near: monthOfCode(near), far: monthOfCode(far) } : undefined;
}

export function rollTicker(code: string, near: Month, far: Month): string {
  return code + maturityCode(near) + maturityCode(far);
}

/** The share under a stock future (`PETRP` is on `PETR4`), or nothing if the code is not a stock future's. */
export function shareOf(code: string): string | undefined {
  return STOCK_FUTURE.test(code) ? `${code.slice(0, 4)}${SHARE_CLASSES[code.charAt(4)]}` : undefined;
}
