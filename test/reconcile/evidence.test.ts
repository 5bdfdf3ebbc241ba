import { existsSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Decimal } from '../../src/base/decimal.js';
import { calendarsOn } from '../../src/calendar/calendars.js';
import { Catalogue } from '../../src/day/catalogue.js';
import { reconcile, replay } from '../../src/index.js';
import { doubtsAboutGiven } from '../../src/reconcile/doubts.js';
import { againstOffers, pinnedByOffers } from '../../src/reconcile/evidence/last-offers.js';
import { di1History } from '../support/di1-history.js';
import { BEFORE, DAY, DI1 } from '../support/examples.js';
import { cli, fileWith, readCsv, scratch, settleDay } from '../support/harness.js';
import { replayPlanted } from '../support/planted.js';

const published = (yesterday, today) => {
  const dated = (date, rows) => rows.split(' | ').map((row) => `${date},${row}`);
  return [
    fileWith(
      ['date,ticker,settlement,traded_contracts', ...dated(BEFORE, yesterday), ...dated(DAY, today)].join(' | '),
    ),
  ];
};
const rowOf = ({ rows }, ticker) => rows.find((row) => row.date === DAY && row.ticker === ticker);

describe('a maturity that traded but was no pivot', () => {
  it('explains a difference where wider pivots give the whole stretch', async () => {
    // FRC has two decimals, so the rounding of the false pivot shows. With 88, 333, 513 and 1,064 days, a move of
    // 0.10 gives F26 0.0251 and N26 0.0435; from F26's rounded 0.03, N26 would have 0.0472.
    const frc = (n26) =>
      published(
        'FRCK25,5,9 | FRCF26,5,9 | FRCN26,5,0 | FRCF28,5,9',
        `FRCK25,5,9 | FRCF26,5.03,9 | FRCN26,${n26},0 | FRCF28,5.10,9`,
      );
    expect(rowOf(await replay({ published: frc('5.04'), out: scratch() }), 'FRCN26')).toMatchObject({
      computed: '5.05',
      explained: 'yes',
      cause: 'reproduced by wider pivots: from FRCK25 and FRCF28, setting aside FRCF26',
    });
    expect(rowOf(await replay({ published: frc('5.03'), out: scratch() }), 'FRCN26')).toMatchObject({
      explained: 'no',
      cause: 'public data cannot decide it',
    });
  });

  it('explains at most 5% of planted errors', async () => {
    const rows = readCsv(fileWith(di1History({ from: '2023-04-03', to: '2023-07-03', offRule: 0 }), 'di1.csv'));
    const catalogue = (date) => new Catalogue(date, calendarsOn(date));
    const shift = ({ date, ticker, pu, traded_contracts: traded }, i) => {
      const years = catalogue(date).find(ticker).businessDays / 252;
      const rate = Math.round(1e5 * ((1e5 / pu) ** (1 / years) - 1)) + [1, -1, 2, -2, 3, -3][i % 6];
      return traded === '0' && { pu: (1e5 / (1 + rate / 1e5) ** years).toFixed(2) };
    };
    const { errors, explained } = await replayPlanted(rows, shift);
    expect(errors).toBeGreaterThan(400);
    expect(explained / errors).toBeLessThanOrEqual(0.05);
  });
});

describe("the day's last offers, low and high", () => {
  const catalogue = new Catalogue(DAY, calendarsOn(DAY));
  const b3 = (price, figures) => ({
    maturity: catalogue.find('BGIK25'),
    price: new Decimal(price),
    record: Object.fromEntries(Object.entries<number>(figures).map(([name, value]) => [name, new Decimal(value)])),
  });
  const offers = { lastBid: 320, lastAsk: 322 };
  const ours = (settlement) => ({ settlement, bounds: [], steps: [{ procedure: 'P2', outcome: 'skipped' }] });

  it.each([
    ['319', 321, 'at-last-mid'],
    ['319', 320, 'at-last-bid'],
    ['323', 322, 'at-last-ask'],
    ['320.5', 320, undefined],
    ['319', 321.5, undefined],
  ])("with ours at %s and B3's at %s", (settlement, price, cause) => {
    expect(pinnedByOffers(ours(settlement), b3(price, offers))?.code).toBe(cause);
  });

  it('say on which side of the spread an unexplained price lies', () => {
    expect([321.5, 323].map((price) => againstOffers(b3(price, offers)).lies)).toEqual(['inside', 'outside']);
  });

  it.each([
    [321, []],
    [321.02, ['off-grid']],
    [340, ['outside-range']],
  ])('doubt a given %s: %j', (price, codes) => {
    expect(doubtsAboutGiven(b3(price, { low: 320, high: 322 }), catalogue).map(({ code }) => code)).toEqual(codes);
  });
});

