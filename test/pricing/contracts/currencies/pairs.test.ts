import { describe, expect, it } from 'vitest';
import { BEFORE, DAY } from '../../../support/examples.js';
import { pricesOf, settleDay } from '../../../support/harness.js';

describe('a dollar pair', () => {
  const instruments = 'EUPH25 | EUPJ25';

  it('takes a forward on its vertex, and interpolates between two in business days', async () => {
    const indicators = `${DAY},FORWARD_EUR,1.03,1M | ${DAY},FORWARD_EUR,1.04,60`;
    expect(await pricesOf(DAY, { instruments, indicators })).toEqual({
      EUPH25: '1030.000 REFERENCE',
      EUPJ25: '1038.631 REFERENCE',
    });
  });

  it('does not reach past a missing vertex', async () => {
    const { entry } = await settleDay(DAY, {
      instruments,
      indicators: `${DAY},FORWARD_EUR,1.03,30 | ${DAY},FORWARD_EUR,1.05,90`,
    });
    expect(entry('EUPJ25').missing).toEqual([`FORWARD_EUR 60 of ${DAY}`]);
  });

  it('repeats yesterday only when a holiday is declared', async () => {
    expect((await pricesOf(DAY, { prior: 'EUPH25,1031' })).EUPH25).toBe('UNPRICED');
    expect(
      (await pricesOf(DAY, { prior: 'EUPH25,1031', indicators: `${DAY},FOREIGN_HOLIDAY,1,EUR` })).EUPH25,
    ).toBe('1031.000 REFERENCE');
  });
});

describe('a real pair', () => {
  it('multiplies by a direct quote and divides by an indirect one', async () => {
    const prices = await pricesOf(DAY, {
      given: 'DOLH25,6000 | EUPH25,1050 | JAPH25,150000',
      prior: 'EURH25,6000 | WEUH25,6000 | JPYH25,4000',
    });
    expect(prices).toMatchObject({
      EURH25: '6300.000 PARITY',
      WEUH25: '6300.000 PARITY',
      JPYH25: '4000.000 PARITY',
    });
  });

  it("closes at the fixing times the day's PTAX, and expiry repeats it", async () => {
    const indicators = '2025-10-10,PTAX,5.5 | 2025-10-10,FIXING_EUR,1.16';
    // 13 October is a holiday in New York, so the fixing is on the Friday.
    expect(await pricesOf('2025-10-10', { instruments: 'EUPV25 | EURV25', indicators })).toEqual({
      EUPV25: '1160.000 FIXING',
      EURV25: '6380.000 FIXING',
    });
    expect(await pricesOf('2025-10-13', { prior: 'EUPV25,1160 | EURV25,6380' })).toEqual({
      EUPV25: '1160.000 EXPIRY',
      EURV25: '6380.000 EXPIRY',
    });
  });

  it("takes the day before's fixing on a holiday abroad", async () => {
    const indicators = '2025-01-30,FIXING_JPY,155 | 2025-01-31,FOREIGN_HOLIDAY,1,JPY';
    expect((await pricesOf('2025-01-31', { instruments: 'JAPG25', indicators })).JAPG25).toBe('155000.000 FIXING');
  });

  it('carries the yuan forward from spot by equations 2.6 to 2.8', async () => {
    const indicators = `${BEFORE},PTAX,5.8301 | ${DAY},USD_CLEAN,5.8150 | ${DAY},SPOT_CNY,7.25 | ${DAY},FORWARD_CNY,7.24,30`;
    const { prices, entry } = await settleDay(DAY, {
      given: 'DI1H25,13.160 | DOLH25,5847.377',
      prior: 'DDIH25,8 | CNYH25,8000',
      indicators,
    });
    expect(prices.CNYH25).toBe('8076.505 PARITY');
    expect(entry('CNYH25').steps[0].figures).toMatchObject({ dollar_coupon: '5.12', yuan_coupon: '3.4577655' });
  });
});
