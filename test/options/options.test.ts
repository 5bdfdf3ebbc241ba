import { describe, expect, it } from 'vitest';
import { optionPremiums } from '../../src/index.js';
import { DAY, FLAT } from '../support/examples.js';
import { fileWith, problemsOf } from '../support/harness.js';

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
          `ticker,settlement | ${FLAT.given} | OC1H25,14 | OC1F29,14 | DOLG25,5830.1 | DOLJ25,5900 | ICFH25,450 | OZ1J25,5900`,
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
    ['gold, on its future', 'OZ1,call,6000,2025-04-01,15', '93.771'],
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
    ['DOL,put,5.70,2025-04-01,15', /needs a strike in the unit of its forward/],
    ['XYZ,call,6000,2025-04-01,15', /XYZ is not an option contract/],
    ['DOL,call,6000,2025-05-02,15', /^file.csv:2: this row needs the settlement of DOLK25, or/],
    ['DOL,call,6000,2025-04-01,', /needs a volatility, or a surface/],
    ['DOL,call,6000,2025-01-02,15', /expired/],
  ])('refuses %s', async (row, message) => {
    expect(await problemsOf(premiums(`X,${row}`))).toEqual([expect.stringMatching(message)]);
  });
});
