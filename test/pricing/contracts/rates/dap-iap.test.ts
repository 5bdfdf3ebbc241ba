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

  describe('with no NTN-B of its date', () => {
    const files = {
      given: `${FLAT.given} | DAPQ26,8.1 | DAPK27,7.3`,
      prior: 'DAPH25,2 | DAPQ26,8 | DAPF27,7.5 | DAPK27,7',
    };

    it("adds its neighbours' change to yesterday's rate, the short end too, and says that this is a stand-in", async () => {
      // F27 is 151 of the 273 days from Q26 to K27: 7.5 + 0.1 + 0.2 × 151/273.
      const { prices, warnings } = await settleDay(DAY, files);
      expect(prices).toMatchObject({ DAPH25: '2.100 P3', DAPF27: '7.711 P3' });
      expect(warnings.find(({ code }) => code === 'rule-not-held').message).toContain('uncarried');
    });

    it('carries the rates first, where the CDI and the IPCA are known', async () => {
      // With no inflation a PU earns the CDI. H25 goes from 29 days at 2% to 28 at 1.596%, and Q26 from 8% to 7.985%.
      const indicators = `${BEFORE},CDI,14 | ${BEFORE},IPCA_PRORATA,7100 | ${DAY},IPCA_PRORATA,7100`;
      expect(Number((await settleDay(DAY, { ...files, indicators })).row('DAPH25').settlement)).toBeCloseTo(
        1.596 + 0.115,
        2,
      );
    });

    it('interpolates implied inflation for a new listing, which has no rate to carry', async () => {
      const day = {
        given: `${FLAT.given} | DAPQ26,8 | DAPK27,7`,
        prior: 'DAPQ26,8',
        instruments: 'DI1H25 | DI1F29 | DAPQ26 | DAPF27 | DAPK27',
      };
      expect((await pricesOf(DAY, day)).DAPF27).toBe('7.349 P3');
    });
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
