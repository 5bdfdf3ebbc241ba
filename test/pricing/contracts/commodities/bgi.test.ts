import { describe, expect, it } from 'vitest';
import { BEFORE, DAY, WINDOW } from '../../../support/examples.js';
import { pricesOf, settleDay } from '../../../support/harness.js';

describe('BGI', () => {
  const blocks = [{ maturities: 'F G H J K M' }, { maturities: 'N Q U V X Z', key: 'V' }];
  const day = (files) =>
    settleDay(DAY, {
      annex: { BGI: { ...WINDOW, blocks, seasonality: { V: 1.04, X: 1.05 } } },
      prior:
        'ticker,settlement,open_interest | BGIG25,300,10 | BGIH25,310,900 | BGIJ25,320,5 | BGIN25,330,900 | BGIQ25,335,5 | BGIV25,340,10',
      ...files,
    });
  const prices = async (files) => (await day(files)).prices;

  it('leaves out direct trades, and says when the file cannot tell', async () => {
    const trades =
      'ticker,time,price,quantity,buyer,seller | BGIG25,16:11:00,300,10,1,2 | BGIG25,16:12:00,390,50,3,3 | BGIG25,16:13:00,301,10,,';
    const { prices: result, entry } = await day({ trades });
    expect(result.BGIG25).toBe('300.50 P1');
    expect(entry('BGIG25').steps[0].explanation).toContain(
      '1 direct left out; the file does not say whether 1 were direct',
    );
  });

  it('holds even P1 to the valid offers', async () => {
    expect(
      (await prices({ trades: 'BGIG25,16:11:00,300,10', books: 'BGIG25,16:00:00,bid,300.4,10' })).BGIG25,
    ).toBe('300.40 P1 bid');
  });

  it("adds the day's rolls to a market-priced leg, on either side", async () => {
    const result = await prices({
      given: 'BGIH25,312',
      trades: 'BR1H25J25,10:00:00,8,10 | BR1H25J25,11:00:00,9,30 | BR1G25H25,10:00:00,-2,5',
    });
    expect(result).toMatchObject({ BGIG25: '314.00 P2.1', BGIJ25: '320.75 P2.1' });
  });

  it("follows the block's named key, or else its most open maturity", async () => {
    const result = await prices({ given: 'BGIG25,300 | BGIH25,313.10 | BGIN25,330 | BGIV25,346.80' });
    expect(result).toMatchObject({ BGIJ25: '323.20 P3', BGIQ25: '341.70 P3' });
  });

  it('scales a new listing by the seasonal factors', async () => {
    expect((await prices({ given: 'BGIV25,312', instruments: 'BGIV25 | BGIX25' })).BGIX25).toBe('315.00 P3');
  });

  it('expires at the supplied index, off its grid', async () => {
    expect(
      (await pricesOf(BEFORE, { prior: 'BGIF25,325', indicators: `${BEFORE},FINAL_SETTLEMENT,325.77,BGIF25` }))
        .BGIF25,
    ).toBe('325.77 EXPIRY');
  });
});

describe('BGI since 2025', () => {
  const annex = { BGI: { ...WINDOW, blocks: [{ maturities: 'F G H J K M N Q U V X Z' }] } };
  const following = (date) =>
    settleDay(date, { annex, given: 'BGIV25,311.90', prior: 'BGIV25,317.85 | BGIG26,322.15' });

  it("adds its key's change, as B3's 316.20 of 2025-07-16 shows, and says that the date of the change is uncertain", async () => {
    const { prices, entry } = await following('2025-07-16');
    expect([prices.BGIG26, entry('BGIG26').edition]).toEqual([
      '316.20 P3',
      expect.stringContaining('uncertain date'),
    ]);
  });

  it('took the ratio before, and does with a warning while either may have held', async () => {
    const [before, between] = [await following('2025-02-13'), await following('2025-04-01')];
    expect([before, between].map(({ prices, codes }) => [prices.BGIG26, codes.includes('rule-not-held')])).toEqual(
      [
        ['316.10 P3', false],
        ['316.10 P3', true],
      ],
    );
  });

  it('interpolates or repeats for a new listing', async () => {
    // H26 is 22 of the 62 business days from G26 to K26: 330 × (336 / 330)^(22/62) = 332.117, on a tick of 0.05.
    const instruments = 'BGIG26 | BGIH26 | BGIK26 | BGIM26';
    const prices = await pricesOf('2025-09-04', {
      annex,
      instruments,
      given: 'BGIG26,330 | BGIK26,336',
      prior: 'BGIG26,330 | BGIK26,336',
    });
    expect(prices).toMatchObject({ BGIH26: '332.10 P3', BGIM26: '336.00 P3' });
  });
});
