import { describe, expect, it } from 'vitest';
import { DAY } from '../../../support/examples.js';
import { pricesOf, settleDay } from '../../../support/harness.js';

describe('the front dollar', () => {
  const edge = (ticker) => ({
    trades: `${ticker},15:49:59,1000,5 | ${ticker},15:50:00,5000,15 | ${ticker},16:00:00,5004,5 | ${ticker},16:00:01,9000,5`,
  });

  it('counts 16:00:00.000 from 29 April 2020, with a warning for whole-second stamps', async () => {
    const { prices, codes } = await settleDay(DAY, edge('DOLH25'));
    expect([prices.DOLH25, codes.includes('window-edge')]).toEqual(['5001.000 VWAP', true]);
    expect((await pricesOf('2020-04-28', edge('DOLK20'))).DOLK20).toBe('5000.000 VWAP');
  });

  it('gives the second maturity the roll on the eve of the last trading day', async () => {
    const trades =
      'DOLM25,15:55:00,5600,5 | DOLN25,15:55:00,5700,5 | DR1M25N25,15:51:00,38,10 | DR1M25N25,15:52:00,39,30';
    expect(await pricesOf('2025-05-29', { trades })).toEqual({ DOLM25: '5600.000 VWAP', DOLN25: '5638.750 ROLL' });
  });

  it("settles the last trading day at the day's PTAX, or at the window with a warning", async () => {
    const trades = 'DOLM25,15:55:00,5600,5 | DOLN25,15:55:00,5700,5';
    expect(await pricesOf('2025-05-30', { trades, indicators: '2025-05-30,PTAX,5.6495' })).toEqual({
      DOLM25: '5649.500 FIXING',
      DOLN25: '5700.000 VWAP',
    });
    const { prices, codes } = await settleDay('2025-05-30', { trades });
    expect([prices.DOLM25, codes.includes('no-ptax')]).toEqual(['5600.000 VWAP', true]);
  });

  it("expires at the previous business day's PTAX, even one with no session", async () => {
    const prices = await pricesOf('2025-01-02', {
      prior: 'DOLF25,6190',
      indicators: '2024-12-30,PTAX,6.1 | 2024-12-31,PTAX,6.2',
    });
    expect(prices.DOLF25).toBe('6200.000 EXPIRY');
  });
});
