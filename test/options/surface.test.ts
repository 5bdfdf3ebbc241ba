import { expect, it } from 'vitest';
import { optionPremiums, optionTunnels } from '../../src/index.js';
import { DAY, FLAT } from '../support/examples.js';
import { fileWith } from '../support/harness.js';

// Model-labelled examples, worked out apart from this code in 40-digit decimals.
// On a forward of 5900 with 39 days to go, these nodes are the strikes 5559.830, 5908.955 and 6546.166.
const smile = (of = 'DOL,2025-04-01') => `${of},90,12 | ${of},50,14 | ${of},10,20`;

const files = (series, surface) => ({
  date: DAY,
  series: fileWith(`ticker,contract,type,strike,expiry,volatility,underlying | X,${series}`),
  surface: fileWith(`contract,expiry,delta,volatility | ${surface}`),
});
const prices = () => fileWith(`ticker,settlement | ${FLAT.given} | DOLJ25,5900`);

async function priced(series, surface = smile()) {
  const { rows, warnings, unpriced } = await optionPremiums({ ...files(series, surface), prices: prices() });
  return { ...rows[0], reason: unpriced[0]?.reason, codes: warnings.map(({ code }) => code) };
}

it.each([
  [5700, '12.7700', '237.710'],
  [6000, '14.7300', '91.402'],
  [6400, '18.4300', '28.668'],
])(
  "takes ln σ as linear between the nodes' strikes, and rounds σ to two decimals, at %d",
  async (strike, volatility, premium) => {
    expect(await priced(`DOL,call,${strike},2025-04-01`)).toMatchObject({ volatility, premium, codes: [] });
  },
);

it('gives a put the volatility of the call at its strike', async () => {
  expect((await priced('DOL,put,6000,2025-04-01')).volatility).toBe('14.7300');
});

it.each([
  [5400, '12.0000', '493.035'],
  [6800, '20.0000', '6.890'],
])('is flat past the nodes, at %d, and says so', async (strike, volatility, premium) => {
  const codes = ['outside-surface'];
  expect(await priced(`DOL,call,${strike},2025-04-01`)).toMatchObject({ volatility, premium, codes });
});

it("says nothing past delta 1, where B3's own surface is flat", async () => {
  const { volatility, codes } = await priced('DOL,call,9000,2025-04-01', `${smile()} | DOL,2025-04-01,1,25`);
  expect([volatility, codes]).toEqual(['25.0000', []]);
});

it('takes total variance as linear between expiries, at each delta', async () => {
  const surface = 'DOL,2025-03-05,75,10 | DOL,2025-03-05,25,12 | DOL,2025-05-02,75,14 | DOL,2025-05-02,25,20';
  expect(await priced('DOL,call,6000,2025-04-01', surface)).toMatchObject({ volatility: '15.8800', codes: [] });
});

it('takes the nodes of the last expiry past it, and says so', async () => {
  const { volatility, codes } = await priced('DOL,call,6000,2025-04-01', smile('DOL,2025-03-05'));
  expect([volatility, codes]).toEqual(['14.7300', ['outside-surface']]);
});

it("draws a rate option's smile in the quoted rate, and not in the simple forward rate", async () => {
  expect(await priced('D12,call,15,2026-01-02', smile('D12,2026-01-02'))).toMatchObject({
    volatility: '15.0600',
    premium: '160.33',
  });
  // Wide nodes on a long DI1 show the difference: a line in the simple rate gives 25.86.
  const wide = 'D14,2026-01-02,90,20 | D14,2026-01-02,10,50';
  expect((await priced('D14,call,16,2026-01-02,,DI1F28', wide)).volatility).toBe('26.1900');
});

it.each([
  ['DOL', '2017-06-30', '14.7320'],
  ['DOL', '2017-07-03', '14.7300'],
  ['IDI', '2017-07-03', '14.7320'],
])('rounds the volatility of %s on %s to %s', async (contract, date, volatility) => {
  const { rows } = await optionPremiums({
    ...files(`${contract},call,3300,2017-10-02`, `${contract},2017-10-02,50,14.732`),
    date,
    prices: fileWith('ticker,settlement | DI1V17,9 | DOLV17,3300'),
    indicators: [fileWith(`date,name,value | ${date},IDI,3200`)],
  });
  expect(rows[0].volatility).toBe(volatility);
});

it("prefers a series' own volatility", async () => {
  expect((await priced('DOL,call,6000,2025-04-01,15')).premium).toBe('93.771');
});

it("is read the same way for tunnels, at the middle of the underlying's range", async () => {
  const { rows } = await optionTunnels({
    ...files('DOL,call,6000,2025-04-01', smile()),
    prior: prices(),
    shocks: fileWith(
      'contract,form,auction_low,auction_high,rejection_low,rejection_high | DOL,percent,10,20,40,50',
    ),
    underlyings: fileWith('ticker,low,high | DOLJ25,5890,5910'),
  });
  expect(rows[0]).toMatchObject({
    volatility: '14.7300',
    auction_low: '74.846',
    auction_high: '121.560',
    rejection_low: '38.084',
    rejection_high: '161.242',
  });
});

it('prices nothing from nodes whose strikes are out of order', async () => {
  const { premium, reason } = await priced(
    'DOL,call,6000,2025-04-01',
    'DOL,2025-04-01,25,40 | DOL,2025-04-01,10,10',
  );
  expect([premium, reason]).toEqual([
    undefined,
    expect.stringMatching(/strikes rise as delta falls .*delta 10's/),
  ]);
});
