import { describe, expect, it } from 'vitest';
import { optionPremiums, optionTunnels } from '../../src/index.js';
import { BEFORE, DAY } from '../support/examples.js';
import { fileWith } from '../support/harness.js';

/** Each gives the underlying's name and price. For tunnels the first future is the pivot, and stands at its settlement. */
function commands(option, futures, date = DAY) {
  const [contract, strike, expiry, underlying = ''] = option.split(',');
  const [pivot, price] = futures.split(' | ')[0].split(',');
  const prices = fileWith(`ticker,settlement | ${futures} | DI1F29,14`);
  const shared = {
    date,
    series: fileWith(
      `ticker,contract,type,strike,expiry,volatility,underlying | X,${contract},call,${strike},${expiry},20,${underlying}`,
    ),
    indicators: [
      fileWith(`date,name,value | ${BEFORE},CDI,14 | ${DAY},CDI,14 | 2025-02-04,CDI,14 | ${date},IDI,50000`),
    ],
  };
  return {
    options: async () => {
      const { rows, unpriced } = await optionPremiums({ ...shared, prices });
      return unpriced[0]?.reason ?? [rows[0].underlying, Number(rows[0].forward)];
    },
    'tunnels options': async () => {
      const { rows, unpriced } = await optionTunnels({
        ...shared,
        prior: prices,
        shocks: fileWith(
          `contract,form,auction_low,auction_high,rejection_low,rejection_high | ${contract},percent,10,20,40,50`,
        ),
        underlyings: fileWith(`ticker,low,high | ${pivot},${price},${price}`),
      });
      return unpriced[0]?.reason ?? [rows[0].underlying, Number(rows[0].underlying_low)];
    },
  };
}

const DOLLARS = 'DOLH25,5850 | DOLJ25,5900';
const INDICES = 'INDG25,126000 | INDJ25,128000';
const CATTLE = 'BGIH25,320 | BGIK25,330';

// Model-labelled examples. Business days: DOLH25 20 and J25 39; INDG25 7, H25 25 and J25 50; BGIH25 38, J25 58 and K25 79.
describe.each(['options', 'tunnels options'])('the underlying in %s', (command) => {
  it.each([
    ['the future of the same date', 'BGI,320,2025-05-30', CATTLE, 'BGIK25', 330],
    [
      "soybeans' too, named for the next month",
      'SJC,23,2025-04-29',
      'SJCH25,22 | SJCJ25,23 | SJCK25,24',
      'SJCK25',
      24,
    ],
    ['the future that expires later in its month', 'CCM,70,2025-05-09', 'CCMH25,70 | CCMK25,72', 'CCMK25', 72],
    ["next month's for arabica", 'ICF,450,2025-04-11', 'ICFH25,450 | ICFK25,440', 'ICFK25', 440],
    ['and for conilon', 'CNL,2000,2025-04-11', 'CNLH25,2000 | CNLK25,1990', 'CNLK25', 1990],
    [
      "the quarter's for a serial S&P 500 option",
      'ISP,6000,2025-04-17',
      'ISPH25,6100 | ISPM25,6150',
      'ISPM25',
      6150,
    ],
    ['the one that the series names', 'BGI,320,2025-04-30,BGIK25', CATTLE, 'BGIK25', 330],
    // 126000 × (128000/126000)^(18/43) = 126833.38
    ['synthetic for an odd month of the index', 'IND,126000,2025-03-12', INDICES, 'INDH25 (synthetic)', 126833],
    ['that month, if it is listed', 'IND,126000,2025-03-12', `${INDICES} | INDH25,127000`, 'INDH25', 127000],
    // 5850 × (5900/5850)^(7/19) = 5868.3716
    ['synthetic for a weekly dollar', 'DOL,5900,2025-03-14', DOLLARS, 'DOLH25 (synthetic)', 5868.371],
    // 320 × (330/320)^(20/41) = 324.8396
    [
      'synthetic for a serial that asks for it',
      'BGI,320,2025-04-30,synthetic',
      CATTLE,
      'BGIJ25 (synthetic)',
      324.83,
    ],
  ])('is %s', async (_, option, futures, name, price) => {
    expect(await commands(option, futures)[command]()).toEqual([name, price]);
  });

  it('is extended back from the first two futures, for a weekly dollar that expires before them', async () => {
    // 5850 × (5900/5850)^(−11/19) = 5821.2465
    const { [command]: run } = commands('DOL,5900,2025-02-14', DOLLARS, '2025-02-04');
    expect(await run()).toEqual(['DOLG25 (synthetic)', 5821.246]);
  });

  it('is the index compounded on the curve, for an IDI between two futures', async () => {
    // 13.531% for 27 days.
    const [name, price] = await commands('IDI,50000,2025-03-14', 'DI1H25,13 | DI1J25,14')[command]();
    expect([name, price]).toEqual([expect.stringMatching(/\(interpolated\)$/), expect.closeTo(50684.495, 3)]);
  });

  it.each([
    ['a month of cattle', 'BGI,320,2025-04-30', CATTLE, /the settlement of BGIJ25, or .* SYNTHETIC/],
    ['a month of the dollar', 'DOL,5900,2025-04-01', 'DOLH25,5850 | DOLK25,5950', /settlement of DOLJ25/],
    [
      'an even month of the index',
      'IND,126000,2025-04-16',
      'INDG25,126000 | INDM25,130000',
      /settlement of INDJ25/,
    ],
    ["an odd month's neighbour", 'IND,126000,2025-03-12', 'INDG25,126000 | INDM25,130000', /settlement of INDJ25/],
    ["a weekly's neighbour", 'DOL,5900,2025-03-14', 'DOLH25,5850 | DOLK25,5950', /settlement of DOLJ25/],
    [
      'a future still open at expiry',
      'CCM,70,2025-03-21',
      'CCMH25,70 | CCMJ25,72',
      /its CCM future in the underlying/,
    ],
    [
      'a later future to interpolate to',
      'BGI,320,2025-06-30,synthetic',
      CATTLE,
      /BGI on both sides of 2025-06-30/,
    ],
  ])('is never another future, for want of %s', async (_, option, futures, message) => {
    expect(await commands(option, futures)[command]()).toMatch(message);
  });
});
