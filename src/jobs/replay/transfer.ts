import { Decimal } from '../../base/decimal.js';
import type { Batch, ReplaySetup } from './day.js';

/** Decimals cannot cross to a worker thread, so they travel as tagged text. */
export function freeze(value: ReplaySetup | Batch): string {
  return JSON.stringify(value, function (this: Record<string, unknown>, key, item: unknown) {
    return Decimal.isDecimal(this[key]) ? { decimal: item } : item;
  });
}

export function thaw<T extends ReplaySetup | Batch>(text: string): T {
  return JSON.parse(text, (_, item: { decimal?: string } | null) =>
    item?.decimal === undefined ? item : new Decimal(item.decimal),
  ) as T;
}
