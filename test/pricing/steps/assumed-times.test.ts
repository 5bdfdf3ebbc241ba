import { describe, expect, it } from 'vitest';
import { reconcile, verify } from '../../../src/index.js';
import { CALL, DAY, period, WINDOW } from '../../support/examples.js';
import { fileWith, scratch, settleDay } from '../../support/harness.js';

const FRC = { ...CALL, assumed: true, call: period('16:00:00', '17:10:00'), extended_from: '17:15:00' };
const prior = 'FRCF26,5.30 | FRCF27,5.20 | FRCF29,5.00';
/** Shows that the file reaches the end of the day. */
const LATE = 'WINJ25,18:20:00,126000,1,1,2';

const fills = (ticker, time, price, brokers) =>
  brokers.map((pair) => `${ticker},${time},${price},100,${pair}`).join(' | ');
const auction = (ticker, time, price) => fills(ticker, time, price, ['8,114', '39,114', '39,16']);
const sweep = (ticker, time, price) => fills(ticker, time, price, ['8,114', '8,16', '8,72']);
const lone = (ticker, time, price) => fills(ticker, time, price, ['8,114']);

const day = (rows, files = {}, options = {}) =>
  settleDay(
    DAY,
    {
      annex: { FRC },
      prior,
      trades: ['ticker,time,price,quantity,buyer,seller', ...rows, LATE].join(' | '),
      ...files,
    },
    options,
  );
const named = ({ warnings }, code) =>
  warnings.filter((each) => each.code === code).flatMap(({ tickers }) => tickers);

describe('several prices in an assumed call', () => {
  const mixed = [sweep('FRCF27', '16:02:00', 5.25), auction('FRCF27', '16:20:00', 5.19)];

  it('are decided by the signs of an auction, which the audit gives and the stored run keeps', async () => {
    const out = scratch();
    const { prices, entry } = await day(mixed, {}, { out });
    expect(prices.FRCF27).toBe('5.19 P1');
    expect(entry('FRCF27').steps[0].explanation).toMatch(
      /auction at 16:20:00 .*several buyers.* leaving out 3 other trades/,
    );
    expect(await verify({ date: DAY, out })).toMatchObject({ failures: [], differences: [] });
  });

  it.each([
    ['one buyer swept the book', [sweep('FRCF27', '16:02:00', 5.25), lone('FRCF27', '16:20:00', 5.19)]],
    ['there were two auctions', [auction('FRCF27', '16:02:00', 5.25), auction('FRCF27', '16:20:00', 5.19)]],
  ])('leave the maturity unpriced if %s', async (_, rows) => {
    expect((await day(rows)).prices.FRCF27).toBe('UNPRICED');
  });

  it("are never chosen among if the times are B3's", async () => {
    expect((await day(mixed, { annex: { FRC: { ...FRC, confirmed: 'call' } } })).prices.FRCF27).toBe('UNPRICED');
  });

  it("put in doubt another maturity's lone trade from before the auctions", async () => {
    const result = await day([...mixed, lone('FRCF26', '16:03:00', 5.35), lone('FRCF29', '16:25:00', 4.99)]);
    expect(named(result, 'call-in-doubt')).toEqual(['FRCF26']);
  });
});

describe('trades after an assumed call', () => {
  const early = { annex: { FRC: { ...CALL, assumed: true } } };

  it('are a late call if they are an auction, even where a trade fell inside it', async () => {
    const inside = lone('FRCF27', '16:02:00', 5.25);
    expect(named(await day([inside, auction('FRCF27', '16:40:00', 5.19)], early), 'late-call')).toEqual([
      'FRCF27',
    ]);
    expect(named(await day([inside, lone('FRCF27', '16:40:00', 5.19)], early), 'late-call')).toEqual([]);
  });

  it('are no late call in the extended session', async () => {
    const rows = [lone('FRCF26', '17:12:00', 5.3), lone('FRCF27', '17:15:00', 5.2)];
    expect(named(await day(rows), 'late-call')).toEqual(['FRCF26']);
  });
});

describe('a contract that traded, but not in its close', () => {
  const morning = lone('FRCF27', '11:00:00', 5.3);
  const isQuiet = async (rows, files = {}) => (await day(rows, files)).codes.includes('quiet-close');

  it('is warned of, for a call and for a window', async () => {
    expect(await isQuiet([morning])).toBe(true);
    const cattle = { annex: { BGI: { ...WINDOW, assumed: true } }, prior: 'BGIK25,320' };
    expect(await isQuiet([lone('BGIK25', '11:00:00', 321)], cattle)).toBe(true);
  });

  it('is not if any maturity did, if only the extended session traded, or if the time is confirmed', async () => {
    expect(await isQuiet([morning, lone('FRCF26', '16:20:00', 5.3)])).toBe(false);
    expect(await isQuiet([lone('FRCF27', '17:30:00', 5.3)])).toBe(false);
    expect(await isQuiet([morning], { annex: { FRC: { ...FRC, confirmed: 'call' } } })).toBe(false);
  });
});

