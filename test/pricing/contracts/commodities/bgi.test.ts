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
