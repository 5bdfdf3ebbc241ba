import { describe, expect, it } from 'vitest';
import { DAY, DI1 } from '../../../support/examples.js';
import { pricesOf, settleDay } from '../../../support/harness.js';

const prior = 'DI1F26,14.000 | DI1N26,14.200 | DI1F27,14.400 | DI1F28,14.500';
const ends = 'DI1F26,16:15:00,14.100,50 | DI1F27,16:15:00,14.600,50';
const day = (files) => settleDay(DAY, { annex: { DI1 }, prior, ...files });
const prices = async (files) => (await day(files)).prices;

describe('P1', () => {
  it('averages the window by quantity, with its start and without its end', async () => {
    const trades =
      'DI1F26,16:09:59.999,19,99 | DI1F26,16:10:00,14.10,30 | DI1F26,16:19:59.999,14.14,10 | DI1F26,16:20:00,19,99';
    expect((await prices({ trades })).DI1F26).toBe('14.110 P1');
  });

  it('rounds a tie away from zero, and gives the PU of the rounded rate', async () => {
    const { row } = await day({ trades: 'DI1F26,16:11:00,13.999,20 | DI1F26,16:12:00,14.000,20' });
    expect(row('DI1F26')).toMatchObject({
      settlement: '14.000',
      pu: '88728.48',
      previous: '14.000',
      change: '0.000',
      rule: '§1.1',
    });
  });

  it('says how far the quantity fell short', async () => {
    const { entry } = await day({ trades: `${ends} | DI1N26,16:15:00,14.3,39` });
    expect(entry('DI1N26').steps[0].explanation).toBe('39 contracts in the window 16:10:00–16:20:00, 40 needed');
  });

  it("takes the limits of the expiry month's group", async () => {
    const { entry } = await day({ trades: `${ends} | DI1V25,16:15:00,14.3,400` });
    expect(entry('DI1V25').steps[0].explanation).toMatch(/^1 trade in .*, 2 needed$/);
  });

  it('leaves out cancelled trades', async () => {
    const trades =
      'ticker,time,price,quantity,id,cancelled | DI1F26,16:11:00,14.1,40,1, | DI1F26,16:12:00,15,40,2, | DI1F26,17:30:00,15,40,2,true';
    expect((await prices({ trades })).DI1F26).toBe('14.100 P1');
  });
});

describe('P2', () => {
  const book = (time, bid, ask, quantity = 40) =>
    `DI1N26,${time},bid,${bid},${quantity} | DI1N26,${time},ask,${ask},${quantity}`;
  const withBooks = async (books) => (await prices({ trades: ends, books })).DI1N26;

  it('weighs each book by the seconds it stood, starting from one before the window', async () => {
    // 150 samples at a mid of 14.32, then 450 at 14.36.
    expect(
      await withBooks(
        `${book('09:00:00', 15, 15.1)} | ${book('16:00:00', 14.3, 14.34)} | ${book('16:12:29.001', 14.34, 14.38)}`,
      ),
    ).toBe('14.350 P2');
  });

  it('averages each side down to exactly the minimum quantity', async () => {
    // Bid (10 × 14.34 + 30 × 14.30) / 40 = 14.31; ask 14.37.
    expect(
      await withBooks(
        'DI1N26,16:00:00,bid,14.30,500 | DI1N26,16:00:00,bid,14.34,10 | DI1N26,16:00:00,ask,14.37,40',
      ),
    ).toBe('14.340 P2');
  });

  it('accepts a spread on the limit and refuses one past it', async () => {
    expect(await withBooks(book('16:00:00', 14.26, 14.36))).toBe('14.310 P2');
    expect(await withBooks(book('16:00:00', 14.26, 14.361))).toBe('14.349 P3');
  });

  it('needs the minimum of books', async () => {
    expect(await withBooks(book('16:15:00', 14.3, 14.36))).toBe('14.330 P2');
    expect(await withBooks(book('16:15:00.001', 14.3, 14.36))).toBe('14.349 P3');
  });

  it('lets an empty snapshot end the one before it', async () => {
    expect(await withBooks(`${book('16:00:00', 14.3, 14.36)} | DI1N26,16:14:00,bid,,0`)).toBe('14.349 P3');
  });
});

describe('P3 and P4', () => {
  it('interpolates the change in calendar days, and extends the last change', async () => {
    // 14.2 + 0.1 + (0.2 − 0.1) × 180/367 = 14.349046
    expect(await prices({ trades: ends })).toMatchObject({ DI1N26: '14.349 P3', DI1F28: '14.700 P4' });
  });

  it('moves a theoretical price to a valid bid or ask', async () => {
    expect((await prices({ trades: ends, books: 'DI1N26,16:00:00,bid,14.40,40' })).DI1N26).toBe('14.400 P3 bid');
    expect((await prices({ trades: ends, books: 'DI1N26,16:00:00,ask,14.30,40' })).DI1N26).toBe('14.300 P3 ask');
    expect((await prices({ trades: ends, books: 'DI1N26,16:00:00,ask,14.30,39' })).DI1N26).toBe('14.349 P3');
  });

  it('hands a bounded change on to the longer maturities', async () => {
    const result = await prices({
      prior: `${prior} | DI1F29,14.550`,
      trades: ends,
      books: 'DI1F28,16:00:00,ask,14.65,40',
    });
    expect(result).toMatchObject({ DI1F28: '14.650 P4 ask', DI1F29: '14.700 P4' });
  });

  it('prices a new listing by a flat forward, and one past the last pivot by repetition', async () => {
    const { prices: result, codes } = await day({
      prior: 'DI1F26,14 | DI1F27,15',
      given: 'DI1F26,14 | DI1F27,15',
      instruments: 'DI1F26 | DI1N26 | DI1F27 | DI1F28',
    });
    expect(result).toMatchObject({ DI1N26: '14.666 P3.1', DI1F28: '15.000 EXTRAPOLATED' });
    expect(codes).toEqual(expect.arrayContaining(['extrapolated', 'new-listing']));
  });

  it('passes over a pivot that has no prior price', async () => {
    const withGap =
      'ticker,settlement,procedure | DI1F26,14.000, | DI1J26,,UNPRICED | DI1N26,14.200, | DI1F27,14.400,';
    expect(
      (await prices({ prior: withGap, trades: `${ends} | DI1J26,16:15:00,15,50 | DI1V26,16:15:00,15,50` })).DI1N26,
    ).toBe('14.349 P3');
  });

  it('computes from an override without taking it as a pivot, and keeps what it replaced', async () => {
    const { prices: result, entry } = await day({ trades: ends, overrides: 'DI1F27,14.650,stale window,desk' });
    expect(result).toMatchObject({ DI1N26: '14.300 P4', DI1F27: '14.650 OVERRIDE', DI1F28: '14.750 P4' });
    expect(entry('DI1F27').override).toEqual({
      reason: 'stale window',
      author: 'desk',
      replaced: '14.600',
      replaced_procedure: 'P1',
    });
  });
});

