import { expect, it } from 'vitest';
import { replay } from '../../src/index.js';
import { scratch } from '../support/harness.js';
import { data, describeWithRealData } from '../support/shared.js';

/** How many of these contracts' prices match, are explained and are unexplained. */
function tally(rows, ...codes) {
  const own = rows.filter(({ contract }) => codes.includes(contract));
  const explained = ['yes', 'no'].map((answer) => own.filter((row) => row.explained === answer).length);
  return [own.filter(({ status }) => status === 'match').length, ...explained];
}

describeWithRealData('the rules read from published prices', () => {
  it("give the bulletin of 2026-10-30, and explain ETH by one pivot's being set aside", async () => {
    const { rows } = await replay({
      published: [data('b3', 'bulletin_2026-10-30_futures.csv')],
      indicators: [data('more-indicators', 'ptax-cdi_2026-10-30.csv')],
      out: scratch(),
    });
    expect(tally(rows, 'DDI', 'DOL', 'IND')).toEqual([48, 0, 0]);
    expect(tally(rows, 'GLD', 'ETR', 'SOL')).toEqual([6, 0, 0]);
    expect(tally(rows, 'ETH')).toEqual([0, 12, 1]);
    expect(rows.find(({ ticker }) => ticker === 'SFRZ26').causeCode).toBe('pu-only');
  });

  it("give 98% of untraded ICF from ICE's settlements", async () => {
    const { rows } = await replay({
      published: [data('published', 'nine-families_2025-06-10_2026-02-27.csv')],
      indicators: [data('more-indicators', 'coffee-c_2025-06-10_2026-02-27.csv')],
      only: ['ICF'],
      out: scratch(),
    });
    const [matched, , unexplained] = tally(rows, 'ICF');
    expect(matched / (matched + unexplained)).toBeGreaterThan(0.98);
  });
});
