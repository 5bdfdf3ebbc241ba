// After any night, each day's latest run has the prices that the same files give with no store at all, the pruned ones
// put back. Or else the day waits, and names a file. The model is a map of files, and `settle` is its reference.
import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { override, run, settle } from '../../src/index.js';
import { mendLatest } from '../../src/store/runs.js';
import { fileWith, lines } from '../support/harness.js';
import {
  annexFrom,
  DAYS,
  FIRST_PRIOR,
  overridesOf,
  smallDesk,
  THREE_DAYS,
  tradesAt,
} from '../support/small-desk.js';

const price = (base, bp) => (base + bp / 100).toFixed(3);
const FILES = {
  'trades.csv': (date, bp) => tradesAt(bp),
  'trades_more.csv': (date, bp) =>
    lines(`ticker,time,price,quantity,id | DI1F29,16:16:00,${price(13.3, bp)},30,9`),
  'books.csv': (date, bp) =>
    lines(
      `ticker,time,side,price,quantity | DI1F28,16:00:00,bid,${price(13.7, bp)},10 | DI1F28,16:00:00,ask,${price(13.72, bp)},10`,
    ),
  'given.csv': (date, bp) => lines(`ticker,settlement | DI1F30,${price(13.15, bp)}`),
  'overrides.csv': (date, bp) => overridesOf('DI1F28', price(13.9, bp)),
  'indicators.csv': (date, bp) => lines(`date,name,value | ${date},CDI,${price(14.65, 10 * bp)}`),
  'published.csv': (date, bp) =>
    lines(`date,ticker,settlement | ${date},DI1F28,${price(13.5, bp)} | ${date},DI1F29,${price(13.25, bp)}`),
};
const MARKET = ['trades.csv', 'trades_more.csv', 'books.csv'];

async function reference({ files, start, overrides }) {
  const byDate = {};
  let prior = FIRST_PRIOR.trim()
    .split('\n')
    .slice(1)
    .map((line) => ({ ticker: line.split(',')[0], settlement: line.split(',')[1] }));
  for (const date of DAYS) {
    const own = (...keys) => keys.filter((name) => name in files).map((name) => ({ name, content: files[name] }));
    const desk = overrides[date] ? [{ name: 'desk.csv', content: overridesOf('DI1F30', overrides[date]) }] : [];
    const { settlements } = await settle({
      date,
      prior,
      annex: JSON.parse(annexFrom(start)),
      trades: own(`${date}/trades.csv`, `${date}/trades_more.csv`),
      books: own(`${date}/books.csv`),
      given: own(`${date}/given.csv`),
      overrides: [...own(`${date}/overrides.csv`), ...desk],
      indicators: own(...DAYS.map((day) => `${day}/indicators.csv`)),
    });
    byDate[date] = settlements;
    const fromB3 = (ticker) => new RegExp(`${ticker},(.*)`).exec(files[`${date}/published.csv`] ?? '')?.[1];
    prior = settlements.map(({ ticker, settlement }) => ({ ticker, settlement: fromB3(ticker) ?? settlement }));
  }
  return byDate;
}

const seen = { waits: 0, fromCopies: 0, reruns: 0 };

async function night(model, desk) {
  const { days } = await desk.night();
  expect(days.flatMap(({ problems = [] }) => problems)).toEqual([]);
  const waiting = days.find(({ waitingFor }) => waitingFor);
  const expected = await reference(model);
  for (const date of DAYS.filter((each) => !model.archived.has(each) && !(each >= waiting?.date)))
    expect(desk.rows(date), date).toEqual(expected[date]);
  model.isSettled = !waiting;
  seen.reruns += days.filter((day) => day.run).length;
  seen.fromCopies += days.filter((day) => day.run && model.pruned.has(day.date)).length;

  const again = (await desk.night()).days;
  expect(again.filter((day) => day.run)).toEqual([]);
  if (!waiting) return expect((await desk.status()).days.filter(({ next }) => next)).toEqual([]);
  seen.waits++;
  const [, date] = /(2025-05-2\d)(\/\w+\.csv|:)/.exec(waiting.waitingFor);
  expect([model.pruned.has(date), again[0].waitingFor]).toEqual([true, waiting.waitingFor]);
}

/** A step on one day. The desk's overrides are whatever its latest run is left with. */
const step = (name, isPossible, act) =>
  fc
    .tuple(
      fc.constantFrom(...DAYS),
      fc.constantFrom(...Object.keys(FILES)),
      fc.integer({ min: 0, max: 4 }),
      fc.boolean(),
    )
    .map(([date, file, bp, thenNight]) => ({
      toString: () => `${name}(${date}, ${file}, ${bp})${thenNight ? ' night' : ''}`,
      check: (model) => !model.archived.has(date) && isPossible(model, date, file),
      async run(model, desk) {
        model.isSettled = false;
        const needsNight = await act(model, desk, date, file, bp);
        if (thenNight || needsNight) await night(model, desk);
      },
    }));

