import { describe, expect, it } from 'vitest';
import { BEFORE, CALL, DAY, FLAT, period, WINDOW } from '../support/examples.js';
import { pricesOf, settleDay } from '../support/harness.js';

const POINTS = { ...CALL, groups: [{ min_quantity: 10, max_spread: '50' }] };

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

describe('BRI and stock futures', () => {
  const weights = (second) =>
    `${DAY},CLOSE,21000.9,IBRX50 | ${DAY},INDEX_WEIGHT,70,A | ${DAY},INDEX_WEIGHT,${second},B | ${DAY},LENDING_RATE_3D,2,A | ${DAY},LENDING_RATE_3D,1,B`;

  it('carry the truncated close at half the weighted lending rate', async () => {
    expect(
      (await pricesOf(DAY, { given: FLAT.given, prior: 'BRIJ25,21000', indicators: weights(30) })).BRIJ25,
    ).toBe('21402 PARITY');
  });

  it('refuse a portfolio that does not add up', async () => {
    expect(
      (await pricesOf(DAY, { given: FLAT.given, prior: 'BRIJ25,21000', indicators: weights(20) })).BRIJ25,
    ).toBe('UNPRICED');
  });

  const stock = (files) =>
    settleDay(DAY, {
      given: FLAT.given,
      indicators: `${DAY},CLOSE,37.50,PETR4 | ${DAY},LENDING_RATE,0.5,PETR4`,
      ...files,
    });

  it('carry a share at its lending rate', async () => {
    expect((await stock({ prior: 'PETRPH25,38' })).row('PETRPH25')).toMatchObject({
      settlement: '38.11',
      adjustment_brl: '0.11',
    });
  });

  it('adjust the previous price for a dividend, a split and a rename', async () => {
    const { row } = await stock({
      prior: 'OLDNPH25,78',
      events: `date,contract,cash,factor,renamed_from | ${DAY},PETRP,1,2,OLDNP | ${BEFORE},PETRP,9,,`,
    });
    expect(row('PETRPH25')).toMatchObject({
      previous: '78.00',
      previous_carried: '38.50',
      adjustment_brl: '-0.39',
    });
  });

  it('expire at the close', async () => {
    expect(
      (await pricesOf('2025-02-21', { prior: 'PETRPG25,38', indicators: '2025-02-21,CLOSE,38.39,PETR4' }))
        .PETRPG25,
    ).toBe('38.39 EXPIRY');
  });
});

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
