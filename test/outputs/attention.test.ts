import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { attentionOf } from '../../src/outputs/attention.js';
import { changeOf } from '../../src/outputs/change.js';
import { closeCallsOf } from '../../src/outputs/close-calls.js';
import { curveCharts } from '../../src/outputs/html/chart.js';
import { CALL, DAY, WINDOW } from '../support/examples.js';
import { scratch, settleDay } from '../support/harness.js';

const prior = 'DI1F26,14.7 | DI1N26,14.5 | DI1F27,14';
const ends = 'DI1F26,16:12:00,14.7,500 | DI1F27,16:12:00,14,500';
const entry = (limits, more = {}) => ({
  ...WINDOW,
  min_books: 300,
  groups: [{ min_quantity: 40, max_spread: '10bp', ...limits }],
  ...more,
});
const callsOf = async (files, limits = {}, more = {}) =>
  closeCallsOf(
    (await settleDay(DAY, { annex: { DI1: entry(limits, more) }, prior, trades: ends, ...files })).audit,
  );
const traded = (...quantities) => ({
  trades: [ends, ...quantities.map((quantity, i) => `DI1N26,16:1${i}:00,14.55,${quantity}`)].join(' | '),
});

describe('a close call', () => {
  it.each<[string, object, object, string[]]>([
    [
      'is a quantity just short',
      traded(35),
      {},
      ['had 35 of the 40 contracts needed. P1 would have given 14.550, and instead it settles at 14.500 by P3.'],
    ],
    ['or just enough', traded(42), {}, ['had 42 of the 40 contracts needed, so P1 only just applied.']],
    ['and not one far short', traded(20), {}, []],
    ['nor one far over', traded(60), {}, []],
    [
      'is one trade too few',
      traded(90),
      { min_trades: 2 },
      [expect.stringMatching(/^had 1 of the 2 trades needed. P1 would have given 14.550/)],
    ],
    ['but not if the quantity is far short too', traded(5), { min_trades: 2 }, []],
  ])('%s', async (_, files, limits, expected) => {
    const calls = await callsOf(files, limits);
    expect(calls.filter(({ ticker }) => ticker === 'DI1N26').map(({ text }) => text)).toEqual(expected);
  });

  it('is a book that stood a little too briefly', async () => {
    // From 16:15:20 the window has 280 of its seconds left.
    const books = 'DI1N26,16:15:20,bid,14.51,100 | DI1N26,16:15:20,ask,14.53,100';
    expect(await callsOf({ books })).toMatchObject([
      {
        text: expect.stringMatching(
          /^had 280 of the 300 books needed with a valid mid. P2 would have given 14.520/,
        ),
      },
    ]);
  });

  it('is a spread just too wide', async () => {
    const annex = { FRC: { ...CALL, groups: [{ min_quantity: 10, max_spread: '10bp' }] } };
    const orders = 'FRCK25,bid,5.40,100,15:00:00 | FRCK25,ask,5.52,100,15:00:00';
    const { audit } = await settleDay(DAY, { annex, orders, prior: 'FRCK25,5.4' });
    expect(closeCallsOf(audit)).toMatchObject([
      { text: 'had a spread of 0.12 against a limit of 0.1. P2 would have given 5.46.' },
    ]);
  });

  it('is marked where the limit is assumed', async () => {
    expect(await callsOf(traded(35))).toMatchObject([{ isAssumed: false }]);
    expect(await callsOf(traded(35), {}, { assumed: true })).toMatchObject([{ isAssumed: true }]);
  });
});

it('lists the unpriced, the large moves and the new listings apart from other warnings', async () => {
  const { audit, warnings } = await settleDay(DAY, {
    given: 'DI1F26,16 | DI1F27,14',
    prior: 'DI1F26,14.7 | DOLH25,5850',
  });
  const found = Object.fromEntries(attentionOf(audit, warnings).map(({ title, points }) => [title, points]));
  expect(found).toMatchObject({
    Unpriced: [{ tickers: ['DOLH25'] }],
    'Large moves': [{ text: expect.stringMatching(/^DI1F26 moved from 14.700 to 16.000/) }],
    'New listings': [{ tickers: ['DI1F27'] }],
    Overrides: [],
  });
});

it('says so when there is nothing to look at', async () => {
  const { folder } = await settleDay(
    DAY,
    {
      annex: { DI1: entry({}) },
      trades: ends,
      prior: 'DI1F26,14.7 | DI1F27,14',
    },
    { out: scratch() },
  );
  expect(readFileSync(join(folder, 'report.html'), 'utf8')).toContain('Nothing needs attention');
});

it.each([
  ['14.696', '14.700', true, '-0.4 bp'],
  ['5.60', '5.57', true, '+3 bp'],
  ['5858.500', '5850.000', false, '+8.500 (+0.15%)'],
  ['126000', '126000', false, '0 (0.00%)'],
])('shows %s after %s', (settlement, previous, isRate, text) => {
  expect(changeOf({ settlement, previous, date: DAY, expiry: '2026-01-02' }, isRate).text).toBe(text);
});

it('keeps a front rate from flattening its curve, and names it', () => {
  const rates = [
    [2, '57.8'],
    [120, '6.2'],
    [400, '5.1'],
    [900, '5.6'],
  ];
  const entries = rates.map(([days, settlement]) => ({
    ticker: `T${days}`,
    procedure: 'PARITY',
    date: DAY,
    expiry: '2030-01-02',
    calendar_days: days,
    settlement,
  }));
  const { text } = curveCharts(entries, true);
  const heights = [...text.matchAll(/cy="([\d.]+)"/g)].map(([, y]) => Number(y));
  expect(Math.max(...heights) - Math.min(...heights)).toBeGreaterThan(100);
  expect(text).toContain('Off the scale: T2 57.8');
});
