import { describe, expect, it, vi } from 'vitest';
import { replay } from '../../src/index.js';
import { di1History } from '../support/di1-history.js';
import { fileWith, scratch } from '../support/harness.js';
import { data, describeWithRealData } from '../support/shared.js';

// The table is not told of March 2017, so DI1's gaps are filled as in 2015 for ever.
vi.mock('../../src/rules/editions.js', async (original) => {
  const editions = await original<typeof import('../../src/rules/editions.js')>();
  const editionOn = (date, contract) => {
    const edition = editions.editionOn(date, contract);
    return { ...edition, rules: { ...edition.rules, gaps: 'rates' } };
  };
  return { ...editions, editionOn };
});

const replayed = (file) => replay({ published: [file], jobs: 1, out: scratch() });
const YEAR = { from: '2016-09-01', to: '2017-09-01' };

describe('a rule that stops fitting', () => {
  it('is flagged with the day it began, as a warning too', async () => {
    const { drifts, warnings } = await replayed(
      fileWith(di1History({ ...YEAR, changesFrom: '2017-05-10' }), 'di1.csv'),
    );
    expect(drifts).toMatchObject([{ contract: 'DI1', from: '2017-05-10', direction: 'fall' }]);
    expect(warnings).toMatchObject([{ code: 'rule-drift', message: expect.stringContaining('2017-05-10') }]);
  });

  it('is not seen in a steady share of misses', async () => {
    const { drifts, totals } = await replayed(
      fileWith(di1History({ ...YEAR, changesFrom: '2030-01-01', offRule: 0.4 }), 'di1.csv'),
    );
    expect([drifts, totals.unexplained > 500]).toEqual([[], true]);
  });
});

describeWithRealData("B3's DI1 of 2017", () => {
  it('shows the change of 1 March, to within a week', async () => {
    const { drifts } = await replayed(data('published', 'di1_2017.csv'));
    expect(drifts[0]).toMatchObject({
      contract: 'DI1',
      direction: 'fall',
      from: expect.stringMatching(/^2017-03-0/),
    });
  });
});
