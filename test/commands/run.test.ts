import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, readlinkSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { check, run } from '../../src/index.js';
import { BEFORE, DAY } from '../support/examples.js';
import { cli, dayFolder, fileWith, readCsv, sampleCopy, scratch } from '../support/harness.js';

const SAMPLES = ['2025-05-28', '2025-05-29', '2025-05-30', '2025-06-02'];

describe('the sample days', () => {
  it("fire every procedure, and each one's output is the next one's prior", async () => {
    const [out, procedures] = [scratch(), new Set()];
    for (const [i, date] of SAMPLES.entries()) {
      const { settlements, folder } = await run({ folder: join('samples', date), out });
      for (const { procedure } of settlements) procedures.add(procedure);
      if (SAMPLES[i + 1])
        expect(readCsv('samples', SAMPLES[i + 1], 'prior.csv')).toEqual(readCsv(folder, 'settlements.csv'));
    }
    const manual = 'P1 P2 P2.1 P3 P3.1 P3.2 P4 P4.1 P4.2 P5 P5.E1 P5.E2 P5.E3 P5.E4 P6.1 P6.2';
    expect(procedures).toEqual(
      new Set(
        `${manual} VWAP ROLL PARITY MIRROR REFERENCE CDI FIXING EXPIRY EXTRAPOLATED GIVEN OVERRIDE`.split(' '),
      ),
    );
  });

  it("need only tonight's indicators, and no prior, once yesterday's run is stored", async () => {
    const [out, folder] = [scratch(), sampleCopy(SAMPLES[1])];
    const whole = await run({ folder, out: scratch() });
    await run({ folder: join('samples', SAMPLES[0]), out });
    rmSync(join(folder, 'prior.csv'));
    const tonight = readFileSync(join(folder, 'indicators.csv'), 'utf8')
      .split('\n')
      .filter((line) => line.startsWith('date') || line.startsWith(SAMPLES[1]));
    writeFileSync(join(folder, 'indicators.csv'), tonight.join('\n'));
    expect((await run({ folder, out })).settlements).toEqual(whole.settlements);
  });
});

describe('run', () => {
  it('prints the procedures, writes the columns that scripts rely on, and hashes every file', async () => {
    const out = scratch();
    const { exit, stdout, log } = await cli(['run', 'samples/2025-05-28', '--out', out]);
    expect(exit).toBe(0);
    expect(stdout).toMatch(/^DI1 +15 +DI1M25 +[\d.]+ +P1 10, P2 1, P3 2, P4 2$/m);
    expect(log().at(-1)).toMatchObject({ level: 'info', command: 'run', code: 'finished', exit: 0, unpriced: 0 });

    const latest = join(out, '2025-05-28', 'latest');
    expect(readlinkSync(latest)).toBe('run-001');
    expect(readFileSync(join(latest, 'settlements.csv'), 'utf8')).toMatch(
      /^date,ticker,contract,expiry,settlement,pu,previous,change,procedure,rule,bound,previous_carried,adjustment_brl,/,
    );
    const { format, inputs, outputs } = JSON.parse(readFileSync(join(latest, 'manifest.json'), 'utf8'));
    const hash = (path) => createHash('sha256').update(readFileSync(path)).digest('hex');
    expect(format).toBe(1);
    expect(inputs.map(({ file, sha256 }) => sha256 === hash(file))).toEqual(
      readdirSync('samples/2025-05-28').map(() => true),
    );
    expect(outputs['audit.jsonl']).toBe(hash(join(latest, 'audit.jsonl')));
  });

  it('exits 3 and logs what is missing, even when nothing is priced', async () => {
    const { exit, stdout, log } = await cli(['run', dayFolder(DAY, { prior: 'DOLH25,5850' }), '--out', scratch()]);
    expect([exit, log().map(({ code }) => code)]).toEqual([3, ['unpriced', 'finished']]);
    expect(stdout).toContain('DOLH25: needs the trades of DOLH25');
  });

  it('exits 2 and writes nothing for bad input', async () => {
    const out = join(scratch(), 'out');
    const { exit, stdout, log } = await cli(['run', dayFolder(DAY, { given: 'DI1F26,x' }), '--out', out]);
    expect([exit, stdout, existsSync(out)]).toEqual([2, '', false]);
    expect(log()[0]).toMatchObject({
      level: 'error',
      file: expect.stringContaining('given.csv'),
      line: 2,
      column: 'settlement',
    });
  });

  it('exits 0 and writes nothing on a day without a session', async () => {
    const out = join(scratch(), 'out');
    const { exit, stdout } = await cli(['run', dayFolder('2025-12-24', {}), '--out', out]);
    expect([exit, stdout, existsSync(out)]).toEqual([
      0,
      '2025-12-24 is not a trading day; nothing to do.\n',
      false,
    ]);
  });

  it("lets an input's flag win over the folder", async () => {
    const out = scratch();
    await cli([
      'run',
      dayFolder(DAY, { given: 'DOLH25,oops' }),
      '--given',
      fileWith('ticker,settlement | DOLH25,5851'),
      '--out',
      out,
    ]);
    expect(readCsv(out, DAY, 'latest', 'settlements.csv')[0].settlement).toBe('5851.000');
  });

  it.each([
    [['run']],
    [['run', 'nowhere']],
    [['run', 'samples']],
    [['rnu']],
    [['run', 'samples/2025-05-28', '--only', 'XYZ']],
    [['explain', 'DI1F30', '--date', '2025-13-01']],
    [[]],
  ])('exits 2 for %j', async (args) => {
    expect((await cli(args)).exit).toBe(2);
  });

  it('logs plain lines on a terminal', async () => {
    expect((await cli(['run', 'nowhere'], { isTTY: true })).stderr).toBe(
      "error: nowhere: it is not a folder; name the folder that holds the day's files\n",
    );
  });
});

