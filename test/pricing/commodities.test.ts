import { describe, expect, it } from 'vitest';
import { BEFORE, DAY, WINDOW } from '../support/examples.js';
import { pricesOf, settleDay } from '../support/harness.js';

const quiet = 'DI1F26,17:00:00,14,1';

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

describe('CCM', () => {
  const day = (files, blocks = ['F H K', 'N U X']) =>
    settleDay(DAY, {
      annex: { CCM: { ...WINDOW, blocks: blocks.map((maturities) => ({ maturities })) } },
      prior:
        'ticker,settlement,open_interest | CCMH25,70,5 | CCMK25,71,5 | CCMN25,72,100 | CCMU25,73,500 | CCMX25,74,500 | CCMF26,75,1 | CCMH26,76,1',
      ...files,
    });
  const prices = async (files, blocks = undefined) => (await day(files, blocks)).prices;

  it("adds the change of its block's most open maturity, or of the nearest other key", async () => {
    expect(await prices({ given: 'CCMN25,73 | CCMU25,73.50 | CCMH26,75.80' })).toMatchObject({
      CCMX25: '74.50 P3',
      CCMF26: '74.80 P3',
      CCMH25: '70.50 P4',
    });
  });

  it('breaks a tie in open interest by the shorter term', async () => {
    expect((await prices({ given: 'CCMU25,73.10 | CCMX25,74.90' })).CCMN25).toBe('72.10 P3');
  });

  it('keeps together a block that runs into the next year', async () => {
    expect((await prices({ given: 'CCMX25,75 | CCMH26,75' }, ['X F H', 'K N U'])).CCMF26).toBe('76.00 P3');
  });

  it('waits for the open interest when the key depends on it', async () => {
    const { entry } = await day({ prior: 'CCMN25,72 | CCMU25,73 | CCMX25,74', given: 'CCMN25,73 | CCMU25,73.5' });
    expect(entry('CCMX25').missing[0]).toMatch(/^OPEN_INTEREST CCM/);
  });

  it('repeats yesterday when nothing is market-priced, and warns if the contract is not in the data at all', async () => {
    const { prices: result, codes } = await day({ trades: quiet });
    expect([result.CCMU25, codes.includes('no-market')]).toEqual(['73.00 P5', true]);
  });

  it('interpolates a new listing, or repeats the last price', async () => {
    const result = await prices({
      prior: 'CCMH25,70 | CCMN25,80',
      given: 'CCMH25,70 | CCMN25,80',
      instruments: 'CCMH25 | CCMK25 | CCMN25 | CCMU25',
    });
    expect(result).toMatchObject({ CCMK25: '74.71 P6.1', CCMU25: '80.00 P6.2' });
  });
});

describe('the other commodities', () => {
  it("ICF keeps yesterday's spread to Coffee C", async () => {
    // 450 − 370 × 1.3228 = −39.44; 380 × 1.3228 − 39.44 = 463.224, on a grid of 0.05.
    const indicators = `${DAY},FOREIGN_SETTLEMENT,380,ICFH25 | ${BEFORE},FOREIGN_SETTLEMENT,370,ICFH25`;
    expect((await pricesOf(DAY, { prior: 'ICFH25,450', trades: quiet, indicators })).ICFH25).toBe('463.20 P3');
  });

  it('ETH repeats yesterday, and a new listing repeats the one before', async () => {
    const prices = await pricesOf(DAY, {
      prior: 'ETHG25,2900 | ETHH25,2950',
      given: 'ETHG25,2800',
      instruments: 'ETHG25 | ETHH25 | ETHJ25',
    });
    expect(prices).toMatchObject({ ETHH25: '2950.00 P3', ETHJ25: '2950.00 P4' });
  });

  it('SJC converts cents a bushel to dollars a bag', async () => {
    // 1058.25 × 0.6 / 27.216 = 23.33003
    expect(
      (await pricesOf(DAY, { instruments: 'SJCH25', indicators: `${DAY},FOREIGN_SETTLEMENT,1058.25,SJCH25` }))
        .SJCH25,
    ).toBe('23.3300 REFERENCE');
  });

  it("SOY blends its last month with Platts, standing in for today's assessment if it is late", async () => {
    // Ten sessions from 3 to 14 February; on the second, α is 0.8.
    const files = {
      prior: 'SOYH25,400 | SOYJ25,400',
      given: 'SOYH25,400',
      indicators: '2025-02-03,PLATTS,390 | 2025-02-04,FOREIGN_SETTLEMENT,405.5,SOYJ25',
    };
    expect(await pricesOf('2025-02-04', files)).toEqual({ SOYH25: '399.00 GIVEN', SOYJ25: '405.50 P3' });
    expect(
      (await pricesOf('2025-02-04', { ...files, indicators: `${files.indicators} | 2025-02-04,PLATTS,380` }))
        .SOYH25,
    ).toBe('397.00 GIVEN');
  });

  it('T10 reads 32nds and truncates, and repeats yesterday when CME is closed', async () => {
    // 108 + 27.5/32 = 108.859375
    expect(
      (await pricesOf(DAY, { instruments: 'T10H25', indicators: `${DAY},FOREIGN_SETTLEMENT,108'275,T10H25` }))
        .T10H25,
    ).toBe('108.8593 REFERENCE');
    expect(
      (await pricesOf(DAY, { prior: 'T10H25,108.5', indicators: `${DAY},FOREIGN_HOLIDAY,1,T10` })).T10H25,
    ).toBe('108.5000 REFERENCE');
  });
});

