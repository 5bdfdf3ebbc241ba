import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Decimal, fixed, round, roundedQuotient, shown } from '../../src/base/decimal.js';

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

it('rounds a quotient as decimal.js does', () => {
  const value = fc
    .tuple(fc.oneof(fc.bigInt(-10n, 10n ** 34n), fc.bigInt(-10n, 1000n)), fc.integer({ min: -36, max: 4 }))
    .map(([digits, exponent]) => new Decimal(`${digits}e${exponent}`));
  const agrees = fc.property(value, value, fc.nat(8), (a, b, decimals) => {
    expect(roundedQuotient(a, b, decimals).toString()).toBe(round(a.div(b), decimals).toString());
  });
  fc.assert(agrees, { seed: 34, numRuns: 10_000 });
});

it.each([
  ['1', '8', '0.13'],
  ['0.124999999999', '1', '0.12'],
  // 100000 / 97656.695, with its last digit rounded up: the quotient is short of the tie only past 34 digits (Python's decimal).
  ['100000', '1.023995333858062675579999917056378', '97656.7'],
  ['1', '0', 'Infinity'],
  ['1', 'Infinity', '0'],
  ['NaN', '1', 'NaN'],
])('rounds %s / %s to %s', (a, b, expected) => {
  expect(roundedQuotient(new Decimal(a), new Decimal(b), 2).toString()).toBe(expected);
});