const always = () => true;
const deskOverride = (desk, date) =>
  desk.rows(date).find(({ ticker, procedure }) => ticker === 'DI1F30' && procedure === 'OVERRIDE')?.settlement;

function prune(model, desk, date, keys) {
  desk.remove(...keys.filter((key) => existsSync(join(desk.inbox, key))));
  model.pruned.add(date);
  return true;
}

const arrival = step(
  'arrive',
  (model, date, file) =>
    !model.pruned.has(date) ||
    (!MARKET.includes(file) &&
      !(`${date}/${file}` in model.files) &&
      file !== 'indicators.csv' &&
      file !== 'published.csv'),
  (model, desk, date, file, bp) => {
    model.files[`${date}/${file}`] = FILES[file](date, bp);
    desk.deliver({ [`${date}/${file}`]: FILES[file](date, bp) });
  },
);

const STEPS = [
  arrival,
  arrival,
  arrival,
  step(
    'remove',
    (model, date, file) =>
      file !== 'trades.csv' &&
      `${date}/${file}` in model.files &&
      (!model.pruned.has(date) || (/given|overrides/.test(file) && !model.emptied.has(date))),
    (model, desk, date, file) => {
      delete model.files[`${date}/${file}`];
      desk.remove(`${date}/${file}`);
    },
  ),
  step(
    'prune market',
    (model) => model.isSettled,
    (model, desk, date) =>
      prune(
        model,
        desk,
        date,
        MARKET.map((name) => `${date}/${name}`),
      ),
  ),
  step(
    'prune folder',
    (model) => model.isSettled,
    (model, desk, date) => model.emptied.add(date) && prune(model, desk, date, [date]),
  ),
  step(
    'archive',
    (model, date) => model.isSettled && date === DAYS[0],
    (model, desk, date) => {
      rmSync(join(desk.out, date), { recursive: true });
      model.archived.add(date);
      return prune(model, desk, date, [date]);
    },
  ),
  step(
    'annex',
    (model) => model.archived.size === 0,
    (model, desk, date, file, bp) => desk.setWindow((model.start = bp % 2 ? '16:10:00' : '16:14:00')),
  ),
  step(
    'override',
    (model, date) => !model.deleted.has(date) || model.isSettled,
    async (model, desk, date, file, bp) => {
      await override({ out: desk.out, date, ticker: 'DI1F30', price: price(13, bp), reason: 'By the desk' });
      model.overrides[date] = price(13, bp);
    },
  ),
  step(
    'run by hand',
    (model, date) => !model.pruned.has(date),
    async (model, desk, date, file, bp) => {
      const inputs = {
        prior: [fileWith(FIRST_PRIOR, 'prior.csv')],
        ...(bp % 2 === 0 && { trades: [fileWith(tradesAt(20), 'trades.csv')] }),
      };
      await run({ folder: join(desk.inbox, date), out: desk.out, params: desk.params, inputs });
      delete model.overrides[date];
    },
  ),
  step('delete run', always, async (model, desk, date) => {
    const [newest, earlier] = desk.runs(date).reverse();
    if (!earlier && model.pruned.has(date)) return;
    rmSync(join(desk.out, date, earlier ? newest : ''), { recursive: true, force: true });
    await mendLatest(desk.out, date);
    model.overrides[date] = earlier && deskOverride(desk, date);
    if (!earlier) model.deleted.add(date);
  }),
  step('lose notes', always, (model, desk) =>
    rmSync(join(desk.out, '.nightly'), { recursive: true, force: true }),
  ),
];

it('holds over arrivals, corrections, removals, pruning, annexes, overrides, runs by hand, deleted runs and lost notes', async () => {
  const holds = fc.asyncProperty(fc.commands(STEPS, { maxCommands: 24, size: 'max' }), async (steps) => {
    const model = {
      files: { ...THREE_DAYS },
      start: '16:14:00',
      overrides: {},
      pruned: new Set(),
      emptied: new Set(),
      archived: new Set(),
      deleted: new Set(),
    };
    const desk = smallDesk(THREE_DAYS);
    await night(model, desk);
    await fc.asyncModelRun(() => ({ model, real: desk }), steps);
    await night(model, desk);
  });
  await fc.assert(holds, {
    seed: Number(process.env.SEED ?? 21),
    numRuns: 30 * Number(process.env.FUZZ ?? 1),
    endOnFailure: true,
  });
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(0);
}, 600_000);
