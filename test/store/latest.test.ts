import { existsSync, lstatSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { latestRun, mendLatest, storeRun, storeRunAfter } from '../../src/store/runs.js';
import { folderWith, problemsOf, scratch } from '../support/harness.js';

/** Stands before each call to the disk, and may fail it. */
const disk = vi.hoisted(() => ({ before: undefined }));
vi.mock('node:fs/promises', async (original) => {
  const real = await original<typeof import('node:fs/promises')>();
  const watched = ['symlink', 'rename', 'rm', 'open', 'mkdir', 'writeFile'].map((call) => [
    call,
    async (...args) => {
      const code = disk.before?.(call, ...args);
      if (code) throw Object.assign(new Error(code), { code });
      return real[call](...args);
    },
  ]);
  return { ...real, ...Object.fromEntries(watched) };
});
beforeEach(() => void (disk.before = undefined));

const withoutLinks = (call, _, flags) => (call === 'symlink' || (call === 'open' && flags === 'r')) && 'EPERM';

const date = '2025-05-28';
const filesOf = (text, ...more) =>
  new Map(['settlements.csv', 'inputs/prior.csv', 'manifest.json', ...more].map((name) => [name, text]));
const latest = (out, name = '') => join(out, date, 'latest', name).replace(/\/$/, '');
const shown = (out) => [...filesOf('').keys()].map((name) => readFileSync(latest(out, name), 'utf8')).join('');

describe('on a disk without links', () => {
  beforeEach(() => void (disk.before = withoutLinks));

  it("latest is a copy of the newest run, which drops an earlier run's files and keeps the user's", async () => {
    const out = scratch();
    await storeRun(out, date, filesOf('a', 'inputs/overrides.csv'));
    writeFileSync(latest(out, 'notes.txt'), 'mine');
    await storeRun(out, date, filesOf('b'));
    expect([lstatSync(latest(out)).isDirectory(), shown(out), readdirSync(out)]).toEqual([true, 'bbb', [date]]);
    expect(['inputs/overrides.csv', 'notes.txt'].map((name) => existsSync(latest(out, name)))).toEqual([
      false,
      true,
    ]);
  });

  it('a stop at any call leaves the prices readable, and latest can be mended', async () => {
    let behind = 0;
    for (let stop = 0, isStopped = true; isStopped; stop++) {
      const out = scratch();
      disk.before = withoutLinks;
      await storeRun(out, date, filesOf('a'));
      let calls = 0;
      disk.before = (...call) => (calls++ >= stop ? 'EIO' : withoutLinks(...call));
      await storeRun(out, date, filesOf('b')).catch(() => {});
      isStopped = calls > stop;
      expect(shown(out)).toMatch(/^(aaa|baa|bba|bbb)$/);
      disk.before = withoutLinks;
      if (await mendLatest(out, date)) behind++;
      expect(shown(out)).toBe((await latestRun(out, date)).name === 'run-002' ? 'bbb' : 'aaa');
    }
    expect(behind).toBeGreaterThan(3);
  });

  it('runs at the same time leave latest at the newest', async () => {
    const out = scratch();
    const runs = await Promise.all([...'abcde'].map((text) => storeRun(out, date, filesOf(text))));
    expect(shown(out)).toBe('abcde'[runs.findIndex(({ name }) => name === 'run-005')].repeat(3));
  });

  it('a link made elsewhere gives way to a copy, and its run is untouched', async () => {
    const out = scratch();
    disk.before = undefined;
    const first = await storeRun(out, date, filesOf('a'));
    disk.before = withoutLinks;
    await storeRun(out, date, filesOf('b'));
    expect([shown(out), readFileSync(join(first.folder, 'settlements.csv'), 'utf8')]).toEqual(['bbb', 'a']);
  });

  it('a run is refused, and not stored, while a spreadsheet holds the prices open', async () => {
    const out = scratch();
    await storeRun(out, date, filesOf('a'));
    disk.before = (call, path) => call === 'open' && path === latest(out, 'settlements.csv') && 'EBUSY';
    expect(await problemsOf(storeRun(out, date, filesOf('b')))).toEqual([
      expect.stringMatching(/^settlements.csv: another program has it open, so latest/),
    ]);
    expect((await latestRun(out, date)).name).toBe('run-001');
  });

  it('a file that is held for a moment is waited for', async () => {
    const out = scratch();
    await storeRun(out, date, filesOf('a'));
    let renames = 0;
    disk.before = (call) => call === 'rename' && renames++ % 2 === 0 && 'EPERM';
    expect([(await storeRun(out, date, filesOf('b'))).name, shown(out)]).toEqual(['run-002', 'bbb']);
  });
});

describe('a store restored from a backup', () => {
  const restored = (...folders) =>
    folderWith(
      Object.fromEntries(
        folders.flatMap((folder) => [...filesOf('a')].map(([name, text]) => [`${date}/${folder}/${name}`, text])),
      ),
    );

  it('goes on with latest as a real folder', async () => {
    const out = restored('run-001', 'latest');
    expect([(await storeRun(out, date, filesOf('b'))).name, shown(out)]).toEqual(['run-002', 'bbb']);
  });

  it.each([undefined, withoutLinks])('goes on with latest as a small file, %#', async (before) => {
    const out = restored('run-001');
    writeFileSync(latest(out), 'run-001');
    disk.before = before;
    await storeRun(out, date, filesOf('b'));
    expect(shown(out)).toBe('bbb');
  });

  it('does not write over a latest that is the only copy', async () => {
    const out = restored('latest');
    expect(await problemsOf(storeRun(out, date, filesOf('b')))).toEqual([
      expect.stringMatching(/rename it to run-001/),
    ]);
    expect(shown(out)).toBe('aaa');
  });
});

it.each([undefined, withoutLinks])('mending writes only when latest is behind, %#', async (before) => {
  const out = scratch();
  disk.before = before;
  await storeRun(out, date, filesOf('a'));
  disk.before = () => 'EROFS';
  expect([await mendLatest(out, date), await mendLatest(out, '2025-05-29')]).toEqual([false, false]);
  disk.before = before;
  rmSync(latest(out), { recursive: true });
  expect([await mendLatest(out, date), statSync(latest(out)).isDirectory(), shown(out)]).toEqual([
    true,
    true,
    'aaa',
  ]);
});

it('stores only one of two runs that build on the same one', async () => {
  const out = scratch();
  const base = await storeRun(out, date, filesOf('a'));
  const runs = await Promise.all([...'bc'].map((text) => storeRunAfter(base, out, date, filesOf(text))));
  expect([runs.map((run) => run?.name).sort(), readdirSync(out)]).toEqual([['run-002', undefined], [date]]);
});
