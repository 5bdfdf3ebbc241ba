import { describe, expect, it } from 'vitest';
import { BEFORE, DAY, WINDOW } from '../../../support/examples.js';
import { pricesOf, settleDay } from '../../../support/harness.js';

describe('SML, XFI and BIT', () => {
  const prior = 'SMLG25,2000 | SMLJ25,2050 | SMLM25,2000';

  it("apply the pivots' mean ratio", async () => {
    expect((await pricesOf(DAY, { prior, given: 'SMLG25,2020 | SMLM25,2060' })).SMLJ25).toBe('2091.00 P3.1');
  });

  it("apply the index's ratio when nothing is market-priced", async () => {
    const indicators = `${DAY},CLOSE,1980,SMLL | ${BEFORE},CLOSE,2000,SMLL`;
    expect(
      (await pricesOf(DAY, { annex: { SML: WINDOW }, prior, indicators, trades: 'SMLG25,16:15:00,2000,1' }))
        .SMLJ25,
    ).toBe('2029.50 P3.2');
  });

  it('interpolate a new listing, or repeat the last price', async () => {
    const prices = await pricesOf(DAY, {
      prior: 'SMLG25,2000 | SMLM25,2000',
      given: 'SMLG25,2000 | SMLM25,2100',
      instruments: 'SMLG25 | SMLJ25 | SMLM25 | SMLQ25',
    });
    expect(prices).toMatchObject({ SMLJ25: '2049.98 P4.1', SMLQ25: '2100.00 P4.2' });
  });

  it("take XFI's mid from orders standing at the end of its window", async () => {
    const orders = 'XFIH25,bid,3000,10,16:19:30 | XFIH25,ask,3001,10,16:00:00';
    expect((await pricesOf(DAY, { annex: { XFI: WINDOW }, orders })).XFIH25).toBe('3000.50 P2');
  });

  it("expire BIT at the dollar reference times B3's rate", async () => {
    const indicators = '2025-02-28,FOREIGN_SETTLEMENT,84000.10,BITG25 | 2025-02-28,USD_B3,5.85';
    expect((await pricesOf('2025-02-28', { prior: 'BITG25,490000', indicators })).BITG25).toBe('491400.59 EXPIRY');
  });

  it('lend their sequence to a contract that the annex defines', async () => {
    const annex = {
      GLD: {
        ...WINDOW,
        sequence: 'BIT',
        decimals: 1,
        expiry: 'third-friday',
        point_value: 2,
        point_currency: 'USD',
      },
    };
    const { prices, row } = await settleDay(DAY, {
      annex,
      prior: 'GLDH25,2800 | GLDM25,2900',
      trades: 'GLDH25,16:15:00,2828,10',
      indicators: `${DAY},USD_B3,5.8`,
    });
    expect(prices).toEqual({ GLDH25: '2828.0 P1', GLDM25: '2929.0 P3.1' });
    expect(row('GLDH25')).toMatchObject({ expiry: '2025-03-21', adjustment_brl: '324.80' });
  });
});
