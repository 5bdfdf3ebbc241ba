import { expect, it } from 'vitest';
import { CALL, DAY, DI1, FLAT, POINTS, WINDOW } from '../../support/examples.js';
import { pricesOf } from '../../support/harness.js';

const overnight = Array.from({ length: 110 }, (_, i) =>
  new Date(Date.parse(DAY) - i * 86_400_000).toISOString().slice(0, 10),
)
  .flatMap((date) => [`${date},CDI,14`, `${date},SELIC,14`])
  .join(' | ');

it("holds OC1's and FRO's formulas to a lone valid offer", async () => {
  const prices = await pricesOf(DAY, {
    annex: { DI1, FRC: CALL },
    given: `${FLAT.given} | FRCF26,5.3`,
    prior: 'OC1H25,14 | OC1F26,14 | OC1F27,14 | FROF26,5.3',
    books: 'OC1F27,16:00:00,bid,14.05,500',
    orders: 'FROF26,ask,5.2,500,16:00:00',
    indicators: overnight,
  });
  expect(prices).toMatchObject({
    OC1F26: '14.000 PARITY',
    OC1F27: '14.050 PARITY bid',
    FROF26: '5.20 PARITY ask',
  });
});

it.each(['BGIK25', 'ICFK25', 'CCMK25', 'ETHK25'])(
  "holds %s's own mid and trades to its valid bid",
  async (ticker) => {
    // The first 300 books have a mid of 320.50. All 600 have a bid of 321 on average, but the later ones no valid spread.
    const books = `${ticker},16:10:00,bid,320,50 | ${ticker},16:10:00,ask,321,50 | ${ticker},16:15:00,bid,322,50 | ${ticker},16:15:00,ask,330,50`;
    const files = { annex: { [ticker.slice(0, 3)]: WINDOW }, books };
    expect((await pricesOf(DAY, files))[ticker]).toBe('321.00 P2 bid');
    expect((await pricesOf(DAY, { ...files, trades: `${ticker},16:11:00,320,50` }))[ticker]).toBe('321.00 P1 bid');
  },
);

it('holds a later DAX to a roll from a maturity that is not the front', async () => {
  const prices = await pricesOf(DAY, {
    annex: { DAX: POINTS, DX1: POINTS },
    instruments: 'DAXH25 | DAXM25 | DAXU25',
    trades: 'DAXH25,16:05:00,21500,10 | DAXM25,16:05:00,21700,10 | DX1M25U25,16:05:00,200,10',
    indicators: `${DAY},FOREIGN_SETTLEMENT,21500,DAXH25 | ${DAY},FOREIGN_SETTLEMENT,21850,DAXU25`,
  });
  expect(prices.DAXU25).toBe('21900 P3 bid');
});
