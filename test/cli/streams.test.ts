import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, symlinkSync, writeFileSync } from 'node:fs';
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

it('reads the bytecode cache only with the Node binary that made it', () => {
  const root = scratch();
  for (const name of ['bin', 'dist/bundle', 'package.json']) cpSync(name, join(root, name), { recursive: true });
  symlinkSync(resolve('node_modules'), join(root, 'node_modules'));
  const probe = join(root, 'probe.js');
  writeFileSync(probe, "console.log((await import('./bin/load.js')).load().script.cachedDataRejected)");
  const rejected = (node) => spawnSync(node, [probe], { encoding: 'utf8', env: { NO_COLOR: '1' } }).stdout.trim();

  // V8 itself would accept the cache for a copy. It answers `undefined` when it is handed none.
  cpSync(process.execPath, join(root, 'node'));
  expect([rejected(process.execPath), rejected(join(root, 'node'))]).toEqual(['false', 'undefined']);
});
