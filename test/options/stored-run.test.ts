import { appendFileSync, cpSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { forwardTunnels, futuresTunnels, optionPremiums, optionTunnels, run } from '../../src/index.js';
import { DAY, FLAT } from '../support/examples.js';
import { cli, dayFolder, fileWith, problemsOf, scratch } from '../support/harness.js';

const NEXT = '2025-02-04';
const series = () => fileWith('ticker,contract,type,strike,expiry,volatility | X,IDI,call,56300,2026-01-02,0.3');
const bands = () =>
  fileWith(
    'contract,form,bid_low,bid_high,ask_low,ask_high,auction_low,auction_high | DI1,bp,-40,20,-20,40,-10,10',
  );
const centres = async (options) =>
  (await futuresTunnels({ date: NEXT, bands: bands(), ...options })).rows.map(({ centre }) => centre);

async function store(out, given, more = {}) {
  const files = {
    given,
    instruments: 'DI1H25 | DI1F29',
    indicators: `${FLAT.indicators} | ${DAY},IDI,50000`,
    ...more,
  };
  await run({ folder: dayFolder(DAY, files), out });
  return out;
}

let out;
beforeAll(async () => {
  out = await store(await store(scratch(), 'DI1H25,13 | DI1F29,13'), FLAT.given);
});

it("prices options from the day's latest run, with its indicators", async () => {
  const { exit, stdout } = await cli(['options', '--date', DAY, '--out', out, '--series', series()]);
  expect([exit, stdout]).toEqual([0, expect.stringContaining('X,82.98,')]);
});

it("lets --indicators outrank the run's", async () => {
  const indicators = [fileWith(`date,name,value | ${DAY},IDI,25000`)];
  expect((await optionPremiums({ date: DAY, out, series: series(), indicators })).rows[0].premium).toBe('0.01');
});

it("gives tomorrow's option limits from tonight's run alone", async () => {
  const shocks = fileWith(
    'contract,form,auction_low,auction_high,rejection_low,rejection_high | IDI,percent,10,20,40,50',
  );
  const { rows } = await optionTunnels({ date: NEXT, out, series: series(), shocks });
  // 50026.00 × 1.14^(229/252)
  expect(Number(rows[0].underlying_low)).toBeCloseTo(50026 * 1.14 ** (229 / 252), 2);
});

it('finds the curve for forward rates there too', async () => {
  const events = fileWith('ticker,event,price,rate,days | PETR4,trade,30,, | PETR4,declaration,30,1.08,29');
  const { rows } = await forwardTunnels({ date: NEXT, out, events, maxPremium: '0.01', maxDiscount: '0.01' });
  expect(rows[1].result).toBe('accepted');
});

it.each([
  ['latest', '14.000'],
  ['run-001', '13.000'],
  ['.', '14.000'],
])('takes the folder %s of a stored day as the prior', async (name, centre) => {
  expect(await centres({ prior: join(out, DAY, name) })).toEqual([centre, centre]);
});

it('keeps to the closures that the run knew', async () => {
  const closed = await store(scratch(), FLAT.given, { closures: `date,calendar | ${NEXT},trading` });
  expect(await centres({ date: '2025-02-05', prior: join(closed, DAY) })).toHaveLength(2);
});

it('refuses a day with no run, a run of another day, a moved run and an edited one', async () => {
  const copy = scratch();
  cpSync(join(out, DAY, 'run-002'), join(copy, 'moved'), { recursive: true });
  cpSync(join(out, DAY, 'run-002'), join(copy, DAY, 'run-002'), { recursive: true });
  appendFileSync(join(copy, DAY, 'run-002', 'settlements.csv'), '\n');
  const reasons = [];
  for (const options of [
    { out: scratch() },
    { date: '2025-02-05', prior: join(out, DAY) },
    { prior: join(copy, 'moved') },
    { out: copy },
  ])
    reasons.push(...(await problemsOf(centres(options))));
  expect(reasons).toEqual(
    [
      /no run of 2025-02-03 .*give --prior/,
      /supply those of 2025-02-04/,
      /name its settlements.csv/,
      /changed after the run/,
    ].map((pattern) => expect.stringMatching(pattern)),
  );
});
