import { unsafeUniformIntDistribution, xoroshiro128plus } from 'pure-rand';

/** Whole numbers from `low` to `high`, both included, the same for the same seed. */
export type Random = (low: number, high: number) => number;

export function seeded(seed: number): Random {
  const generator = xoroshiro128plus(seed);
  return (low, high) => unsafeUniformIntDistribution(low, high, generator);
}
