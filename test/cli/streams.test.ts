import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, it } from 'vitest';
import { dayFolder, scratch } from '../support/harness.js';

const day = dayFolder('2025-02-04', { prior: 'DOLH25,5850', trades: 'DOLH25,15:55:00,5861,5' });

function sh(script) {
  const cwd = scratch();
  const env = { ...process.env, RUN: `${process.execPath} ${resolve('bin/b3-settle.js')} run ${day}` };
  const { status, stderr } = spawnSync('bash', ['-c', script], { cwd, env, encoding: 'utf8' });
  return { status, stderr, isStored: existsSync(join(cwd, 'out/2025-02-04/latest/settlements.csv')) };
}

it('logs a stdout that cannot be written, and ends the log with the real exit code', () => {
  const { status, stderr, isStored } = sh('$RUN >/dev/full');
  const log = stderr
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect([status, isStored]).toEqual([1, true]);
  expect(log.slice(-2)).toMatchObject([
    { code: 'failure', msg: expect.stringContaining('stdout') },
    { code: 'finished', exit: 1 },
  ]);
});

it.each(['>&3', '2>&3', '2>/dev/full'])(
  'takes a reader that has gone, or a lost log (%s), for no failure',
  (redirect) => {
    expect(sh(`exec 3> >(:); wait $!; $RUN ${redirect}`)).toMatchObject({ status: 0, isStored: true });
  },
);
