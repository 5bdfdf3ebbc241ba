import { describe, expect, it } from 'vitest';
import { BEFORE, DAY, quiet } from '../../../support/examples.js';
import { pricesOf } from '../../../support/harness.js';

describe('the other commodities', () => {
  it("ICF keeps yesterday's spread to Coffee C", async () => {
    // 450 − 370 × 1.3228 = −39.436; 380 × 1.3228 − 39.436 = 463.228, on a grid of 0.05.
    const indicators = `${DAY},FOREIGN_SETTLEMENT,380,ICFH25 | ${BEFORE},FOREIGN_SETTLEMENT,370,ICFH25`;
    expect((await pricesOf(DAY, { prior: 'ICFH25,450', trades: quiet, indicators })).ICFH25).toBe('463.25 P3');
  });

  it('ETH repeats yesterday, and a new listing repeats the one before', async () => {
    const prices = await pricesOf(DAY, {
      prior: 'ETHG25,2900 | ETHH25,2950',
      given: 'ETHG25,2800',
      instruments: 'ETHG25 | ETHH25 | ETHJ25',
    });
    expect(prices).toMatchObject({ ETHH25: '2950.00 P3', ETHJ25: '2950.00 P4' });
  });

  it('SJC converts cents a bushel to dollars a bag', async () => {
    // 1058.25 × 0.6 / 27.216 = 23.33003
    expect(
      (await pricesOf(DAY, { instruments: 'SJCH25', indicators: `${DAY},FOREIGN_SETTLEMENT,1058.25,SJCH25` }))
        .SJCH25,
    ).toBe('23.3300 REFERENCE');
  });

  it("SOY blends its last month with Platts, standing in for today's assessment if it is late", async () => {
    // Ten sessions from 3 to 14 February; on the second, α is 0.8.
    const files = {
      prior: 'SOYH25,400 | SOYJ25,400',
      given: 'SOYH25,400',
      indicators: '2025-02-03,PLATTS,390 | 2025-02-04,FOREIGN_SETTLEMENT,405.5,SOYJ25',
    };
    expect(await pricesOf('2025-02-04', files)).toEqual({ SOYH25: '399.00 GIVEN', SOYJ25: '405.50 P3' });
    expect(
      (await pricesOf('2025-02-04', { ...files, indicators: `${files.indicators} | 2025-02-04,PLATTS,380` }))
        .SOYH25,
    ).toBe('397.00 GIVEN');
  });

  it('T10 reads 32nds and truncates, and repeats yesterday when CME is closed', async () => {
    // 108 + 27.5/32 = 108.859375
    expect(
      (await pricesOf(DAY, { instruments: 'T10H25', indicators: `${DAY},FOREIGN_SETTLEMENT,108'275,T10H25` }))
        .T10H25,
    ).toBe('108.8593 REFERENCE');
    expect(
      (await pricesOf(DAY, { prior: 'T10H25,108.5', indicators: `${DAY},FOREIGN_HOLIDAY,1,T10` })).T10H25,
    ).toBe('108.5000 REFERENCE');
  });
});
