import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { beforeAll, expect, it } from 'vitest';
import { priceFile, seriesFiles } from '../../scripts/samples/downloads.js';
import { syntheticDays } from '../../scripts/samples/inbox.js';
import { seeded } from '../../src/base/random.js';
import { verify } from '../../src/index.js';
import { desk, snapshot } from '../support/inbox.js';

// Tiradentes and Labour Day fall in it, with the dollar's roll on 29 and 30 April and new listings on 2 May.
let first, days;
beforeAll(async () => void ([first, ...days] = await syntheticDays('2025-04-17', '2025-05-21')));

const renamed = (files, name) =>
  Object.fromEntries(Object.entries(files).map(([old, content]) => [name(old), content]));

async function expectTheMonth({ prices, out }) {
  for (const { date, settlements } of days) {
    expect(prices(date), date).toEqual(settlements);
    expect(existsSync(join(out, date, 'reconciliation.csv')), date).toBe(true);
    expect(await verify({ date, out })).toMatchObject({ failures: [], warnings: [] });
  }
  expect(readdirSync(out).filter((name) => /^\d/.test(name))).toEqual(days.map(({ date }) => date));
}

it('settles an orderly month once a day, as run does on the published prices of the day before', async () => {
  const orderly = desk(first.published);
  for (const { date, market, published } of days) {
    orderly.deliver(market, seriesFiles(date));
    expect((await orderly.night(date)).days).toMatchObject([{ date, run: { unpriced: 0 } }]);
    orderly.deliver(published);
    expect((await orderly.night(date)).days).toMatchObject([
      { date, run: undefined, reconciliation: { days: [date] } },
    ]);
    expect(orderly.runs(date)).toEqual(['run-001']);
  }
  await expectTheMonth(orderly);
  const procedures = days.flatMap(({ settlements }) => settlements.map(({ procedure }) => procedure));
  expect(procedures).toEqual(expect.arrayContaining(['ROLL', 'FIXING', 'CDI', 'EXPIRY', 'P3', 'P3.1']));
});

it('ends at the same prices after missed nights, late, cut, corrected and repeated files, kills and double starts', async () => {
  const [messy, random] = [desk(), seeded(3)];
  const late = new Map();
  const later = (i, files) =>
    late.set(Math.min(i, days.length), [...(late.get(Math.min(i, days.length)) ?? []), files]);
  later(1, first.published);
  let kills = 0;

  for (const [i, { date, market, published, settlements }] of days.entries()) {
    const [[name, zip], register] = Object.entries(market);
    if (i % 7 === 2) messy.deliver({ [name]: zip.subarray(0, zip.length >> 1) });
    // The trades come the next morning on every third day, and the day after a cut download.
    later(i % 3 === 1 || i % 7 === 2 ? i + 1 : i, { [name]: zip });
    later(i + random(0, 2), { [`deep/er/${register[0]}`]: register[1] });
    later(i + random(0, 1), seriesFiles(date));
    if (i % 5 === 0)
      later(
        i + 2,
        renamed(market, (old) => `again/copy of ${old}`),
      );
    if (i % 6 === 3) later(i, priceFile(date, settlements, 0.05));
    later(i + (i % 6 === 3 ? 3 : random(0, 3)), published);
    for (const files of late.get(i) ?? []) messy.deliver(files);

    if (i >= 9 && i <= 12) continue;
    if (i % 4 === 1) {
      const { child, ended } = messy.start(date);
      await Promise.race([new Promise((resolve) => child.stdout.once('data', resolve)), ended]);
      await pause(random(0, 60));
      child.kill('SIGKILL');
      if ((await ended)[1] === 'SIGKILL') kills++;
    } else if (i % 8 === 6) {
      for (const [exit] of await Promise.all([messy.start(date).ended, messy.start(date).ended]))
        expect([0, 5]).toContain(exit);
    } else {
      expect((await messy.night(date)).days.flatMap(({ problems = [] }) => problems)).toEqual([]);
    }
  }
  for (const files of late.get(days.length)) messy.deliver(files);
  const last = days.at(-1).date;
  expect((await messy.command(last)).exit).toBe(0);
  expect(kills).toBeGreaterThan(0);
  await expectTheMonth(messy);

  // Pruning the inbox reruns nothing, and then a night writes nothing at all.
  const runs = days.map(({ date }) => messy.runs(date));
  for (const { market } of days.slice(0, 10)) rmSync(join(messy.inbox, Object.keys(market)[0]));
  expect((await messy.night(last)).days).toEqual([]);
  const before = snapshot(messy.out);
  expect((await messy.night(last)).days).toEqual([]);
  expect([snapshot(messy.out), days.map(({ date }) => messy.runs(date))]).toEqual([before, runs]);
});
