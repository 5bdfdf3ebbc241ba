import { describe, expect, it } from 'vitest';
import { DAY, quiet, WINDOW } from '../../../support/examples.js';
import { settleDay } from '../../../support/harness.js';

describe('CCM', () => {
  const day = (files, blocks = ['F H K', 'N U X']) =>
    settleDay(DAY, {
      annex: { CCM: { ...WINDOW, blocks: blocks.map((maturities) => ({ maturities })) } },
      prior:
        'ticker,settlement,open_interest | CCMH25,70,5 | CCMK25,71,5 | CCMN25,72,100 | CCMU25,73,500 | CCMX25,74,500 | CCMF26,75,1 | CCMH26,76,1',
      ...files,
    });
  const prices = async (files, blocks = undefined) => (await day(files, blocks)).prices;

  it("adds the change of its block's most open maturity, or of the nearest other key", async () => {
    expect(await prices({ given: 'CCMN25,73 | CCMU25,73.50 | CCMH26,75.80' })).toMatchObject({
      CCMX25: '74.50 P3',
      CCMF26: '74.80 P3',
      CCMH25: '70.50 P4',
    });
  });

  it('breaks a tie in open interest by the shorter term', async () => {
    expect((await prices({ given: 'CCMU25,73.10 | CCMX25,74.90' })).CCMN25).toBe('72.10 P3');
  });

  it('keeps together a block that runs into the next year', async () => {
    expect((await prices({ given: 'CCMX25,75 | CCMH26,75' }, ['X F H', 'K N U'])).CCMF26).toBe('76.00 P3');
  });

  it('waits for the open interest when the key depends on it', async () => {
    const { entry } = await day({ prior: 'CCMN25,72 | CCMU25,73 | CCMX25,74', given: 'CCMN25,73 | CCMU25,73.5' });
    expect(entry('CCMX25').missing[0]).toMatch(/^OPEN_INTEREST CCM/);
  });

  it('repeats yesterday when nothing is market-priced, and warns if the contract is not in the data at all', async () => {
    const { prices: result, codes } = await day({ trades: quiet });
    expect([result.CCMU25, codes.includes('no-market')]).toEqual(['73.00 P5', true]);
  });

  it('interpolates a new listing, or repeats the last price', async () => {
    const result = await prices({
      prior: 'CCMH25,70 | CCMN25,80',
      given: 'CCMH25,70 | CCMN25,80',
      instruments: 'CCMH25 | CCMK25 | CCMN25 | CCMU25',
    });
    expect(result).toMatchObject({ CCMK25: '74.71 P6.1', CCMU25: '80.00 P6.2' });
  });
});
