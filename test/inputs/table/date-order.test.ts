import { expect, it } from 'vitest';
import { DAY } from '../../support/examples.js';
import { settleDay } from '../../support/harness.js';

it.each([
  ['closures', 'date | 8/4/2025', true],
  ['events', 'date,contract,cash | 2/3/2025,PETRP,1', true],
  ['closures', 'date | 8/4/2025 | 22/4/2025', false],
  ['closures', 'date | 08/04/2025', false],
  ['closures', 'date | 4/4/2025', false],
])('%s as "%s" may be month first: %s', async (name, rows, isDoubted) => {
  const { codes } = await settleDay(DAY, { given: 'DI1F26,14', [name]: rows });
  expect(codes.includes('ambiguous-date')).toBe(isDoubted);
});
