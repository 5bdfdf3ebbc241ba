import { describe, expect, it } from 'vitest';
import { BEFORE, DAY, POINTS, WINDOW } from '../../../support/examples.js';
import { pricesOf, settleDay } from '../../../support/harness.js';

describe('cross-listed indices', () => {
  const abroad = (date, code, front, second) =>
    `${date},FOREIGN_SETTLEMENT,${front},${code}H25 | ${date},FOREIGN_SETTLEMENT,${second},${code}M25`;
  const quiet = 'DI1F26,17:00:00,14,1';
  const dax = (files) =>
    settleDay(DAY, {
      annex: { DAX: POINTS, DX1: POINTS },
      instruments: 'DAXH25 | DAXM25',
      trades: quiet,
      indicators: abroad(DAY, 'DAX', 21_500, 21_700),
      ...files,
    });

  it("add the front's spread to the foreign settlement, on ISP's grid", async () => {
    const files = {
      annex: { ISP: WINDOW },
      prior: 'ISPH25,6000 | ISPM25,6000 | WSPM25,6000',
      indicators: abroad(DAY, 'ISP', 6020, 6075),
    };
    expect(
      await pricesOf(DAY, { ...files, trades: 'ISPH25,16:11:00,6022,20 | ISPH25,16:12:00,6022.25,40' }),
    ).toEqual({ ISPH25: '6022.25 P1', ISPM25: '6077.25 P3', WSPM25: '6077.25 MIRROR' });
    expect(await pricesOf(DAY, { ...files, trades: quiet })).toMatchObject({
      ISPH25: '6020.00 P3',
      ISPM25: '6075.00 P3',
    });
  });

  it("take any call price, and hold a later maturity to the roll's trades or offers", async () => {
    const trades = 'DAXH25,16:05:00,21510,1';
    expect((await dax({ trades })).prices).toEqual({ DAXH25: '21510 P1', DAXM25: '21710 P3' });
    expect((await dax({ trades: `${trades} | DX1H25M25,16:05:00,190,10` })).prices.DAXM25).toBe('21700 P3 ask');
    expect((await dax({ trades, orders: 'DX1H25M25,bid,215,10,16:00:00' })).prices.DAXM25).toBe('21725 P3 bid');
  });

  it("go down the ladder: yesterday's on a holiday, a trade, then the front plus yesterday's difference", async () => {
    const yesterday = abroad(BEFORE, 'DAX', 21_400, 21_590);
    expect((await dax({ indicators: `${yesterday} | ${DAY},FOREIGN_HOLIDAY,1,DAX` })).prices).toEqual({
      DAXH25: '21400 P3',
      DAXM25: '21590 P3',
    });
    expect((await dax({ indicators: `${yesterday} | ${DAY},FOREIGN_TRADE,21450,DAXH25` })).prices).toEqual({
      DAXH25: '21450 P3',
      DAXM25: '21640 P3',
    });
  });

  it('do not take a missing settlement for a time-zone gap', async () => {
    const indicators = `${abroad(BEFORE, 'DAX', 21_400, 21_590)} | ${DAY},FOREIGN_SETTLEMENT,21450,DAXH25`;
    expect((await dax({ indicators })).prices.DAXM25).toBe('UNPRICED');
  });

  it('expire at the final price abroad, and take the spread from the second maturity', async () => {
    const indicators =
      '2025-03-21,FINAL_SETTLEMENT,5601.13,ISPH25 | 2025-03-21,FOREIGN_SETTLEMENT,5700,ISPM25 | 2025-03-21,FOREIGN_SETTLEMENT,5750,ISPU25';
    const prices = await pricesOf('2025-03-21', {
      given: 'ISPM25,5701',
      instruments: 'ISPH25 | ISPM25 | ISPU25',
      indicators,
    });
    expect(prices).toEqual({ ISPH25: '5601.13 EXPIRY', ISPM25: '5701.00 GIVEN', ISPU25: '5751.00 P3' });
  });

  it('copy the home exchange where there is no local market', async () => {
    expect(
      (await pricesOf(DAY, { instruments: 'HSIG25', indicators: `${DAY},FOREIGN_SETTLEMENT,20255,HSIG25` }))
        .HSIG25,
    ).toBe('20255 REFERENCE');
  });
});
