import { type Decimal, fixed } from '../../base/decimal.js';
import type { Range } from '../../tunnels/bands.js';

/** At least the contract's decimals, and never rounded: a limit is compared exactly. */
export function exact(value: Decimal | undefined, decimals: number): string | undefined {
  return value && fixed(value, Math.max(decimals, value.decimalPlaces()));
}

export function rangeCells(
  ranges: Readonly<Partial<Record<string, Range>>>,
  decimals: number,
): Record<string, string | undefined> {
  return Object.fromEntries(
    Object.entries(ranges).flatMap(([name, range]) =>
      (['low', 'high'] as const).map((end) => [`${name}_${end}`, exact(range?.[end], decimals)]),
    ),
  );
}
