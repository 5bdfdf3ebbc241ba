import { describe, expect, it } from 'vitest';
import { settleDay } from '../../../support/harness.js';

describe('the July 2017 criteria', () => {
  const day = (files) => settleDay('2017-07-20', { annex: 'packaged', ...files });

  it('average the named month, take the call for the rest, and wait for an override where B3 arbitrates', async () => {
    const { prices, entry } = await day({
      prior: 'BGIQ17,124 | BGIU17,125 | BGIV17,126 | BGIX17,127',
      trades:
        'BGIV17,16:21:00,126.01,1 | BGIV17,16:22:00,126.05,1 | BGIQ17,16:25:00,120,99 | BGIQ17,16:45:00,124.33,25',
      orders: 'BGIU17,bid,125,25,16:00:00 | BGIU17,ask,126,25,16:00:00',
    });
    expect(prices).toEqual({
      BGIQ17: '124.33 P1',
      BGIU17: '125.50 P2',
      BGIV17: '126.03 VWAP',
      BGIX17: 'UNPRICED',
    });
    expect(entry('BGIX17').steps.at(-1).explanation).toBe(
      'B3 arbitrates this price; it waits for a row in overrides',
    );
  });

  it("need four of ETH's trades", async () => {
    const trades = (n) => Array.from({ length: n }, (_, i) => `ETHQ17,15:4${i}:00,1400,10`).join(' | ');
    expect((await day({ prior: 'ETHQ17,1390', trades: trades(4) })).prices.ETHQ17).toBe('1400.00 P1');
    expect((await day({ prior: 'ETHQ17,1390', trades: trades(3) })).prices.ETHQ17).toBe('1390.00 P3');
  });

  it('price SFI in the call from five contracts, and WTI at its settlement abroad', async () => {
    const { prices } = await day({
      instruments: 'SFIU17 | WTIU17',
      trades: 'SFIU17,15:20:00,22.5,5',
      indicators: '2017-07-20,FOREIGN_SETTLEMENT,46.92,WTIU17',
    });
    expect(prices).toEqual({ WTIU17: '46.92 REFERENCE', SFIU17: '22.50 P1' });
  });

  describe('ACF', () => {
    // The dollar for October is (3150 + 50) / 1000 = 3.2, so a cent of sugar is R$3.52736.
    const sugar = (files, spread = '') =>
      day({
        instruments: 'ACFU17',
        prior: `ticker,settlement,spread | ACFU17,60,${spread} | DOLQ17,3140, | DOLV17,3190,`,
        indicators: '2017-07-20,FOREIGN_SETTLEMENT,15,ACFU17',
        ...files,
        trades: `DOLQ17,13:00:00,3150,5 | SBV17,13:00:00,14,1${files.trades ?? ''}`,
      });

    it("weighs the spreads of the window's trades and mids", async () => {
      // (10 × 60 + 30 × 61) / 40 = 60.75 against sugar at 14; at 15 it is 3.52736 more.
      const { prices, row } = await sugar({
        trades: ' | ACFU17,13:45:00,60,10',
        books: 'ACFU17,13:50:00,bid,60.5,30 | ACFU17,13:50:00,ask,61.5,80',
      });
      expect(prices.ACFU17).toBe('64.28 P3');
      expect(row('ACFU17').spread).toBe('11.3696'); // 64.28 − 52.9104
    });

    it("falls back on yesterday's spread", async () => {
      expect((await sugar({}, '7')).prices.ACFU17).toBe('59.91 P4');
    });
  });
});
