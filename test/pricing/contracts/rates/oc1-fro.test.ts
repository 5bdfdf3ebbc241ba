import { describe, expect, it } from 'vitest';
import { calendarsOn } from '../../../../src/calendar/calendars.js';
import { chain, DAY, DI1 } from '../../../support/examples.js';
import { readCsv, settleDay } from '../../../support/harness.js';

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
