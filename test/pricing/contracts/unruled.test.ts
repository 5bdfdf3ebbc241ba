import { describe, expect, it } from 'vitest';
import { WINDOW } from '../../support/examples.js';
import { problemsOf, settleDay } from '../../support/harness.js';

const date = '2026-10-30';

it('takes a given or arbitrated price, and adjusts it', async () => {
  const { row } = await settleDay(date, {
    prior: 'GLDZ26,4000 | SOLX26,180.125 | BOVAEX26,150',
    given: 'GLDZ26,4010.25 | SOLX26,181',
    overrides: 'BOVAEX26,149.5,no rule,desk',
    indicators: `${date},PTAX,5.4 | ${date},USD_B3,5.454`,
  });
  // 10.25 × 5.4; 0.875 × 5 × 5.454; −0.5 × 1
  expect(
    ['GLDZ26', 'SOLX26', 'BOVAEX26'].map(
      (ticker) => `${row(ticker).expiry} ${row(ticker).procedure} ${row(ticker).adjustment_brl}`,
    ),
  ).toEqual(['2026-12-28 GIVEN 55.35', '2026-11-27 GIVEN 23.86', '2026-11-19 OVERRIDE -0.50']);
});

it("gives a foreign rate B3's PU, and adjusts it only by a factor that is supplied", async () => {
  const files = { prior: 'ticker,pu | SFRU27,96256', given: 'SFRU27,4.31', indicators: `${date},USD_B3,5.454` };
  expect((await settleDay(date, files)).row('SFRU27')).toMatchObject({ pu: '96310.247', adjustment_brl: '' });
  // 96256 × 1.00011116 = 96266.700, from which B3 published R$47.50.
  const indicators = `${files.indicators} | ${date},CORRECTION_FACTOR,1.00011116,SFR`;
  expect((await settleDay(date, { ...files, indicators })).row('SFRU27').adjustment_brl).toBe('47.50');
});

it('invents no price: one that nobody gave is left out, or unpriced if it was asked for', async () => {
  const files = { prior: 'GLDZ26,4000 | DOLZ26,5400', given: 'DOLZ26,5410' };
  expect(await settleDay(date, files)).toMatchObject({
    prices: { DOLZ26: '5410.000 GIVEN' },
    codes: ['no-rule'],
    unpriced: 0,
  });
  expect((await settleDay(date, { ...files, instruments: 'GLDZ26 | DOLZ26' })).prices.GLDZ26).toBe('UNPRICED');
});

describe('lent a sequence', () => {
  const gold = async (entry) =>
    (
      await settleDay(date, {
        annex: { GLD: { sequence: 'BIT', ...WINDOW, ...entry } },
        trades: 'GLDZ26,16:15:00,4010.2,10',
      })
    ).row('GLDZ26');

  it('keeps its own terms', async () => {
    expect(await gold({})).toMatchObject({ settlement: '4010.25', procedure: 'P1', expiry: '2026-12-28' });
  });

  it('is as the annex defines it, if that is a whole definition', async () => {
    expect(await gold({ decimals: 1, expiry: 'first-trading-day' })).toMatchObject({
      settlement: '4010.2',
      expiry: '2026-12-01',
    });
  });

  it('cannot take one of another kind of quote', async () => {
    expect(await problemsOf(gold({ sequence: 'DI1' }))).toEqual([
      expect.stringContaining('GLD is quoted as a price and DI1 is not'),
    ]);
  });
});
