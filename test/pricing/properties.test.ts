import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Decimal } from '../../src/base/decimal.js';
import { flatForward, flatForwardLinear, linear, logLinear } from '../../src/curves/interpolation.js';
import { run } from '../../src/index.js';
import { DAY, DI1 } from '../support/examples.js';
import { sampleCopy, scratch, settleDay } from '../support/harness.js';

const seed = 20_250_203;
const rate = fc.integer({ min: 2000, max: 30_000 }).map((n) => new Decimal(n).div(1000));

it('gives the same bytes whatever the order of the rows in any input', async () => {
  const outputs = async (folder) => {
    const { folder: written } = await run({ folder, out: scratch() });
    return ['settlements.csv', 'audit.jsonl'].map((name) => readFileSync(join(written, name), 'utf8'));
  };
  const shuffled = fc.asyncProperty(
    fc.constantFrom('2025-05-29', '2025-06-02'),
    fc.infiniteStream(fc.nat()),
    async (date, keys) => {
      const folder = sampleCopy(date);
      for (const name of readdirSync(folder).filter((each) => each.endsWith('.csv'))) {
        const [label, header, ...rows] = readFileSync(join(folder, name), 'utf8').trimEnd().split('\n');
        const mixed = rows.map((row) => [keys.next().value, row]).sort(([a], [b]) => a - b);
        writeFileSync(join(folder, name), [label, header, ...mixed.map(([, row]) => row)].join('\n'));
      }
      expect(await outputs(folder)).toEqual(await outputs(join('samples', date)));
    },
  );
  await fc.assert(shuffled, { seed, numRuns: 6 });
});

it('keeps a bounded price within its valid offers', async () => {
  const within = fc.asyncProperty(rate, rate, fc.integer({ min: 101, max: 3000 }), async (pivot, bid, spread) => {
    const ask = bid.plus(spread / 1000);
    const books = `DI1F27,16:00:00,bid,${bid},40 | DI1F27,16:00:00,ask,${ask},40`;
    const { row } = await settleDay(DAY, {
      annex: { DI1 },
      prior: 'DI1F26,14 | DI1F27,14',
      given: `DI1F26,${pivot}`,
      books,
    });
    expect(row('DI1F27').procedure).toBe('P4');
    expect(row('DI1F27').settlement).toBe(pivot.clamp(bid, ask).toFixed(3));
  });
  await fc.assert(within, { seed, numRuns: 40 });
});

it('passes every interpolation through its pivots', () => {
  const days = fc.integer({ min: 1, max: 2000 });
  const through = fc.property(rate, rate, days, days, (first, second, near, gap) => {
    const point = (value, businessDays) => ({ value, businessDays, calendarDays: Math.ceil(businessDays * 1.45) });
    const [a, p] = [point(first, near), point(second, near + gap)];
    for (const interpolate of [flatForward, flatForwardLinear, linear, logLinear]) {
      for (const pivot of [a, p]) expect(interpolate(a, p, pivot).toFixed(15)).toBe(pivot.value.toFixed(15));
    }
  });
  fc.assert(through, { seed, numRuns: 100 });
});
