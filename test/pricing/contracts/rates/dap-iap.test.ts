import { describe, expect, it } from 'vitest';
import { BEFORE, CALL, DAY, FLAT } from '../../../support/examples.js';
import { pricesOf, settleDay } from '../../../support/harness.js';

describe('DAP', () => {
  const day = (files, more = {}) =>
    settleDay(DAY, {
      ...FLAT,
      annex: { DAP: { ...CALL, min_informants: 2, ...more } },
      prior: 'DAPQ26,8 | DAPK27,7.60 | DAPQ28,7.5',
      trades: 'DAPQ26,16:05:00,8,100 | DAPQ28,16:05:00,7.5,100',
      indicators: `${FLAT.indicators} | ${DAY},NTNB,7.70,DAPK27 | ${BEFORE},NTNB,7.55,2027-05-15`,
      ...files,
    });
  const middle = async (files, more = {}) => (await day(files, more)).prices.DAPK27;
  const informants = (...rows) => ({ informants: `ticker,informant,casado,volume | ${rows.join(' | ')}` });

  it('weighs the closing book down to the minimum quantity', async () => {
    // Bid (40 × 7.64 + 60 × 7.60) / 100 = 7.616; ask 7.68.
    const orders = 'DAPK27,bid,7.64,40,16:00:00 | DAPK27,bid,7.60,500,16:00:00 | DAPK27,ask,7.68,100,16:00:00';
    expect(await middle({ orders })).toBe('7.648 P2');
  });

  it('needs more than the minimum exposure, not just as much', async () => {
    expect(await middle({ orders: 'DAPK27,bid,7.60,100,16:04:30 | DAPK27,ask,7.68,100,16:00:00' })).toBe(
      '7.680 P3 ask',
    );
  });

  it("adds the call's trades to the book only where the annex says so", async () => {
    const files = {
      orders: 'DAPK27,bid,7.60,60,16:00:00 | DAPK27,ask,7.68,100,16:00:00',
      trades: 'DAPK27,16:05:00,7.60,40',
    };
    expect(await middle(files, { count_call_trades: true })).toBe('7.640 P2');
    expect(await middle(files)).toBe('7.680 P3 ask');
  });

  it("adds the informants' mean casado to the NTN-B", async () => {
    expect(await middle(informants('DAPK27,a,0.02,1', 'DAPK27,b,0.04,1'))).toBe('7.730 P3');
  });

  it('interpolates the casado between pools, or repeats the nearest', async () => {
    const [short, long] = [
      ['DAPQ26,a,0.04,1', 'DAPQ26,b,0.04,1'],
      ['DAPQ28,a,0.10,1', 'DAPQ28,b,0.10,1'],
    ];
    expect(await middle(informants(...short, ...long, 'DAPK27,a,0.5,1'))).toBe('7.774 P3');
    expect(await middle(informants(...long))).toBe('7.800 P3');
  });

  it("carries yesterday's casado when no pool is large enough", async () => {
    expect(await middle(informants('DAPK27,a,0.02,1', 'DAPK27,b,0.04,1'), { min_informant_volume: 3 })).toBe(
      '7.750 P3',
    );
    expect((await day({})).codes).toContain('no-informants');
  });

  it('interpolates implied inflation where there is no NTN-B, and says that this is a stand-in', async () => {
    const { prices, codes } = await settleDay(DAY, {
      given: `${FLAT.given} | DAPQ26,8 | DAPK27,7`,
      prior: 'DAPF26,8 | DAPF27,7',
    });
    expect(prices).toMatchObject({ DAPF26: 'UNPRICED', DAPF27: '7.349 P3' });
    expect(codes).toContain('rule-not-held');
  });
});

describe('IAP', () => {
  it('grows the pro-rata IPCA by the pre-fixed rate over the coupon', async () => {
    // The release of January's index is still to come, so the projection is used: 7100.50 × 1.0016^(13/23) = 7106.92.
    const indicators = '2024-12-01,IPCA,7100.50 | 2025-01-01,IPCA,7300 | 2025-01-27,IPCA_PROJECTION,0.16';
    expect(
      (await pricesOf(DAY, { given: `${FLAT.given} | DAPQ26,8`, prior: 'IAPQ26,7700', indicators })).IAPQ26,
    ).toBe('7718.90 PARITY');
  });

  it("expires at the previous month's index", async () => {
    expect(
      (await pricesOf('2025-02-17', { prior: 'IAPG25,7110', indicators: '2025-01-01,IPCA,7111.86' })).IAPG25,
    ).toBe('7111.86 EXPIRY');
  });
});
