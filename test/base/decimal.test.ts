import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Decimal, fixed, shown } from '../../src/base/decimal.js';

it('prints every value as decimal.js does, but for a negative zero', () => {
  const value = fc
    .tuple(
      fc.oneof(fc.bigInt(-(10n ** 34n), 10n ** 34n), fc.bigInt(-1000n, 1000n)),
      fc.integer({ min: -45, max: 12 }),
    )
    .map(([digits, exponent]) => new Decimal(`${digits}e${exponent}`));
  fc.assert(
    fc.property(value, fc.nat(12), (x, decimals) => {
      expect(fixed(x, decimals)).toBe(x.toDecimalPlaces(decimals).toFixed(decimals));
      expect(shown(x)).toBe(x.toDecimalPlaces(10).toFixed());
    }),
    { seed: 34, numRuns: 3000 },
  );
  expect([fixed(new Decimal('-0.004'), 2), shown(new Decimal(1).div(0))]).toEqual(['0.00', 'Infinity']);
});