describe('a stored run', () => {
  async function compared(prices, options = {}) {
    const out = scratch();
    const files = {
      annex: { DI1 },
      prior: 'DI1F26,14 | DI1F27,14 | WDOH25,5850',
      trades: 'DI1F26,16:15:00,14.1,500 | DOLH25,15:55:00,5850,5',
    };
    await settleDay(DAY, files, { out });
    const file = fileWith(`ticker,settlement | ${prices}`);
    return { out, file, result: await reconcile({ date: DAY, out, published: [file], ...options }) };
  }

  it("inherits a difference only if B3's inputs give B3's price", async () => {
    const { result } = await compared('DI1F26,14.2 | DI1F27,14.2 | DOLH25,5860 | WDOH25,5861');
    expect(result.rows.map(({ ticker, explained }) => `${ticker} ${explained}`)).toEqual([
      'DI1F26 no',
      'DI1F27 yes',
      'DOLH25 no',
      'WDOH25 no',
    ]);
  });

  it('is told with the missing first, and then the largest in reais', async () => {
    // A basis point of F26 is about R$7, and ten points of DOL are R$500.
    const { summary } = (await compared('DI1F26,14.11 | DOLH25,5860 | INDG25,126000')).result;
    expect(summary).toMatch(
      /^2025-02-03: 1 published price is missing \(INDG25\)[^]*Missing[^]*DOLH25 .* 500\.00 [^]*DI1F26/,
    );
  });

  it.each([
    [[], 4],
    [['--fail-on', 'unexplained', '--only', 'DI1'], 0],
    [['--fail-on', 'unexplained'], 4],
    [['--fail-on', 'missing'], 4],
    [['--fail-on', 'missing', '--only', 'DOL'], 0],
  ])('with %j exits %i', async (flags, exit) => {
    const { out, file } = await compared('DI1F26,14.1 | DOLH25,5860 | INDG25,126000');
    expect((await cli(['reconcile', '--date', DAY, '--out', out, '--published', file, ...flags])).exit).toBe(exit);
  });

  it('keeps its result when a later comparison replaces the latest', async () => {
    const { out } = await compared('DI1F26,14.2');
    const before = readFileSync(join(out, 'reconciliation.csv'), 'utf8');
    const { kept } = await replay({ published: published('DI1F26,14,9', 'DI1F26,14,9'), out });
    expect(readFileSync(join(out, DAY, 'reconciliation.csv'), 'utf8')).toBe(before);
    expect([kept, existsSync(join(kept, 'months.csv'))]).toEqual([join(out, `replay_${BEFORE}_${DAY}`), true]);
  });
});

it('computes nothing from a published figure in another unit', async () => {
  const result = await replay({
    published: published('DOLH25,5850,9', 'DOLH25,5.85,9 | WDOH25,5850,9'),
    out: scratch(),
  });
  expect(rowOf(result, 'DOLH25')).toMatchObject({
    status: 'unpriced',
    cause: expect.stringMatching(/another unit/),
  });
  expect(rowOf(result, 'WDOH25').status).toBe('given');
  expect(result.warnings.map(({ code }) => code)).toContain('wrong-unit');
});

it('keeps the page of ten years under 3 MB, and says each cause once', async () => {
  const history = fileWith(di1History({ from: '2015-03-02', to: '2025-03-02' }), 'di1.csv');
  const { report, summary, days } = await replay({ published: [history], out: scratch() });
  expect(days.length).toBeGreaterThan(2400);
  expect(statSync(report).size).toBeLessThan(3_000_000);
  expect(summary.split('public data cannot decide it')).toHaveLength(2);
}, 180_000);
