import { describe, expect, it } from 'vitest';
import { calendarsOn } from '../../src/calendar/calendars.js';
import { BEFORE, CALL, DAY, DI1 } from '../support/examples.js';
import { pricesOf, readCsv, settleDay } from '../support/harness.js';

describe('FRC', () => {
  const ends = 'FRCF26,16:05:00,5.10,100 | FRCF27,16:05:00,5.70,100';
  const day = (files) =>
    settleDay(DAY, { annex: { FRC: CALL }, prior: 'FRCF26,5 | FRCN26,5.2 | FRCF27,5.5', trades: ends, ...files });
  const middle = async (files) => (await day(files)).prices.FRCN26;
  const orders = (quantity, modified) => `FRCN26,bid,5.30,${quantity},${modified} | FRCN26,ask,5.36,100,15:00:00`;

  it("takes the call's price, struck at its last instant", async () => {
    expect((await day({})).prices).toEqual({ FRCF26: '5.10 P1', FRCN26: '5.35 P3', FRCF27: '5.70 P1' });
  });

  it('takes the mid of orders that have stood 30 seconds', async () => {
    expect(await middle({ orders: orders(100, '16:04:30') })).toBe('5.33 P2');
    expect(await middle({ orders: orders(100, '16:04:30.001') })).toBe('5.35 P3');
  });

  it("judges each order alone, but counts the call's trades at its price", async () => {
    expect(await middle({ orders: `${orders(60, '16:00:00')} | FRCN26,bid,5.30,60,16:00:01` })).toBe('5.35 P3');
    expect(await middle({ orders: orders(60, '16:00:00'), trades: `${ends} | FRCN26,16:05:00,5.30,40` })).toBe(
      '5.33 P2',
    );
  });

  it('holds a percentage spread against the mid', async () => {
    const annex = (limit) => ({ FRC: { ...CALL, groups: [{ min_quantity: 100, max_spread: limit }] } });
    // 0.06 / 5.33 is 1.1257%.
    expect(await middle({ annex: annex('1.13%'), orders: orders(100, '16:00:00') })).toBe('5.33 P2');
    expect(await middle({ annex: annex('1.12%'), orders: orders(100, '16:00:00') })).toBe('5.35 P3');
  });

  it('follows the phase column, but not into the opening auction', async () => {
    const trades =
      'ticker,time,price,quantity,phase | FRCF26,16:07:00,5.10,100,call | FRCF26,16:01:00,9,100,regular | FRCN26,09:00:00,9,100,call';
    expect((await day({ trades })).prices).toMatchObject({ FRCF26: '5.10 P1', FRCN26: '5.30 P4' });
  });

  it('refuses a call with two prices, and makes its neighbours wait', async () => {
    const { prices, entry } = await day({ trades: `${ends} | FRCF27,16:04:00,5.60,100` });
    expect(prices).toEqual({ FRCF26: '5.10 P1', FRCN26: 'UNPRICED', FRCF27: 'UNPRICED' });
    expect(entry('FRCF27').steps[0].explanation).toMatch(/2 prices/);
  });

  it('warns of trades just after the call', async () => {
    expect((await day({ trades: `${ends} | FRCN26,16:05:30,5.3,100` })).codes).toContain('late-call');
  });

  it('prices a new listing by equation 1.8', async () => {
    expect(
      await middle({
        prior: 'FRCF26,5 | FRCF27,6',
        trades: undefined,
        given: 'FRCF26,5 | FRCF27,6',
        instruments: 'FRCF26 | FRCN26 | FRCF27',
      }),
    ).toBe('5.63 P3.1');
  });

  it("restates yesterday's rates from the new short leg on the roll", async () => {
    // By equation 1.7.1 they become 5.08, 5.23 and 5.49.
    const { prices, entry } = await settleDay('2025-05-29', {
      prior: 'FRCN25,8 | FRCF26,5.5 | FRCF27,5.4 | FRCF28,5.6',
      given: 'FRCF26,5.15 | FRCF28,5.55',
    });
    expect(prices).toEqual({ FRCF26: '5.15 GIVEN', FRCF27: '5.29 P3', FRCF28: '5.55 GIVEN' });
    expect(entry('FRCF27').inputs['prior FRCF27 restated by eq. 1.7.1']).toBe('5.23');
  });
});

const chain = {
  given: 'DI1H25,13.160 | DI1K25,13.647 | FRCK25,5.50 | DOLH25,5847.377',
  indicators: `${BEFORE},PTAX,5.8301`,
  instruments: 'DI1H25 | DI1K25 | FRCK25 | DDIH25 | DDIK25 | DOLH25 | DOLJ25 | DOLK25 | WDOK25',
};

