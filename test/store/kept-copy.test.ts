import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { check, diff, explain, exportRun, override, reconcile, run } from '../../src/index.js';
import { cli, dayFolder, fileWith, problemsOf, readCsv, scratch } from '../support/harness.js';

const date = '2025-02-04';
const entry = (start, end = '16:20:00') => ({
  window: { start, end },
  min_books: 1,
  groups: [{ min_quantity: 5, max_spread: '10bp' }],
});
const annexFrom = (...times) =>
  fileWith(JSON.stringify({ month: '2025-02', contracts: { DI1: entry(...times) } }), 'other.yaml');
const FILES = {
  annex: { DI1: entry('16:14:00') },
  prior: 'DI1F27,14.9 | DOLH25,5800',
  trades: `ticker,time,price,quantity,id
    DI1F27,16:11:00,14.9,10,7001 | DI1F27,16:15:00,15,10,"=A,1" | DI1F27,16:17:00,15.1,10,7020 | DOLH25,15:55:00,5810,10,`,
};

async function stored(files = FILES) {
  const out = scratch();
  const folder = dayFolder(date, files);
  const { folder: own } = await run({ folder, out });
  return {
    out,
    folder,
    own,
    again: (options) => run({ folder: join(own, 'inputs'), date, out: scratch(), ...options }),
  };
}

describe("a run's kept market data", () => {
  it("has each trade's own id, or else its line", async () => {
    const { own } = await stored();
    expect(
      readCsv(own, 'inputs/trades.csv')
        .filter(({ price }) => price)
        .map(({ id }) => id),
    ).toEqual(["'=A,1", '7020', 'line-5']);
  });

  it('serves a narrower window, and names the original file for a wider one', async () => {
    const { again } = await stored();
    expect((await again({ params: annexFrom('16:16:00') })).settlements[0].settlement).toBe('15.100');
    expect(await problemsOf(again({ params: annexFrom('16:10:00') }))).toEqual([
      expect.stringMatching(/needs trades of DI1F27 .* the original trades.csv$/),
    ]);
  });

  it('does so when it is named by a flag, and when an older version stored it', async () => {
    const { own, folder, again } = await stored();
    const params = annexFrom('16:10:00');
    const inputs = { trades: [join(own, 'inputs/trades.csv')] };
    expect(await problemsOf(run({ folder, out: scratch(), params, inputs }))).toHaveLength(1);

    const manifest = JSON.parse(readFileSync(join(own, 'manifest.json'), 'utf8'));
    delete manifest.outputs['inputs/coverage.trades.json'];
    rmSync(join(own, 'inputs/coverage.trades.json'));
    writeFileSync(join(own, 'manifest.json'), JSON.stringify(manifest));
    expect(await problemsOf(again({ params }))).toEqual([expect.stringContaining('needs trades of DI1F27')]);
    expect(
      (await again({ params, inputs: { trades: [join(folder, 'trades.csv')] } })).settlements[0].settlement,
    ).toBe('15.000');
  });

  it('holds for books too', async () => {
    const books = 'DI1F27,16:00:00,bid,14.95,10 | DI1F27,16:00:00,ask,14.97,10';
    const { again } = await stored({ annex: FILES.annex, prior: 'DI1F27,14.9', books });
    expect((await again()).settlements[0].settlement).toBe('14.960');
    expect(await problemsOf(again({ params: annexFrom('16:14:00', '16:30:00') }))).toEqual([
      expect.stringContaining('needs books of DI1F27'),
    ]);
  });
});

it('says that a rerun loses a contract, in check as in run', async () => {
  const { out, folder } = await stored();
  for (const command of [check, run])
    expect((await command({ folder, out, only: ['DI1'] })).warnings).toContainEqual(
      expect.objectContaining({ code: 'contract-dropped', contracts: ['DOL'] }),
    );
});

it.each(['audit.jsonl', 'settlements.csv', 'inputs/trades.csv'])(
  'refuses a run whose %s was edited, in every command',
  async (name) => {
    const { out, own } = await stored();
    cpSync(own, join(own, '../run-002'), { recursive: true });
    const file = join(own, '../run-002', name);
    writeFileSync(file, readFileSync(file, 'utf8').replace('15.', '16.'));
    const published = [fileWith('ticker,settlement | DI1F27,15.05')];
    for (const command of [
      () => explain({ date, out, ticker: 'DI1F27' }),
      () => reconcile({ date, out, published }),
      () => diff({ date, out }),
      () => exportRun({ date, out, to: join(scratch(), 'a.xlsx') }),
      () => override({ date, out, ticker: 'DI1F27', price: '15', reason: 'r' }),
    ])
      expect(await problemsOf(command())).toEqual([
        expect.stringContaining(`${name.split('/').at(-1)}: it was changed`),
      ]);
  },
);

it('never takes a flag for the value of another, and takes a negative price with a comma', async () => {
  const { out } = await stored({ prior: 'FRCF28,1', given: 'FRCF28,1' });
  const args = ['override', 'FRCF28', '-1,5', '--date', date, '--out', out, '--reason'];
  expect(await cli([...args, '--dry-run'])).toMatchObject({
    exit: 2,
    stderr: expect.stringContaining('--reason has no value'),
  });
  expect(readdirSync(join(out, date))).not.toContain('run-002');
  await cli([...args, 'Outlier']);
  expect(readCsv(out, date, 'latest/settlements.csv')[0].settlement).toBe('-1.50');
});
