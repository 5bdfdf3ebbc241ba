import { describe, expect, it } from 'vitest';
import { POINTS, WINDOW } from '../../support/examples.js';
import { pricesOf, settleDay } from '../../support/harness.js';

const date = '2025-07-16';

describe("BGI's named key", () => {
  const prior = 'BGIQ25,310 | BGIV25,322 | BGIX25,325 | BGIF26,330 | BGIG26,332';
  const cattle = (blocks, trades) => pricesOf(date, { annex: { BGI: { ...WINDOW, blocks } }, prior, trades });

  it.each(['V25', 'V'])('leads a block that it is not in, written as %s', async (key) => {
    const blocks = [{ maturities: 'Q25 V25 X25' }, { maturities: 'F26 G26', key }];
    expect((await cattle(blocks, 'BGIV25,16:15:00,327,50 | BGIF26,16:15:00,331,50')).BGIG26).toBe('337.00 P3');
  });

  it('leads its block when its roll priced it', async () => {
    // The key is 311 + 16, so it rose by 5.
    const blocks = [{ maturities: 'Q25' }, { maturities: 'V25 X25 F26 G26', key: 'V25' }];
    expect((await cattle(blocks, 'BR1Q25V25,14:00:00,16,50 | BGIQ25,16:15:00,311,50')).BGIX25).toBe('330.00 P3');
  });
});

it("says that CCM's named key is not followed", async () => {
  const { prices, codes } = await settleDay(date, {
    annex: { CCM: { ...WINDOW, blocks: [{ maturities: 'U X F', key: 'X' }] } },
    prior: 'ticker,settlement,open_interest | CCMU25,60,900 | CCMX25,62,100 | CCMF26,64,10',
    given: 'CCMU25,61 | CCMX25,65',
  });
  expect([prices.CCMF26, codes]).toEqual(['65.00 P3', expect.arrayContaining(['key-ignored'])]);
});

it.each([
  ['DAX', 'DX1'],
  ['ESX', 'ES1'],
])("moves %s's theoretical front to its roll, and not the next maturity's call price", async (code, roll) => {
  const prices = await pricesOf(date, {
    annex: { [code]: POINTS, [roll]: POINTS },
    prior: `${code}U25,23330 | ${code}Z25,23460`,
    trades: `${code}Z25,16:05:00,23500,40 | ${roll}U25Z25,16:05:00,130,40`,
    indicators: `${date},FOREIGN_SETTLEMENT,23300,${code}U25`,
  });
  expect(Object.values(prices)).toEqual(['23370 P3 bid', '23500 P1']);
});

it.each([
  ['2025-03-28', '6071.00 P2', false],
  // 420 samples of 6056 and 180 of 6071
  ['2025-03-31', '6060.50 P2', true],
])("takes ISP's mid on %s as %s", async (day, price, isHeld) => {
  const { prices, entry } = await settleDay(day, {
    annex: { ISP: WINDOW },
    prior: 'ISPM25,6060',
    orders: 'ISPM25,bid,6070,10,16:17:00 | ISPM25,ask,6072,10,16:17:00',
    books:
      'ISPM25,16:10:00,bid,6055,10 | ISPM25,16:10:00,ask,6057,10 | ISPM25,16:17:00,bid,6070,10 | ISPM25,16:17:00,ask,6072,10',
  });
  expect([prices.ISPM25, entry('ISPM25').edition_held]).toEqual([price, isHeld]);
});

it.each([
  [322, '322.00 P1'],
  [325, '322.50 P1 bid'],
  [320, '321.50 P1 ask'],
])('holds a price of %s between averaged offers that cross, and says so', async (traded, price) => {
  const { prices, codes } = await settleDay(date, {
    annex: { BGI: WINDOW },
    trades: `BGIV25,16:15:00,${traded},50`,
    books:
      'BGIV25,16:10:00,bid,321,5 | BGIV25,16:10:00,ask,321.5,50 | BGIV25,16:15:00,bid,322.5,50 | BGIV25,16:15:00,ask,323,5',
  });
  expect([prices.BGIV25, codes]).toEqual([price, expect.arrayContaining(['crossed-offers'])]);
});
