import { describe, expect, it } from 'vitest';
import { DAY, FLAT, period, POINTS } from '../../../support/examples.js';
import { settleDay } from '../../../support/harness.js';

describe('IND', () => {
  const annex = {
    IND: { window: period('17:00:00', '17:15:00'), settlement_window: period('16:00:00', '16:05:00') },
    IR1: POINTS,
  };
  const front = 'INDG25,17:01:00,125990,10 | INDG25,17:02:00,126010,10';
  const day = (files) =>
    settleDay(DAY, {
      ...FLAT,
      annex,
      prior: 'INDG25,126000 | INDJ25,128500 | INDM25,131000 | WINM25,131000',
      trades: front,
      ...files,
    });

  it("adds the roll's call price, and carries its implied cost to the next maturity", async () => {
    const { prices, row } = await day({ trades: `${front} | IR1G25J25,16:05:00,2500,1` });
    expect(prices).toMatchObject({
      INDG25: '126000 VWAP',
      INDJ25: '128500 P1',
      INDM25: '130990 P2',
      WINM25: '130990 MIRROR',
    });
    expect([row('INDJ25').roll_carry, row('INDM25').carry, row('INDM25').roll_carry]).toEqual(['1.6', '1.6', '']);
  });

  it("takes the mid of the roll's orders", async () => {
    expect(
      (await day({ orders: 'IR1G25J25,bid,2490,10,16:00:00 | IR1G25J25,ask,2520,10,16:00:00' })).prices.INDJ25,
    ).toBe('128505 P1');
  });

  it("remembers yesterday's carry, and that of the last roll, in the prior", async () => {
    const { prices, row } = await day({
      prior: 'ticker,settlement,carry,roll_carry | INDG25,126000,, | INDJ25,128500,2, | INDM25,131000,9,3',
    });
    expect(prices).toMatchObject({ INDJ25: '128414 P2', INDM25: '130387 P2' });
    expect(row('INDM25').roll_carry).toBe('3');
  });

  describe('on expiry', () => {
    const expiry = (files) =>
      settleDay('2025-02-12', {
        annex,
        given: FLAT.given,
        prior: `${FLAT.given} | INDG25,126000 | INDJ25,128500 | INDM25,131500`,
        indicators: '2025-02-11,CDI,14 | 2025-02-12,FINAL_SETTLEMENT,125000,INDG25',
        trades: 'INDJ25,17:01:00,127000,10',
        ...files,
      });
    const values = (slots) =>
      `index,time,value | ${slots.map(([slot, value]) => `IBOV,16:0${slot >> 1}:${slot % 2 ? 30 : '00'},${value}`).join(' | ')}`;

    it("moves the window to the second maturity, and takes the carry from yesterday's prices", async () => {
      expect((await expiry({})).prices).toMatchObject({
        INDG25: '125000 EXPIRY',
        INDJ25: '127000 VWAP',
        INDM25: '129709 P2',
      });
    });

    it('carries the settlement index forward if the second maturity did not trade', async () => {
      expect((await expiry({ trades: 'INDJ25,10:00:00,127000,10' })).prices.INDJ25).toBe('127480 PARITY');
    });

    it('averages the 30-second values', async () => {
      const index_values = values([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10].map((slot) => [slot, 125_000 + 2 * slot]));
      expect((await expiry({ indicators: undefined, index_values })).prices.INDG25).toBe('125009 EXPIRY');
    });

    it('reweights the values after a circuit breaker', async () => {
      // Four values, a halt, then two that each stand for three: (4 × 125000 + 6 × 120000) / 10.
      const index_values = values([0, 1, 2, 3, 8, 9].map((slot) => [slot, slot < 4 ? 125_000 : 120_000]));
      const { prices, codes } = await expiry({ indicators: undefined, index_values });
      expect([prices.INDG25, codes.includes('index-interrupted')]).toEqual(['122000 EXPIRY', true]);
    });
  });
});
