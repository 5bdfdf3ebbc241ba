// Unless a comment works it out, an expected price is the one that B3 published on that date.
import { describe, expect, it } from 'vitest';
import { replay } from '../../../src/index.js';
import { WINDOW } from '../../support/examples.js';
import { fileWith, scratch, settleDay } from '../../support/harness.js';

const noTradesIn = (ticker) => `${ticker},,,0`;
const saidOf = ({ entry }, ticker) => (entry(ticker).warnings ?? []).map(({ code }) => code);
const replayed = async (published, options = {}) => {
  const { rows } = await replay({ published: [fileWith(published)], out: scratch(), ...options });
  return (ticker) => rows.findLast((row) => row.ticker === ticker);
};

describe('an untraded ETH', () => {
  const files = {
    prior: 'ETHF26,3165.5 | ETHG26,3168.5 | ETHH26,3055.5 | ETHJ26,2752.5',
    given: 'ETHF26,3182 | ETHG26,3180.5 | ETHH26,3078',
  };

  it.each([
    ['2026-01-12', '2767.50 P3', ['rule-from-prices']],
    ['2026-01-09', '2752.50 P3', ['rule-not-held']],
    ['2025-10-29', '2752.50 P3', []],
  ])('on %s is %s', async (date, price, codes) => {
    const day = await settleDay(date, files);
    expect(day.prices.ETHJ26).toBe(price);
    expect(saidOf(day, 'ETHJ26').filter((code) => code.startsWith('rule'))).toEqual(codes);
  });

  it('does not follow a maturity that expires', async () => {
    // 2000 × 3030 / 3000
    const prior = 'ETHF26,3000 | ETHG26,3000 | ETHJ26,2000';
    expect((await settleDay('2026-01-30', { prior, given: 'ETHF26,3300 | ETHG26,3030' })).prices.ETHJ26).toBe(
      '2020.00 P3',
    );
  });

  it('is taken as given by a replay on its expiry', async () => {
    const row = await replayed(
      'date,ticker,settlement,traded_contracts | 2026-10-29,ETHV26,2900,0 | 2026-10-30,ETHV26,2914,0',
    );
    expect(row('ETHV26').status).toBe('given');
  });
});

describe('CNL with no market', () => {
  const files = { prior: 'CNLU26,1040.75', trades: noTradesIn('DI1F28') };
  const index = (before, date) => `${before},CLOSE,1052.95,ROBUSTA | ${date},CLOSE,1075.11,ROBUSTA`;

  it.each([
    ['2026-08-19', index('2026-08-18', '2026-08-19'), '1062.65 P5', 'rule-from-prices'],
    ['2026-08-19', undefined, '1040.75 P5', 'older-rule'],
    ['2026-05-19', index('2026-05-18', '2026-05-19'), '1040.75 P5', 'rule-not-held'],
  ])('on %s, with the index %s, is %s', async (date, indicators, price, code) => {
    const day = await settleDay(date, { ...files, indicators });
    expect([day.prices.CNLU26, saidOf(day, 'CNLU26')]).toEqual([price, expect.arrayContaining([code])]);
  });
});

describe('the contracts listed since version 50', () => {
  it("follow their pivots' ratio", async () => {
    const day = await settleDay('2026-10-30', {
      prior: 'GLDZ26,4051 | GLDJ27,4026 | SOLX26,99.897 | SOLZ26,99.897',
      given: 'GLDZ26,3915.5 | SOLX26,94.533',
    });
    expect(day.prices).toMatchObject({ GLDJ27: '3891.25 P3.1', SOLZ26: '94.533 P3.1' });
    expect(saidOf(day, 'GLDJ27')).toContain('rule-from-prices');
    expect(saidOf(day, 'GLDZ26')).not.toContain('rule-from-prices');
  });

  it('take that ratio before the pivot is put on its grid', async () => {
    const { prices } = await settleDay('2026-01-12', {
      annex: { GLD: WINDOW },
      prior: 'GLDG26,4520.25 | GLDJ26,4568',
      trades: 'GLDG26,16:11:00,4631.75,4 | GLDG26,16:12:00,4632,6',
    });
    expect(prices).toEqual({ GLDG26: '4632.00 P1', GLDJ26: '4680.75 P3.1' });
  });

  it('follow their index, and are left out without it, so that the day is still whole', async () => {
    const files = {
      annex: 'packaged',
      prior: 'VIXG26,16.55 | DOLG26,5400',
      given: 'DOLG26,5410',
      trades: noTradesIn('VIXG26'),
    };
    const indicators = '2026-01-09,CLOSE,1000,VXBR | 2026-01-12,CLOSE,1048.1,VXBR';
    expect((await settleDay('2026-01-12', { ...files, indicators })).prices.VIXG26).toBe('17.35 P3.2');
    expect(await settleDay('2026-01-12', files)).toMatchObject({
      unpriced: 0,
      codes: expect.arrayContaining(['no-rule']),
    });
  });

  it.each([[{}], [{ GLD: { sequence: 'BIT' } }]])(
    'expire in dollars and off their grid, under %j',
    async (annex) => {
      const files = { annex, prior: 'GLDV25,3990', indicators: '2025-10-29,FINAL_SETTLEMENT,4006.7,GLDV25' };
      expect((await settleDay('2025-10-29', files)).prices.GLDV25).toBe('4006.70 EXPIRY');
    },
  );
});

