import { Decimal } from '../../base/decimal.js';
import { type Indicator, Indicators } from '../../day/indicators.js';
import type { Batch, ReplaySetup } from './day.js';

interface Tagged {
  readonly decimal?: string;
  readonly allIndicators?: readonly Indicator[];
}

/** Decimals and indicators cannot cross to a worker thread, so they travel as tagged text. */
export function freeze(value: ReplaySetup | Batch): string {
  return JSON.stringify(value, function (this: Record<string, unknown>, key, item: unknown) {
    if (item instanceof Indicators) return { allIndicators: item.all() };
    return Decimal.isDecimal(this[key]) ? { decimal: item } : item;
  });
}

export function thaw<T extends ReplaySetup | Batch>(text: string): T {
  return JSON.parse(text, (_, item: Tagged | null) => {
    if (item?.decimal !== undefined) return new Decimal(item.decimal);
    if (!item?.allIndicators) return item;
    const indicators = new Indicators();
    for (const indicator of item.allIndicators) indicators.set(indicator);
    return indicators;
  }) as T;
}
