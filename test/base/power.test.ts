import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { Decimal } from '../../src/base/decimal.js';
import { power } from '../../src/base/power.js';

const RUNS = { seed: 252, numRuns: Number(process.env.POWER_RUNS ?? 500) };

function expectSameDigits(base: Decimal, n: number, d: number) {
  expect(power(base, n, d).toString()).toBe(base.pow(new Decimal(n).div(d)).toString());
}

describe('power gives the 34 digits of decimal.js', () => {
  const days = fc.integer({ min: 1, max: 10_000 });
  const ratio = fc
    .tuple(fc.integer({ min: 1, max: 10_000_000 }), fc.integer({ min: 1, max: 10_000_000 }))
    .map(([a, b]) => new Decimal(a).div(b));

  it('for a rate compounded over business days', () => {
    const rate = fc.integer({ min: -20_000, max: 60_000 }).map((units) => new Decimal(units).div(100_000).plus(1));
    fc.assert(
      fc.property(rate, days, (base, n) => expectSameDigits(base, n, 252)),
      RUNS,
    );
  });

  it('for the rate behind a PU', () => {
    const factor = fc
      .integer({ min: 100_000, max: 10_500_000 })
      .map((cents) => new Decimal(10_000_000).div(cents));
    fc.assert(
      fc.property(factor, days, (base, d) => expectSameDigits(base, 252, d)),
      RUNS,
    );
  });

  it('for any ratio and weight, in and out of the quick ranges', () => {
    fc.assert(fc.property(ratio, fc.integer({ min: -20_000, max: 20_000 }), days, expectSameDigits), RUNS);
  });

  it.each([
    ['1.21', 1, 2],
    ['100', 1, 2],
    ['0.01', 1, 2],
    ['1', 7, 252],
    ['1.1', 0, 252],
    ['1.1', 252, 252],
    ['1.0001', 10_000, 1],
    ['1.0000000000000000000000000000000005', 1, 1],
    ['1.5', 29, 1],
    ['0', 1, 2],
    ['-1.1', 1, 2],
    ['-1.1', 2, 1],
    ['1.1', 1, 0],
    ['1.1', 0, 0],
    ['Infinity', 1, 2],
    ['NaN', 1, 2],
  ])('for %s^(%i/%i)', (base, n, d) => expectSameDigits(new Decimal(base), n, d));

  it('and leaves it only a tie', () => {
    const slow = vi.spyOn(Decimal.prototype, 'pow');
    // Python's decimal, at 60 digits, rounded.
    expect(power(new Decimal('1.149'), 63, 252).toString()).toBe('1.035332881574293088003384626262402');
    expect(slow).not.toHaveBeenCalled();
    // 1.5^29 has 35 digits, and ends in 5.
    power(new Decimal('1.5'), 29, 1);
    expect(slow).toHaveBeenCalledOnce();
    slow.mockRestore();
  });
});