it('carries SFR, EST and TIE at their overnight rates', async () => {
  const yesterday = 'SOFR,4.24 ESTR,1.929 TIIE,7.53 USD_B3,5.3783 SPOT_EUR,1.1618 SPOT_MXN,18.3829'.split(' ');
  const day = await settleDay('2025-10-24', {
    prior: 'ticker,pu | SFRU30,85198.688 | ESTU30,90386.043 | TIEU30,70152.694',
    given: 'SFRU30,3.498 | ESTU30,2.190 | TIEU30,8.575',
    indicators: [...yesterday.map((each) => `2025-10-23,${each}`), '2025-10-24,USD_B3,5.3889'].join(' | '),
  });
  expect(day.settlements.map((row) => row.adjustment_brl)).toEqual(['-26.56', '-263.37', '-51.99']);
  expect(saidOf(day, 'SFRU30')).toEqual(['rule-from-prices']);
});

it("says of ICF's unrounded spread only where it changes the price", async () => {
  const day = await settleDay('2025-06-26', {
    prior: 'ICFZ25,320 | ICFZ26,320.05',
    trades: noTradesIn('ICFZ25'),
    indicators: ['25,300,ICFZ25', '26,300,ICFZ25', '25,268.85,ICFZ26', '26,271.25,ICFZ26']
      .map((row) => `2025-06-${row.replace(',', ',FOREIGN_SETTLEMENT,')}`)
      .join(' | '),
  });
  expect(day.prices.ICFZ26).toBe('323.20 P3');
  expect(day.warnings.find(({ code }) => code === 'rule-from-prices').tickers).toEqual(['ICFZ26']);
});

it.each([
  [' | 2026-10-30,FIXING_CLP,992,CLP', '5464.919', 'rule-from-prices'],
  // 5.4212 / 992.66 × 1,000,000
  ['', '5461.286', 'older-rule'],
])("fixes CLP at its own rate, or else at CHL's (%s)", async (own, price, code) => {
  const indicators = `2026-10-30,PTAX,5.4212 | 2026-10-30,FIXING_CLP,992.66${own}`;
  const day = await settleDay('2026-10-30', { prior: 'CHLX26,990363.7 | CLPX26,5450.322', indicators });
  expect(day.prices).toEqual({ CHLX26: '992660.000 FIXING', CLPX26: `${price} FIXING` });
  expect(saidOf(day, 'CLPX26')).toEqual([code]);
});

it.each([
  [' | 2021-04-23,USD_CLEAN,5.4942', '3963.529'],
  // DOL's 5507.225 × 0.7197
  ['', '3963.550'],
])("crosses NZD with the clean spot's dollar before May 2024, or else with DOL (%s)", async (spot, price) => {
  const prices = ['DI1M21,3.174', 'DDIM21,1.376', 'DOLM21,5507.225', 'NZLM21,719.7', 'NZDM21,3963.529'];
  const row = await replayed(
    `date,ticker,settlement | ${prices.map((each) => `2021-04-23,${each}`).join(' | ')}`,
    {
      indicators: [fileWith(`date,name,value | 2021-04-22,PTAX,5.497${spot}`)],
    },
  );
  expect(row('NZDM21').computed).toBe(price);
});

it("ranks a block by earlier days' volume where a history has no open interest", async () => {
  // U26 traded the more before, and N26 on the day. X26 moves by U26's 0.06.
  const row = await replayed(`date,ticker,settlement,traded_contracts
    2025-09-30,CCMN26,69,10 | 2025-09-30,CCMU26,68,900 | 2025-09-30,CCMX26,70,0
    2025-10-01,CCMN26,69.14,437 | 2025-10-01,CCMU26,68.06,372 | 2025-10-01,CCMX26,70.06,0`);
  expect(row('CCMX26').computed).toBe('70.06');
});
