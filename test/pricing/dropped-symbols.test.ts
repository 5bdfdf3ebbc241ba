import { expect, it } from 'vitest';
import { verify } from '../../src/index.js';
import { DAY, DI1, quiet } from '../support/examples.js';
import { scratch, settleDay } from '../support/harness.js';

const day = {
  annex: { DI1 },
  prior: 'DI1F26,14 | DI1N26,14.2',
  given: 'DI1F26,14.1',
  trades: quiet,
};

it.each([
  ['trades', 'DI1N6,16:12:00,14.2,500 | DOLH25,15:55:00,5850,5', 'DI1N6'],
  ['books', 'DI1FUT,16:00:00,bid,14.1,500', 'DI1FUT'],
])('does not price by fallback a contract whose %s were dropped for their symbol', async (input, rows, symbol) => {
  expect((await settleDay(DAY, day)).row('DI1N26').settlement).toBe('14.300');
  const out = scratch();
  const { row, entry, codes } = await settleDay(DAY, { ...day, [input]: rows }, { out });
  expect(row('DI1N26').settlement).toBe('');
  expect(JSON.stringify(entry('DI1N26'))).toContain(symbol);
  expect(codes).toContain('unknown-ticker');
  expect(await verify({ date: DAY, out })).toMatchObject({ failures: [], differences: [] });
});
