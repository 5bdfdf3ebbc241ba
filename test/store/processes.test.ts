import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readlinkSync, watch } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, it } from 'vitest';
import { verify } from '../../src/index.js';
import { scratch } from '../support/harness.js';

const date = '2025-05-28';
const command = (out) => [resolve('bin/b3-settle.js'), 'run', resolve('samples', date), '--out', out];
const start = (out) => spawn(process.execPath, command(out), { stdio: 'ignore' });
const exitOf = async (child) => (await once(child, 'exit'))[0];
const runsIn = (out) => readdirSync(join(out, date)).filter((name) => name !== 'latest');

async function expectWhole(out) {
  for (const run of runsIn(out)) expect((await verify({ date, out, run })).failures).toEqual([]);
  expect(runsIn(out)).toContain(readlinkSync(join(out, date, 'latest')));
}

it('leaves only whole runs when killed while writing, and the next run cleans up', async () => {
  const out = scratch();
  await exitOf(start(out));
  let abandoned = 0;
  for (const delay of [0, 0, 1, 3, 8, 20]) {
    const child = start(out);
    const watcher = watch(
      out,
      (_, name) =>
        name.includes(`-${child.pid}-`) &&
        (delay ? setTimeout(() => child.kill('SIGKILL'), delay) : child.kill('SIGKILL')),
    );
    await exitOf(child);
    watcher.close();
    abandoned += readdirSync(out).filter((name) => name.startsWith('.incomplete')).length;
    await expectWhole(out);
  }
  expect(abandoned).toBeGreaterThan(0);
  expect([await exitOf(start(out)), readdirSync(out)]).toEqual([0, [date]]);
  expect(readlinkSync(join(out, date, 'latest'))).toBe(runsIn(out).at(-1));
});

it('exits 1 when the disk refuses a write, with the previous run still the latest', async () => {
  const out = scratch();
  await exitOf(start(out));
  const child = spawn('sh', ['-c', 'ulimit -f 20; exec "$@"', 'sh', process.execPath, ...command(out)]);
  const [log, exit] = await Promise.all([child.stderr.toArray(), exitOf(child)]);
  expect([exit, log.join('')]).toEqual([1, expect.stringContaining('earlier results are intact')]);
  expect([readdirSync(out), runsIn(out)]).toEqual([[date], ['run-001']]);
  await expectWhole(out);
});

it('lets concurrent runs all finish, under different numbers', async () => {
  const out = scratch();
  expect(await Promise.all([1, 2, 3, 4].map(() => exitOf(start(out))))).toEqual([0, 0, 0, 0]);
  expect([runsIn(out), readlinkSync(join(out, date, 'latest'))]).toEqual([
    ['run-001', 'run-002', 'run-003', 'run-004'],
    'run-004',
  ]);
  await expectWhole(out);
});