it.each([
  '',
  'run',
  'explain',
  'check',
  'reconcile',
  'replay',
  'diff',
  'verify',
  'options',
  'tunnels',
  'tunnels futures',
  'tunnels options',
  'tunnels forward',
])('%s --help has an example', async (command) => {
  const { exit, stdout } = await cli([...command.split(' ').filter(Boolean), '--help']);
  expect([exit, stdout]).toEqual([0, expect.stringContaining(`Examples:\n  b3-settle ${command}`)]);
});

it('explain tells each step tried, the formula, the bound and what the price depended on', async () => {
  const out = scratch();
  await run({ folder: 'samples/2025-05-28', out });
  const { stdout } = await cli(['explain', 'di1f30', '--date', '28/05/2025', '--out', out]);
  expect(stdout).toMatch(
    /P1: 35 contracts in the window .*, 40 needed\n {2}P2: .*\n {2}P3 \(§1.1 eq. 1.0\) prices it: .* × \(1680 − 1315\) \/ \(2045 − 1315\)\n {2}Bound: /,
  );
  expect(stdout).toMatch(/depends on\n {2}DI1F29 = [\d.]+\n {2}DI1F31 = /);
  expect((await cli(['explain', 'DI1F03', '--date', '2025-05-28', '--out', out])).stderr).toContain(
    'DI1F03 is not in',
  );
});

describe('check', () => {
  it('lists every indicator that is needed before any market data has come, and writes nothing', async () => {
    const out = join(scratch(), 'out');
    const folder = dayFolder(DAY, {
      prior: 'DI1H25,13 | DDIH25,8 | DOLH25,5850 | ICFH25,450 | PETRPH25,38',
      indicators: `${DAY},CLOSE,37,PETR4`,
    });
    const { indicators } = await check({ folder, out });
    const needed = (why) =>
      indicators
        .filter(({ neededFor }) => neededFor === why)
        .map(({ name, key, date, isSupplied }) => `${name} ${key} ${date} ${isSupplied}`);
    expect(needed('price')).toEqual([
      `CDI  ${DAY} false`,
      `CLOSE PETR4 ${DAY} true`,
      `FOREIGN_SETTLEMENT ICFH25 ${BEFORE} false`,
      `FOREIGN_SETTLEMENT ICFH25 ${DAY} false`,
      `LENDING_RATE PETR4 ${DAY} false`,
      `PTAX  ${BEFORE} false`,
    ]);
    expect(needed('adjustment')).toEqual([
      `CDI  ${BEFORE} false`,
      'PTAX  2025-01-30 false',
      `USD_B3  ${DAY} false`,
    ]);
    expect([(await cli(['check', folder, '--out', out])).exit, existsSync(out)]).toEqual([3, false]);
  });

  it.each(SAMPLES)('finds nothing missing on %s', async (date) => {
    const { unpriced, indicators } = await check({ folder: join('samples', date), out: scratch() });
    expect([
      unpriced,
      indicators.filter(({ isSupplied, neededFor }) => !isSupplied && neededFor === 'price'),
    ]).toEqual([0, []]);
  });
});
