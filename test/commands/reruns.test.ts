import { appendFileSync, cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { diff, explain, run, verify } from '../../src/index.js';
import { sha256 } from '../../src/host/hash.js';
import { cli, fileWith, folderWith, problemsOf, sampleCopy, scratch } from '../support/harness.js';

const date = '2025-05-28';
const edit = (path, from, to) => writeFileSync(path, readFileSync(path, 'utf8').replace(from, to));

describe('diff', () => {
  async function rerun(change) {
    const [folder, out] = [sampleCopy(date), scratch()];
    await run({ folder, out });
    change(folder);
    await run({ folder, out });
    const result = await diff({ date, out });
    return {
      ...result,
      out,
      causes: Object.fromEntries(result.changes.map(({ ticker, causes }) => [ticker, causes])),
    };
  }

  it('finds nothing after an identical rerun, whose prices and audit are the same bytes', async () => {
    const { changes, inputs, out } = await rerun(() => {});
    const bytes = (name) =>
      ['settlements.csv', 'audit.jsonl'].map((file) => readFileSync(join(out, date, name, file), 'utf8'));
    expect([changes, inputs]).toEqual([[], []]);
    expect(bytes('run-002')).toEqual(bytes('run-001'));
  });

  it('traces dependants back to an override', async () => {
    const { causes, out } = await rerun((folder) =>
      folderWith({ overrides: 'DOLM25,5670,late trade,desk' }, folder),
    );
    for (const ticker of ['DOLM25', 'DDIF26', 'WDOQ25', 'EURN25'])
      expect(causes[ticker]).toEqual(['override of DOLM25 by desk: late trade']);
    expect((await cli(['diff', '--date', date, '--out', out, '1', 'run-002'])).stdout).toMatch(
      /^DOLM25 +[\d.]+ +VWAP +5670.000 +OVERRIDE +override of DOLM25/m,
    );
  });

  it('names an indicator with both its values', async () => {
    const { causes, inputs } = await rerun((folder) =>
      edit(join(folder, 'indicators.csv'), '2025-05-27,PTAX,,5.6568', '2025-05-27,PTAX,,5.66'),
    );
    expect([inputs, causes.DDIF26]).toEqual([['indicators'], ['PTAX of 2025-05-27: 5.6568 → 5.66']]);
  });

  it('names the trades that made a new pivot', async () => {
    const { causes } = await rerun((folder) =>
      appendFileSync(join(folder, 'trades.csv'), 'DI1F33,16:15:00,14.5,100,1,2\n'),
    );
    expect(causes).toEqual({ DI1F33: ['trades of DI1F33'], DI1F35: ['trades of DI1F33'] });
  });

  it('names the annex key', async () => {
    const { causes } = await rerun((folder) =>
      edit(join(folder, 'annex.yaml'), 'min_quantity: 40\n', 'min_quantity: 35\n'),
    );
    expect(causes.DI1F30).toEqual(['annex DI1.groups']);
  });

  it('needs two runs', async () => {
    expect(await problemsOf(diff({ date, out: 'test/fixtures/format-1' }))).toEqual([
      expect.stringMatching(/no run/),
    ]);
  });
});

it('warns when the next stored day was built on the old prices, and only then', async () => {
  const [folder, out] = [sampleCopy(date), scratch()];
  await run({ folder: 'samples/2025-05-29', out });
  expect((await run({ folder, out })).warnings.filter(({ accepted }) => !accepted)).toEqual([]);
  folderWith({ overrides: 'DI1F35,13.6,test,desk' }, folder);
  expect((await run({ folder, out })).warnings.filter(({ accepted }) => !accepted)).toEqual([
    {
      code: 'later-day-stale',
      message: expect.stringMatching(/2025-05-29.run-001 was built on other prices of DI1F35/),
    },
  ]);
});

it("warns when a rerun drops the last run's override, and says where it is kept", async () => {
  const [folder, out] = [`samples/${date}`, scratch()];
  const first = await run({
    folder,
    out,
    inputs: { overrides: [fileWith('DOLM25,5670,late trade,desk', 'overrides')] },
  });
  const kept = join(first.folder, 'inputs/overrides.csv');
  expect((await run({ folder, out })).warnings.filter(({ accepted }) => !accepted)).toEqual([
    { code: 'override-dropped', message: expect.stringContaining(`--overrides ${kept}`) },
  ]);
  expect((await run({ folder, out, inputs: { overrides: [kept] } })).settlements).toEqual(first.settlements);
});

it.each([
  ['settlements.csv', '13.818', '13.918'],
  ['inputs/indicators.csv', '5.6568', '5.6668'],
])("refuses to build on yesterday's %s once edited", async (file, from, to) => {
  const [next, out] = [sampleCopy('2025-05-29'), scratch()];
  edit(join((await run({ folder: `samples/${date}`, out })).folder, file), from, to);
  rmSync(join(next, 'prior.csv'));
  expect(await problemsOf(run({ folder: next, out }))).toEqual([
    expect.stringMatching(/csv: it was changed after the run/),
  ]);
});

describe('verify', () => {
  it.each(['2025-05-28', '2025-05-29', '2025-05-30', '2025-06-02'])(
    'recomputes %s without the original files',
    async (day) => {
      const [folder, out] = [sampleCopy(day), scratch()];
      const { audit } = await run({ folder, out });
      rmSync(folder, { recursive: true });
      expect(await verify({ date: day, out })).toMatchObject({ recomputed: audit.length, failures: [] });
    },
  );

  it('exits 4 for a file that was changed, removed or added', async () => {
    const out = scratch();
    const { folder } = await run({ folder: `samples/${date}`, out });
    edit(join(folder, 'settlements.csv'), 'P1', 'P2');
    rmSync(join(folder, 'inputs/orders.csv'));
    writeFileSync(join(folder, 'inputs/given.csv'), '');
    const { exit, stdout } = await cli(['verify', '--date', date, '--out', out]);
    expect([exit, stdout]).toEqual([
      4,
      expect.stringMatching(/settlements.csv was changed[^]*orders.csv is missing[^]*given.csv was added/),
    ]);
  });

  it('catches a price that does not come back, even with the hashes redone', async () => {
    const out = scratch();
    const { folder } = await run({ folder: `samples/${date}`, out, only: ['DI1'] });
    const [audit, before] = [join(folder, 'audit.jsonl'), sha256(readFileSync(join(folder, 'audit.jsonl')))];
    edit(audit, /"settlement":"[\d.]+"/, '"settlement":"9.999"');
    edit(join(folder, 'manifest.json'), before, sha256(readFileSync(audit)));
    expect((await verify({ date, out })).failures).toEqual([expect.stringMatching(/^DI1M25 was stored as 9.999/)]);
  });
});

// The fixture is a synthetic run as version 0.1.0 wrote it. It must never be written again.
describe('a run stored in format 1', () => {
  const stored = '2025-05-30';
  const copy = () => {
    const out = scratch();
    cpSync('test/fixtures/format-1', out, { recursive: true });
    return out;
  };

  it('verifies and explains', async () => {
    expect(await verify({ date: stored, out: copy() })).toMatchObject({
      version: '0.1.0',
      recomputed: 23,
      failures: [],
    });
    expect((await explain({ ticker: 'DI1F29', date: stored, out: copy() })).text).toContain(
      'By sample desk: Synthetic example',
    );
  });

  it('is compared with a new run, and serves as the next prior', async () => {
    const [out, next] = [copy(), sampleCopy('2025-06-02')];
    await run({ folder: join(out, stored, 'run-001', 'inputs'), date: stored, out, only: ['DI1', 'BGI'] });
    expect((await diff({ date: stored, out })).changes).toEqual([]);
    rmSync(join(next, 'prior.csv'));
    rmSync(join(out, stored, 'run-002'), { recursive: true });
    expect(
      (await run({ folder: next, out, only: ['DI1'] })).settlements.filter(({ previous }) => previous === ''),
    ).toEqual([]);
  });

  it('is refused, not misread, if its format is newer', async () => {
    const out = copy();
    edit(join(out, stored, 'run-001', 'manifest.json'), '"format": 1', '"format": 2');
    expect(await problemsOf(verify({ date: stored, out }))).toEqual([expect.stringMatching(/upgrade b3-settle/)]);
  });
});
