import { beforeAll, expect, it } from 'vitest';
import { history, override, reconcile, run } from '../../src/index.js';
import { cli, dayFolder, fileWith, problemsOf, scratch } from '../support/harness.js';

const out = scratch();
const publish = (date, text, csvStyle?) => reconcile({ date, out, csvStyle, published: [fileWith(text)] });

beforeAll(async () => {
  await run({ folder: dayFolder('2025-05-27', { given: 'DI1F26,14.700' }), out });
  await run({ folder: dayFolder('2025-05-28', { given: 'DI1F26,14.750 | DI1F27,14.000' }), out, csvStyle: 'br' });
  await run({ folder: dayFolder('2025-05-29', { given: 'DI1F26,14.800' }), out });
  await run({ folder: dayFolder('2025-05-30', { given: 'DI1F26,14.810' }), out });
  await publish('2025-05-28', 'date,ticker,settlement | 2025-05-28,DI1F26,14.755', 'br');
  await publish('2025-05-29', 'date,ticker,settlement | 2025-05-29,DI1F26,14.790');
  await override({ date: '2025-05-29', out, ticker: 'DI1F26', price: '14.792', reason: 'A test', author: 'desk' });
  // 100,000 / 1.148^(151/252), over the 151 business days to 2026-01-02.
  await publish('2025-05-30', `date,ticker,pu | 2025-05-30,DI1F26,${(100_000 / 1.148 ** (151 / 252)).toFixed(2)}`);
});

it("is CSV when piped, with each day's latest run beside B3's price in the same quote", async () => {
  expect((await cli(['history', 'di1f26', '--out', out])).stdout.split('\n')).toEqual([
    'date,ticker,settlement,procedure,published,difference,run',
    '2025-05-27,DI1F26,14.700,GIVEN,,,run-001',
    '2025-05-28,DI1F26,14.750,GIVEN,14.755,-0.005,run-001',
    '2025-05-29,DI1F26,14.792,OVERRIDE,14.790,0.002,run-002',
    '2025-05-30,DI1F26,14.810,GIVEN,14.800,0.010,run-001',
    '',
  ]);
});

it('is a table on a terminal, within the dates asked for', async () => {
  const { stdout } = await cli(['history', 'DI1F26', '--from', '2025-05-29', '--to', '29/05/2025', '--out', out], {
    isTTY: true,
  });
  expect(stdout).toMatch(/^Date +DI1F26 .*\n2025-05-29 +14\.792 +OVERRIDE +14\.790 +\+0\.002 +run-002\n$/);
});

it('passes over the days on which the maturity was not open', async () => {
  expect((await history({ ticker: 'DI1F27', out, to: '2025-05-28' })).map(({ date }) => date)).toEqual([
    '2025-05-28',
  ]);
});

it.each([
  [{ ticker: 'DI1F266' }, 'did you mean DI1F26'],
  [{ ticker: 'DI1F26', from: '2025-06-02' }, 'the runs go from 2025-05-27 to 2025-05-30'],
  [{ ticker: 'DI1F26', out: scratch() }, 'there is no run under'],
])('refuses %j', async (options, message) => {
  expect(await problemsOf(history({ out, ...options }))).toEqual([expect.stringContaining(message)]);
});
