import { describe, expect, it } from 'vitest';
import { calendarsOn } from '../../src/calendar/calendars.js';
import { Catalogue } from '../../src/day/catalogue.js';
import { WINDOW } from '../support/examples.js';
import { pricesOf, readCsv } from '../support/harness.js';
import { data, describeWithRealData } from '../support/shared.js';

const expiryOf = (ticker, date) => new Catalogue(date, calendarsOn(date)).find(ticker)?.expiry;

it.each([
  ['ISPM26', '2026-06-18', 'Juneteenth moves it back'],
  ['WSPM27', '2027-06-17', 'so does a Saturday Juneteenth, kept on the Friday'],
  ['JSEM25', '2025-06-20', "Johannesburg's expiry is a holiday here"],
  ['T10H25', '2025-02-28', 'it ends in the month before'],
  ['T10M21', '2021-05-28', 'and not on Memorial Day'],
  ['T10U17', '2017-09-01', 'it used to end in its own month'],
])('%s expires on %s: %s', (ticker, expiry) => {
  expect(expiryOf(ticker, `${expiry.slice(0, 4)}-01-05`)).toBe(expiry);
});

describeWithRealData("B3's list of expiries", () => {
  it('is what the rules give, for all 700 maturities', () => {
    const listed = readCsv(data('calendars/expiries.csv'));
    expect(listed).toHaveLength(700);
    expect(listed.filter(({ ticker, expiry }) => expiryOf(ticker, '2026-03-09') !== expiry)).toEqual([]);
  });
});

describe('on its expiry day a traded maturity', () => {
  it('is still a key', async () => {
    const annex = { CNL: { ...WINDOW, blocks: [{ maturities: 'K N U X' }] } };
    const prices = await pricesOf('2025-09-22', {
      annex,
      given: 'CNLU25,1430',
      prior: 'CNLU25,1400 | CNLX25,1380',
    });
    expect(prices.CNLX25).toBe('1410.00 P3');
  });

  it("is still a roll's leg", async () => {
    const trades = 'ICFU25,16:15:00,450,50 | CR1U25Z25,11:00:00,-12,10';
    expect((await pricesOf('2025-09-22', { annex: { ICF: WINDOW }, trades, prior: 'ICFZ25,430' })).ICFZ25).toBe(
      '438.00 P2.1',
    );
  });
});

it("keeps a dollar pair's last fixing over the year's end, while its pair against the real takes the later one", async () => {
  // B3's prices of 2022-01-03.
  const indicators = '2021-12-30,FIXING_EUR,1.1331 | 2021-12-31,FIXING_EUR,1.1372 | 2021-12-31,PTAX,5.5805';
  const prices = await pricesOf('2022-01-03', { prior: 'EUPF22,1133.1 | EURF22,6323.265', indicators });
  expect(prices).toEqual({ EUPF22: '1133.100 EXPIRY', EURF22: '6346.145 FIXING' });
});

it.each([
  ['INKZ26', 50_000, 50_800, '50800 P3'],
  ['HSIX26', 25_000, 25_300, '25300 REFERENCE'],
])(
  'takes for %s, on a holiday abroad, the settlement of a day on which only B3 was closed',
  async (ticker, old, last, price) => {
    const indicators = `2026-10-30,FOREIGN_SETTLEMENT,${old},${ticker} | 2026-11-02,FOREIGN_SETTLEMENT,${last},${ticker} | 2026-11-03,FOREIGN_HOLIDAY,1,${ticker.slice(0, 3)}`;
    expect(
      (await pricesOf('2026-11-03', { prior: `${ticker},${old}`, trades: 'DI1F27,18:00:00,14,1', indicators }))[
        ticker
      ],
    ).toBe(price);
  },
);