describe('DDI and DOL', () => {
  it('follow by parity, interpolating for a dollar with no DI1 or DDI of its date', async () => {
    const { prices, row } = await settleDay(DAY, chain);
    expect(prices).toMatchObject({
      DDIH25: '8.252 PARITY',
      DDIK25: '6.463 PARITY',
      DOLJ25: '5879.709 PARITY',
      DOLK25: '5913.929 PARITY',
      WDOK25: '5913.929 MIRROR',
    });
    expect(row('DDIK25').pu).toBe('98444.73');
  });

  it('leave only the dependants of a missing input unpriced, and name it', async () => {
    const { audit } = await settleDay(DAY, { ...chain, indicators: undefined });
    const unpriced = audit.filter(({ procedure }) => procedure === 'UNPRICED');
    expect(unpriced.map(({ ticker }) => ticker)).toEqual(['DDIH25', 'DDIK25', 'DOLJ25', 'DOLK25', 'WDOK25']);
    expect(new Set(unpriced.flatMap(({ missing }) => missing))).toEqual(new Set([`PTAX of ${BEFORE}`]));
  });

  it('carry an override down the chain', async () => {
    const overridden = {
      ...chain,
      given: chain.given.replace('5847.377', '5900'),
      overrides: 'DOLH25,5847.377,outlier,desk',
    };
    expect((await pricesOf(DAY, overridden)).WDOK25).toBe('5913.929 MIRROR');
  });

  it('are settled for --only, with what they depend on and no more', async () => {
    const prices = await pricesOf(DAY, chain, { only: ['ddi'] });
    expect(Object.keys(prices)).toEqual(chain.instruments.split(' | ').slice(0, -1));
  });

  it('warn of a given price that a formula outranks', async () => {
    const { prices, codes } = await settleDay(DAY, { ...chain, given: `${chain.given} | DOLK25,5900` });
    expect([prices.DOLK25, codes]).toEqual(['5913.929 PARITY', ['no-prior', 'given-unused']]);
  });
});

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

describe('the Selic twins', () => {
  const { business } = calendarsOn(DAY);
  const history = (selicOn) =>
    business
      .between(business.shift(DAY, -64), DAY)
      .map((day, i) => `${day},CDI,10 | ${day},SELIC,${selicOn(i)}`)
      .join(' | ');
  const twins = (selicOn, files = {}) =>
    settleDay(DAY, {
      ...chain,
      indicators: `${chain.indicators} | ${DAY},SELIC,13.15 | ${history(selicOn)}`,
      instruments: `${chain.instruments} | OC1H25 | OC1K25 | FROK25 | DCOH25 | DCOK25 | SCSH25 | SCSJ25`,
      ...files,
    });

  it('equal the originals while Selic equals CDI, and SCS takes DCO', async () => {
    expect((await twins(() => 10)).prices).toMatchObject({
      OC1K25: '13.647 PARITY',
      FROK25: '5.50 PARITY',
      DCOK25: '6.463 PARITY',
      SCSH25: '8.252 MIRROR',
      SCSJ25: '7.082 MIRROR',
    });
  });

  it('keep a constant ratio', async () => {
    expect((await twins(() => 10.1)).prices.OC1H25).toBe('13.292 PARITY'); // 13.16 × 1.01
  });

  it('follow the regression of equations 1.11 to 1.16', async () => {
    const { prices, entry } = await twins((i) => (i < 32 ? 10.1 : i % 8 ? 10.05 : 10.08));
    expect(prices).toMatchObject({ OC1H25: '13.246 PARITY', OC1K25: '13.740 PARITY', FROK25: '5.58 PARITY' });
    expect(entry('OC1H25').steps.at(-1).figures.b).toBe('0.911563429');
  });

  it("run DI1's sequence, on its parameters, only when the close holds something valid", async () => {
    const files = { annex: { DI1 }, prior: 'OC1H25,13.1 | OC1K25,13.5' };
    const traded = await twins(() => 10, {
      ...files,
      trades: 'OC1H25,16:11:00,13.2,200 | OC1H25,16:12:00,13.2,200',
    });
    expect(traded.prices).toMatchObject({ OC1H25: '13.200 P1', OC1K25: '13.600 P4' });
    const stray = await twins(() => 10, {
      ...files,
      trades: 'OC1H25,10:00:00,13.2,5',
      books: 'OC1K25,09:00:00,bid,13,1',
    });
    expect(stray.prices.OC1H25).toBe('13.160 PARITY');
  });

  it('adjust an SCS position by equation 2.3', async () => {
    const { folder } = await twins(() => 10, {
      positions: 'account,ticker,coupon_value,final_value | 77,SCSH25,49700,50000',
    });
    expect(readCsv(folder, 'positions.csv')).toMatchObject([
      { account: '77', rate: '8.252', adjustment_brl: '241.98' },
    ]);
  });
});
