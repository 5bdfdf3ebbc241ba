import { spawnSync } from 'node:child_process';
import { cpSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describe, expect, it } from 'vitest';
import { override, status } from '../../src/index.js';
import { cli, fileWith, lines } from '../support/harness.js';
import { snapshot } from '../support/inbox.js';
import { DAYS, smallDesk, THREE_DAYS, tradesAt } from '../support/small-desk.js';

const [FIRST, SECOND, THIRD] = DAYS;

async function statesOf(command, ...more) {
  const { exit, stdout } = await command('status', '--json', ...more);
  return [exit, ...JSON.parse(stdout).days.map(({ state }) => state)];
}

describe('status', () => {
  it('follows the days from waiting to reconciled and stale, and writes nothing', async () => {
    const { command, night, deliver, out } = smallDesk({ [`${FIRST}/trades.csv`]: tradesAt(1) });
    await night();
    expect(await statesOf(command)).toEqual([5, 'settled', 'waiting', 'waiting']);
    deliver(THREE_DAYS);
    deliver({ 'prices.csv': lines(`date,ticker,settlement | ${FIRST},DI1F28,13.62`) });
    await night();
    expect(await statesOf(command)).toEqual([0, 'reconciled', 'settled', 'settled']);
    expect((await statesOf(command, '--fail-on', 'difference'))[0]).toBe(4);

    deliver({ [`${SECOND}/trades.csv`]: tradesAt(9) });
    const before = snapshot(out);
    expect(await statesOf(command)).toEqual([5, 'reconciled', 'stale', 'settled']);
    expect((await command('status')).stdout).toContain(
      'Next: run nightly, since these have changed since its run: trades',
    );
    expect(snapshot(out)).toEqual(before);
  });

  it('stays at 3 after the night that left a maturity unpriced, until it is overridden', async () => {
    const { command, out } = smallDesk(
      { [`${FIRST}/prior.csv`]: 'ticker,settlement\nDI1F27,14\nBGIV25,330\n', ...THREE_DAYS },
      { date: FIRST },
    );
    expect([(await command('nightly')).exit, (await command('nightly')).exit]).toEqual([3, 0]);
    expect(await statesOf(command)).toEqual([3, 'unpriced']);
    await override({ out, date: FIRST, ticker: 'BGIV25', price: '331', reason: 'No market' });
    expect(await statesOf(command)).toEqual([0, 'settled']);
  });

  it('remembers a refusal that only reading the day finds', async () => {
    const { command } = smallDesk({ ...THREE_DAYS, [`${THIRD}/given.csv`]: 'ticker,settlement\nDI1F28,0.135\n' });
    await command('nightly');
    expect(await statesOf(command)).toEqual([2, 'settled', 'settled', 'refused']);
  });

  it('needs no inbox to see that the day before was rerun', async () => {
    const { night, out } = smallDesk(THREE_DAYS);
    await night();
    await override({ out, date: SECOND, ticker: 'DI1F28', price: '13.9', reason: 'Late' });
    expect((await status({ out })).days.map(({ state }) => state)).toEqual(['settled', 'settled', 'stale']);
  });
});

describe('the desk file', () => {
  it('serves every command in its folder, and from anywhere with --config, and a flag wins', async () => {
    const { root, runs } = smallDesk(THREE_DAYS);
    const config = join(root, 'b3-settle.yaml');
    writeFileSync(config, 'inbox: inbox\nparams: annexes\nonly: [DI1]\n');
    expect((await cli(['nightly', '--date', THIRD, '--config', config])).exit).toBe(0);
    expect(runs(THIRD)).toEqual(['run-001']);
    const explain = ['explain', 'DI1F27', '--date', THIRD];
    expect(
      spawnSync(process.execPath, [resolve('bin/b3-settle.js'), ...explain], { cwd: root, encoding: 'utf8' })
        .stdout,
    ).toContain('14.030');
    expect((await cli([...explain, '--config', config, '--out', join(root, 'other')])).exit).toBe(2);
  });

  it.each([
    ['inbox: inbox\naproval: required\n', /desk.yaml:2: .*did you mean approval/],
    ['approval: yes\n', /desk.yaml:1 \(approval\): write required/],
  ])('is refused for a mistake', async (text, message) => {
    const { exit, log } = await cli(['status', '--config', fileWith(text, 'desk.yaml')]);
    expect([exit, log()[0].msg]).toEqual([2, expect.stringMatching(message)]);
  });
});

it('verify --all finds a changed run that is not the latest, and a gap in the numbers', async () => {
  const { night, out } = smallDesk(THREE_DAYS);
  await night();
  const verify = () => cli(['verify', '--all', '--out', out]);
  expect(await verify()).toMatchObject({ exit: 0, stdout: expect.stringContaining('3 runs checked') });
  cpSync(join(out, FIRST, 'run-001'), join(out, FIRST, 'run-003'), { recursive: true });
  expect(await verify()).toMatchObject({ exit: 4, stdout: expect.stringContaining('run-002 is missing') });
  cpSync(join(out, FIRST, 'run-001'), join(out, FIRST, 'run-002'), { recursive: true });
  rmSync(join(out, FIRST, 'run-001/audit.jsonl'));
  expect(await verify()).toMatchObject({
    exit: 4,
    stdout: expect.stringMatching(/run-001.* fails verification\n +audit.jsonl is missing/),
  });
});