it("ends an order's exposure at its maturity's own auction", async () => {
  const orders = 'FRCF27,bid,5.18,100,16:19:50 | FRCF27,bid,5.16,100,16:10:00 | FRCF27,ask,5.22,100,16:10:00';
  expect((await day(['FRCF27,16:20:00,5.19,5,1,2'], { orders })).prices.FRCF27).toBe('5.19 P2');
});

describe("B3's prices", () => {
  const cattle = { annex: { BGI: { ...WINDOW, assumed: true } }, prior: 'BGIK25,320 | BGIV25,340' };
  const checked = async (rows, published, files = {}) => {
    const out = scratch();
    await day(rows, files, { out });
    const file = fileWith(`date,ticker,settlement | ${published.map((row) => `${DAY},${row}`).join(' | ')}`);
    const { warnings } = await reconcile({ date: DAY, out, published: [file] });
    return warnings.filter(({ code }) => code === 'wrong-time').map(({ message }) => message);
  };
  const elsewhere = [
    lone('FRCF26', '10:15:00', 5.4),
    lone('FRCF27', '11:30:00', 5.32),
    auction('FRCF26', '15:46:00', 5.29),
    auction('FRCF27', '15:52:00', 5.19),
  ];
  const B3 = ['FRCF26,5.29', 'FRCF27,5.19'];

  it('show the true call, with the line that mends the annex', async () => {
    expect(await checked(elsewhere, B3)).toEqual([
      expect.stringMatching(
        /^FRCF26, FRCF27: .* under FRC in the annex write call: { start: "15:45:00", end: "15:55:00" }/,
      ),
    ]);
    const mended = { annex: { FRC: { ...FRC, call: period('15:45:00', '15:55:00') } } };
    expect((await day(elsewhere, mended)).prices).toMatchObject({ FRCF26: '5.29 P1', FRCF27: '5.19 P1' });
  });

  it('show the true window, from trades that the run did not keep', async () => {
    const rows = ['BGIK25', 'BGIV25'].flatMap((ticker, i) =>
      Object.entries({ '16:15:00': 0, '16:21:00': 2, '16:29:00': 4 }).map(([time, up]) =>
        lone(ticker, time, 320 + 20 * i + up),
      ),
    );
    expect(await checked(rows, ['BGIK25,323', 'BGIV25,343'], cattle)).toEqual([
      expect.stringContaining('window: { start: "16:20:00", end: "16:30:00" }'),
    ]);
  });

  it('say nothing of a confirmed time, of one chance trade, or of the extended session', async () => {
    expect(await checked(elsewhere, B3, { annex: { FRC: { ...FRC, confirmed: 'call' } } })).toEqual([]);
    expect(await checked([lone('FRCF27', '11:00:00', 5.3), lone('FRCF27', '14:00:00', 5.19)], B3)).toEqual([]);
    expect(await checked([lone('FRCF26', '17:20:00', 5.29), lone('FRCF27', '17:21:00', 5.19)], B3)).toEqual([]);
  });
});

it.each([
  ['2015-09-25', 'FRCF17', '16:57:00', '17:16:00', '4.58 P1'],
  ['2026-10-30', 'FRCF28', '16:57:00', '17:16:00', '4.58 P1'],
  ['2019-12-20', 'DI1F21', '16:33:30', '16:50:00', '4.580 P1'],
  ['2022-12-09', 'DI1F24', '16:33:30', '16:50:00', '4.580 P1'],
  ['2025-05-28', 'DAPQ30', '17:03:00', '17:31:00', '4.580 P1'],
  ['2025-05-28', 'BGIV25', '16:29:00', '16:15:00', '4.60 P1'],
  ['2017-07-20', 'CCMU17', '16:19:00', '15:25:00', '4.58 VWAP'],
  ['2026-01-12', 'ICFH26', '15:30:00', '14:30:00', '4.60 P1'],
])('the packaged annex of %s closes %s at %s and not at %s', async (date, ticker, inside, outside, price) => {
  const trades = `${ticker},${inside},4.58,500 | ${ticker},${outside},4.9,500`;
  const { prices, codes } = await settleDay(date, { annex: 'packaged', trades });
  expect(prices[ticker]).toBe(price);
  expect(codes).not.toContain('late-call');
});

it('reads a confirmed time and the extended session from an annex as a table', async () => {
  const table = (confirmed) =>
    `month,contract,assumed,confirmed,call_start,call_end,extended_from,min_quantity\n2025-02,FRC,true,${confirmed},16:00:00,17:10:00,17:15:00,100\n`;
  const rows = [lone('FRCF27', '11:00:00', 5.3), lone('FRCF27', '17:16:00', 5.2)];
  const said = async (confirmed) =>
    (await day(rows, { annex: 'own', 'annex.csv': table(confirmed) })).codes.filter(
      (code) => code === 'quiet-close' || code === 'late-call',
    );
  expect([await said(''), await said('Call')]).toEqual([['quiet-close'], []]);
});