describe('the July 2017 criteria', () => {
  const day = (files) => settleDay('2017-07-20', { annex: 'packaged', ...files });

  it('average the named month, take the call for the rest, and wait for an override where B3 arbitrates', async () => {
    const { prices, entry } = await day({
      prior: 'BGIQ17,124 | BGIU17,125 | BGIV17,126 | BGIX17,127',
      trades:
        'BGIV17,15:51:00,126.01,1 | BGIV17,15:52:00,126.05,1 | BGIQ17,15:55:00,120,99 | BGIQ17,16:05:00,124.33,25',
      orders: 'BGIU17,bid,125,25,16:00:00 | BGIU17,ask,126,25,16:00:00',
    });
    expect(prices).toEqual({
      BGIQ17: '124.33 P1',
      BGIU17: '125.50 P2',
      BGIV17: '126.03 VWAP',
      BGIX17: 'UNPRICED',
    });
    expect(entry('BGIX17').steps.at(-1).explanation).toBe(
      'B3 arbitrates this price; it waits for a row in overrides',
    );
  });

  it("need four of ETH's trades", async () => {
    const trades = (n) => Array.from({ length: n }, (_, i) => `ETHQ17,15:4${i}:00,1400,10`).join(' | ');
    expect((await day({ prior: 'ETHQ17,1390', trades: trades(4) })).prices.ETHQ17).toBe('1400.00 P1');
    expect((await day({ prior: 'ETHQ17,1390', trades: trades(3) })).prices.ETHQ17).toBe('1390.00 P3');
  });

  it('price SFI in the call from five contracts, and WTI at its settlement abroad', async () => {
    const { prices } = await day({
      instruments: 'SFIU17 | WTIU17',
      trades: 'SFIU17,15:20:00,22.5,5',
      indicators: '2017-07-20,FOREIGN_SETTLEMENT,46.92,WTIU17',
    });
    expect(prices).toEqual({ WTIU17: '46.92 REFERENCE', SFIU17: '22.50 P1' });
  });

  describe('ACF', () => {
    // The dollar for October is (3150 + 50) / 1000 = 3.2, so a cent of sugar is R$3.52736.
    const sugar = (files, spread = '') =>
      day({
        instruments: 'ACFU17',
        prior: `ticker,settlement,spread | ACFU17,60,${spread} | DOLQ17,3140, | DOLV17,3190,`,
        indicators: '2017-07-20,FOREIGN_SETTLEMENT,15,ACFU17',
        ...files,
        trades: `DOLQ17,13:00:00,3150,5 | SBV17,13:00:00,14,1${files.trades ?? ''}`,
      });

    it("weighs the spreads of the window's trades and mids", async () => {
      // (10 × 60 + 30 × 61) / 40 = 60.75 against sugar at 14; at 15 it is 3.52736 more.
      const { prices, row } = await sugar({
        trades: ' | ACFU17,13:45:00,60,10',
        books: 'ACFU17,13:50:00,bid,60.5,30 | ACFU17,13:50:00,ask,61.5,80',
      });
      expect(prices.ACFU17).toBe('64.28 P3');
      expect(row('ACFU17').spread).toBe('11.3696'); // 64.28 − 52.9104
    });

    it("falls back on yesterday's spread", async () => {
      expect((await sugar({}, '7')).prices.ACFU17).toBe('59.91 P4');
    });
  });
});