describe('P5', () => {
  const last = 'DI1F28,16:15:00,14.800,50';

  it('E1 takes the thin window, E2 the rest of the day, and E4 lies between them and the next anchor', async () => {
    const result = await prices({
      trades: `${last} | DI1F26,16:15:00,14.1,5 | DI1F27,10:00:00,14.5,10 | DI1F27,11:00:00,14.7,10 | DI1F27,17:00:00,19,10`,
    });
    expect(result).toMatchObject({ DI1F26: '14.100 P5.E1', DI1N26: '14.349 P5.E4', DI1F27: '14.600 P5.E2' });
  });

  it('E3 takes the change of the next anchor', async () => {
    expect(await prices({ trades: `${last} | DI1F27,16:15:00,14.45,5` })).toMatchObject({
      DI1F26: '14.050 P5.E3',
      DI1N26: '14.250 P5.E3',
    });
  });

  it("never carries yesterday's price when no step applies", async () => {
    expect(await prices({ trades: 'DI1F26,16:15:00,14.1,5' })).toMatchObject({
      DI1F26: '14.100 P5.E1',
      DI1N26: 'UNPRICED',
    });
  });
});

describe('the last trading day', () => {
  const files = (ticker, date) => ({
    annex: { DI1 },
    prior: `${ticker},12.1`,
    indicators: `${date},CDI,12.15`,
    trades: `${ticker},16:15:00,12.2,400 | ${ticker},16:16:00,12.2,9`,
  });

  it('is the CDI, whatever traded', async () => {
    expect((await pricesOf('2025-01-31', files('DI1G25', '2025-01-31'))).DI1G25).toBe('12.150 CDI');
  });

  it('is the market first for a January maturity', async () => {
    const january = files('DI1F25', '2024-12-30');
    expect((await pricesOf('2024-12-30', january)).DI1F25).toBe('12.200 P1');
    expect((await pricesOf('2024-12-30', { ...january, trades: 'DI1F25,16:15:00,12.2,1' })).DI1F25).toBe(
      '12.150 CDI',
    );
  });

  it('is followed by expiry at a PU of 100,000', async () => {
    expect((await settleDay(DAY, files('DI1G25', DAY))).row('DI1G25')).toMatchObject({
      settlement: '12.150',
      pu: '100000.00',
      procedure: 'EXPIRY',
    });
  });
});

describe('earlier editions', () => {
  const annex = {
    DI1: { call: { start: '16:00:00', end: '16:05:00' }, groups: [{ min_quantity: 40, max_spread: '10bp' }] },
  };
  const files = {
    annex,
    prior: 'DI1F18,11 | DI1N18,10.6 | DI1F19,10',
    trades: 'DI1F18,16:05:00,11,40 | DI1F19,16:05:00,10,40 | DI1F19,16:15:00,12,400',
  };

  it('uses the closing call and interpolates rates until February 2017', async () => {
    const { prices: result, entry } = await settleDay('2017-02-01', files);
    expect(result).toEqual({ DI1F18: '11.000 P1', DI1N18: '10.325 P3', DI1F19: '10.000 P1' });
    expect(entry('DI1N18').edition).toBe('v1 (from 2015-03-02)');
  });

  it('interpolates changes from March 2017', async () => {
    expect((await pricesOf('2017-03-01', files)).DI1N18).toBe('10.600 P3');
  });

  it('has no P5 before 17 December 2019', async () => {
    const thin = { annex, prior: 'DI1F21,5 | DI1F22,5', trades: 'DI1F21,16:05:00,5.1,1 | DI1F22,16:05:00,5.2,40' };
    expect((await pricesOf('2019-12-16', thin)).DI1F21).toBe('UNPRICED');
    expect((await pricesOf('2019-12-17', thin)).DI1F21).toBe('5.100 P5.E1');
  });
});

describe('absent market data', () => {
  it('is not taken for a quiet day', async () => {
    expect((await day({})).entry('DI1F26')).toMatchObject({
      procedure: 'UNPRICED',
      missing: ['trades or given prices for DI1'],
    });
  });

  it('is warned of when only part of it is there', async () => {
    expect((await day({ given: 'DI1F26,14.1' })).codes).toEqual(
      expect.arrayContaining(['no-trades', 'no-offers']),
    );
    expect((await day({ trades: 'DI1F26,16:08:00,14.1,50' })).codes).toContain('trades-end-early');
    expect((await day({ trades: 'DOLH25,09:00:00,5850,5' })).codes).toContain('trades-end-early');
  });
});
