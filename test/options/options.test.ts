import { describe, expect, it } from 'vitest';
import { optionPremiums } from '../../src/index.js';
import { BEFORE, DAY, FLAT } from '../support/examples.js';
import { cli, fileWith, problemsOf } from '../support/harness.js';

// Model-labelled examples: Black's formula evaluated apart from this code, on a flat curve of 14%.
const seriesFile = (rows) =>
  fileWith(`ticker,contract,type,strike,expiry,volatility,underlying,premium | ${rows}`);
const indicators = (rows) => [fileWith(`date,name,value,key | ${rows}`)];

describe('reference premiums', () => {
  const premiums = async (rows) =>
    (
      await optionPremiums({
        date: DAY,
        prices: fileWith(
          `ticker,settlement | ${FLAT.given} | OC1H25,14 | OC1F29,14 | DOLG25,5830.1 | DOLJ25,5900 | ICFH25,450 | OZ1J25,5900 | ISPH25,6100`,
        ),
        series: seriesFile(rows),
        indicators: indicators(`${FLAT.indicators} | ${DAY},IDI,50000 | ${DAY},ITC,50000`),
      })
    ).rows;

  it('prices a dollar call and put on the future of their date', async () => {
    expect(await premiums('C,DOL,call,6000,2025-04-01,15 | P,DOL,put,6000,2025-04-01,15')).toMatchObject([
      {
        premium: '93.771',
        forward: '5900.0000',
        discount: '0.97992604',
        business_days: '39',
        term: '0.154762',
        delta: '0.3992',
        underlying: 'DOLJ25',
      },
      { premium: '191.764', delta: '-0.6008' },
    ]);
  });

  it.each([
    ["gold, on its future carried from 31 March to the option's expiry", 'OZ1,call,6000,2025-04-01,15', '94.977'],
    ['the S&P 500, on its future', 'ISP,put,6000,2025-02-21,15', '44.16'],
    ['IDI, on the compounded index', 'IDI,call,56300,2026-01-02,0.3', '82.98'],
    ['ITC', 'ITC,call,56300,2026-01-02,0.3', '82.98'],
    ["coffee, on the next month's future", 'ICF,put,440,2025-02-14,40', '8.96'],
    ['D12, on the six-month forward rate', 'D12,call,14,2026-01-02,10', '196.31'],
    ['D14, on the DI1 it names', 'D14,call,14,2026-01-02,10,DI1N26', '196.31'],
    ['zero volatility, as the discounted intrinsic value', 'DOL,put,6000,2025-04-01,0', '97.993'],
    ['expiry day, as the intrinsic value', 'DOL,call,5800,2025-02-03,15', '30.100'],
    ['a worthless option, as one unit', 'DOL,put,5800,2025-02-03,15', '0.001'],
  ])('prices %s', async (_, row, premium) => {
    expect((await premiums(`X,${row}`))[0].premium).toBe(premium);
  });

  it.each([
    ['DOL,call,6000,2025-04-01,-15', /^file.csv:2 \(volatility\): the volatility is negative/],
    ['XYZ,call,6000,2025-04-01,15', /XYZ is not an option contract/],
  ])('refuses %s', async (row, message) => {
    expect(await problemsOf(premiums(`X,${row}`))).toEqual([expect.stringMatching(message)]);
  });
});

it("prices gold on its close, compounded to the option's expiry", async () => {
  const { rows } = await optionPremiums({
    date: DAY,
    prices: fileWith(`ticker,settlement | ${FLAT.given} | OZ1J25,5900`),
    series: seriesFile('X,OZ1,call,6000,2025-04-01,15'),
    indicators: indicators(`${DAY},CLOSE,5800,OZ1D`),
  });
  expect(rows).toMatchObject([{ underlying: 'OZ1D', forward: '5918.8141', premium: '101.325' }]);
});

describe("the dollar's forward", () => {
  const priced = async ({ prices = 'DDIJ25,6 | DOLJ25,5893.441', row = '2025-04-01,15', spot = true }) => {
    const { rows, warnings } = await optionPremiums({
      date: DAY,
      prices: fileWith(`ticker,settlement | ${FLAT.given} | ${prices}`),
      series: seriesFile(`X,DOL,call,6000,${row}`),
      indicators: indicators(`${BEFORE},PTAX,5.83${spot ? ` | ${DAY},USD_CLEAN,5.85` : ''}`),
    });
    return { ...rows[0], warnings: warnings.map(({ code, message }) => `${code}: ${message}`) };
  };

  it('comes from the clean spot and the clean coupon, rounded from 8.1872 to 8.19', async () => {
    expect(await priced({})).toMatchObject({ forward: '5893.4155', premium: '91.219', warnings: [] });
  });

  it.each([
    ['without the clean spot', { spot: false }],
    ['where the series names its future', { row: '2025-04-01,15,DOLJ25' }],
  ])('is the settlement %s', async (_, change) => {
    expect(await priced(change)).toMatchObject({ forward: '5893.4410', warnings: [] });
  });

  it.each([
    ['no DDI', 'DOLJ25,5893.441', '5893.4410', /^forward-differs: .*needs a DDI price/],
    ['a settlement far from it', 'DDIJ25,6 | DOLJ25,5900', '5893.4155', /^forward-differs: .*settled at 5900.000/],
  ])('gets a warning when the prices have %s', async (_, prices, forward, warning) => {
    expect(await priced({ prices })).toMatchObject({ forward, warnings: [expect.stringMatching(warning)] });
  });
});

it('leaves only the bad series unpriced, says each reason once, and exits 3', async () => {
  const series =
    seriesFile(`A,DOL,call,6000,2025-05-02,15 | B,DOL,call,6000,2025-04-01,15 | C,DOL,put,6000,2025-05-02,15
    D,DOL,put,5.70,2025-04-01,15 | E,DOL,call,6000,2025-04-01, | F,DOL,call,6000,2025-01-02,15`);
  const prices = fileWith(`ticker,settlement | ${FLAT.given} | DOLJ25,5900`);
  const { exit, stdout, log } = await cli(['options', '--date', DAY, '--prices', prices, '--series', series]);
  expect(stdout.split('\n').slice(1, 3)).toEqual([
    'A,,DOL,call,6000,2025-05-02,,,,,,,',
    expect.stringMatching(/^B,93.771,/),
  ]);
  expect([exit, ...log().map(({ code, msg }) => `${code}: ${msg}`)]).toEqual([
    3,
    expect.stringMatching(
      /^unpriced: .*file.csv:2: 2 series are unpriced, as each needs the settlement of DOLK25.*\(A, C\)$/,
    ),
    expect.stringMatching(/file.csv:5: 1 series is unpriced, as it needs a strike in the unit of its forward/),
    expect.stringMatching(/needs a volatility, or a surface/),
    expect.stringMatching(/expired on 2025-01-02/),
    'finished: 6 rows, 5 of them unpriced',
  ]);
});
