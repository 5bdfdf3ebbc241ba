import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { settleDay } from '../../support/harness.js';

const FOLDER = 'samples/layouts';
const files = Object.fromEntries(readdirSync(FOLDER).map((name) => [name, readFileSync(`${FOLDER}/${name}`)]));
const annex = { IND: { window: { start: '17:00:00', end: '17:15:00' } } };

it.each([
  // Both have 10 at 5690 and 30 at 5692 in the window.
  ['DOLM25_202505280900_202505281830.csv', { DOLM25: '5691.500 VWAP' }],
  // Profit's has 1,500 at 139,850 and 500 at 139,800 in the window, which average 139,837.5, and a trade of the day before.
  ['INDM25_F_0_Trade_28-05-2025.csv', { INDM25: '139838 VWAP' }],
])('settles from %s by the shipped entries', async (name, expected) => {
  const { prices } = await settleDay('2025-05-28', {
    annex,
    [name]: files[name],
    'layouts.yaml': files['layouts.yaml'],
  });
  expect(prices).toMatchObject(expected);
});

it("reads Nelogica's history by the shipped entry", async () => {
  const history = files['WDOM25_BMF_T.csv'].toString().replaceAll('WDO', 'DOL');
  const { prices } = await settleDay('2025-05-28', {
    'DOLM25_BMF_T.csv': history,
    'layouts.yaml': files['layouts.yaml'],
  });
  expect(prices).toEqual({ DOLM25: '5691.500 VWAP' });
});

it('reads every input of a day through its entry', async () => {
  const layouts = [
    {
      input: 'prior',
      files: 'ontem.csv',
      columns: { ticker: 'CD', settlement: 'VL' },
      tickers: { 'OD*': 'DI1*' },
    },
    { input: 'given', files: 'hoje.csv', header: ['ticker', 'settlement'] },
    {
      input: 'indicators',
      files: 'cdi.csv',
      columns: { date: 'D', name: 'N', value: 'V' },
      values: { name: { DI: 'CDI' } },
    },
  ];
  const { prices } = await settleDay('2025-05-28', {
    'layouts.yaml': JSON.stringify(layouts),
    'ontem.csv': 'CD;VL\nODF6;14,5\nODF7;14,0\n',
    'hoje.csv': 'DI1F2026,14.6\n',
    'cdi.csv': 'D,N,V\n2025-05-27,DI,14.65\n',
  });
  // The longer maturity takes the change of the last pivot.
  expect(prices).toMatchObject({ DI1F26: expect.stringMatching(/^14.600 /), DI1F27: '14.100 P4' });
});
