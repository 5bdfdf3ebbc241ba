import { describe, expect, it } from 'vitest';
import { CALL, DAY } from '../../../support/examples.js';
import { settleDay } from '../../../support/harness.js';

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

it("names a new listing's step as the manual of its day does", async () => {
  const files = {
    given: 'FRCF16,2 | FRCF17,3',
    prior: 'FRCF16,2 | FRCF17,3',
    instruments: 'FRCF16 | FRCN16 | FRCF17',
  };
  expect((await settleDay('2015-06-10', files)).row('FRCN16')).toMatchObject({
    procedure: 'P3',
    rule: '§1.2 eq. 1.4',
  });
});
