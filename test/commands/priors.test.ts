import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { run, verify } from '../../src/index.js';
import { sha256 } from '../../src/host/hash.js';
import { cli, dayFolder, folderWith, problemsOf, scratch, settleDay } from '../support/harness.js';

const [MONDAY, TUESDAY, WEDNESDAY] = ['2025-02-03', '2025-02-04', '2025-02-05'];
const day = (date, out, files = {}) => settleDay(date, { given: 'DI1F26,14', ...files }, { out });

it('refuses a day after a missed night, naming the day to run first', async () => {
  const out = scratch();
  await day(MONDAY, out);
  expect(await problemsOf(day(WEDNESDAY, out))).toEqual([
    expect.stringMatching(/none of 2025-02-04; run the days up to 2025-02-04 first/),
  ]);
});

describe('verify', () => {
  it('notices that the prior has been replaced, but not a rerun that changed no price', async () => {
    const out = scratch();
    for (const date of [MONDAY, TUESDAY, MONDAY]) await day(date, out);
    expect((await verify({ date: TUESDAY, out })).warnings).toEqual([]);
    await day(MONDAY, out, { given: 'DI1F26,14.1' });
    const { exit, log } = await cli(['verify', '--date', TUESDAY, '--out', out]);
    expect([exit, log()[0]]).toMatchObject([
      0,
      { level: 'warn', code: 'stale-prior', msg: expect.stringMatching(/2025-02-03.run-003.*DI1F26/) },
    ]);
  });

  it('notices that a prior supplied as a file has changed', async () => {
    const [folder, out] = [dayFolder(MONDAY, { given: 'DI1F26,14', prior: 'DI1F26,14' }), scratch()];
    await run({ folder, out });
    folderWith({ prior: 'DI1F26,14.2' }, folder);
    expect((await verify({ date: MONDAY, out })).warnings).toMatchObject([{ code: 'stale-prior' }]);
  });

  it.each([
    ['0.1.0', 0, /is intact.*computes 1 price differently from version 0.1.0\n.*DI1F26 was stored as 14.500/],
    [undefined, 4, /fails verification\n.*DI1F26 was stored as 14.500/],
  ])('tells a price that version %s computed otherwise from damage', async (version, exit, says) => {
    const out = scratch();
    const { folder } = await day(MONDAY, out);
    const [audit, manifest] = [
      join(folder, 'audit.jsonl'),
      JSON.parse(readFileSync(join(folder, 'manifest.json'), 'utf8')),
    ];
    writeFileSync(audit, readFileSync(audit, 'utf8').replace('"14.000"', '"14.500"'));
    manifest.outputs['audit.jsonl'] = sha256(readFileSync(audit));
    manifest.program.version = version ?? manifest.program.version;
    writeFileSync(join(folder, 'manifest.json'), JSON.stringify(manifest));
    expect(await cli(['verify', '--date', MONDAY, '--out', out])).toMatchObject({
      exit,
      stdout: expect.stringMatching(says),
    });
    expect((await day(TUESDAY, out)).row('DI1F26').previous).toBe('14.000');
  });
});

describe('an accepted warning', () => {
  const files = { prior: 'DI1F26,12 | DOLH25,5000', given: 'DI1F26,14 | DOLH25,5800' };
  const moves = async (accepted) =>
    (await settleDay(MONDAY, { ...files, accepted })).warnings.map(
      ({ contracts, accepted: isAccepted = false }) => `${contracts} ${isAccepted}`,
    );

  it('is accepted by code and contract, and for no other', async () => {
    expect(await moves('code,contract | large-move,DOL | no-offers,DI1')).toEqual(['DI1 false', 'DOL true']);
    expect(await moves('code | large-move')).toEqual(['DI1 true', 'DOL true']);
  });

  it('passes --strict, and is logged as info', async () => {
    const { exit, log } = await cli([
      'run',
      dayFolder(MONDAY, { ...files, accepted: 'code | large-move' }),
      '--strict',
      '--out',
      scratch(),
    ]);
    expect([exit, log().map(({ level, code }) => `${level} ${code}`)]).toEqual([
      0,
      ['info large-move', 'info large-move', 'info finished'],
    ]);
  });
});
