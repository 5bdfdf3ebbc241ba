import { appendFileSync, cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { run, verify } from '../../src/index.js';
import { sha256 } from '../../src/host/hash.js';
import { override } from '../../src/commands/override.js';
import { cli, dayFolder, fileWith, problemsOf, readCsv, scratch } from '../support/harness.js';

const date = '2025-05-28';
const DOLLARS = { prior: 'DOLM25,5650 | WDOM25,5650 | INDM25,138000', given: 'DOLM25,5660 | INDM25,138100' };

async function stored(files = DOLLARS, options = {}) {
  const [folder, out] = [dayFolder(date, files), scratch()];
  await run({ folder, out, ...options });
  const set = (ticker, price, more = {}) =>
    override({ ticker, price, date, out, reason: 'why', author: 'desk', ...more });
  const withdraw = (ticker, more = {}) => override({ ticker, withdraw: true, date, out, author: 'head', ...more });
  const runs = () => readdirSync(join(out, date)).filter((name) => name.startsWith('run-'));
  return { folder, out, set, withdraw, runs };
}
const pricesOf = ({ settlements }) => settlements.map((row) => `${row.ticker} ${row.settlement} ${row.procedure}`);
const manifestOf = (folder) => JSON.parse(readFileSync(join(folder, 'manifest.json'), 'utf8'));

it('tells what moved in reais: R$ 50 a point of DOL, R$ 10 of WDO', async () => {
  const { set, folder, out } = await stored();
  rmSync(folder, { recursive: true });
  const { moves, before } = await set('dolm25', '5661,5');
  expect([before, moves.map(({ ticker, change, reais }) => [ticker, change, reais])]).toEqual([
    'run-001',
    [
      ['DOLM25', '1.500', '75.00'],
      ['WDOM25', '1.500', '15.00'],
    ],
  ]);
  expect((await verify({ date, out })).failures).toEqual([]);
});

it("values a rate's move by its PU, even with no CDI to adjust it", async () => {
  // 252 business days to 2026-06-01, so the PUs are 100000/1.14 = 87719.30 and 100000/1.25 = 80000.00.
  const { set, out } = await stored();
  await run({ folder: dayFolder('2025-05-30', { prior: 'DI1M26,14', given: 'DI1M26,14' }), out });
  const { moves, audit } = await set('DI1M26', '25', { date: '2025-05-30' });
  expect([audit[0].business_days, moves[0].reais]).toEqual([252, '-7719.30']);
});

it('keeps earlier overrides, replaces one of the same maturity, and withdraws one on record', async () => {
  const { set, withdraw } = await stored({ ...DOLLARS, overrides: 'INDM25,138200,from the file,desk' });
  await set('DOLM25', '5670');
  expect(pricesOf(await set('DOLM25', '5.671,000'))).toEqual([
    'DOLM25 5671.000 OVERRIDE',
    'WDOM25 5671.000 MIRROR',
    'INDM25 138200 OVERRIDE',
  ]);
  const result = await withdraw('DOLM25', { reason: 'the trade stands' });
  expect(pricesOf(result)).toEqual(['DOLM25 5660.000 GIVEN', 'WDOM25 5660.000 MIRROR', 'INDM25 138200 OVERRIDE']);
  expect(manifestOf(result.folder).warnings).toContainEqual({
    code: 'override-withdrawn',
    message: "DOLM25: desk's override at 5671 was withdrawn by head: the trade stands",
  });
  expect(readdirSync(join((await withdraw('INDM25')).folder, 'inputs'))).not.toContain('overrides.csv');
});

it('stores nothing on a dry run, and tells the same', async () => {
  const { set, runs } = await stored();
  const dry = await set('DOLM25', '5670', { dryRun: true });
  expect([dry.folder, runs()]).toEqual([undefined, ['run-001']]);
  expect(dry.moves).toEqual((await set('DOLM25', '5670')).moves);
});

it('loses neither of two overrides made at once', async () => {
  const { set, out } = await stored();
  await Promise.all([set('DOLM25', '5670'), set('INDM25', '138300')]);
  expect(readCsv(out, date, 'latest', 'settlements.csv').map((row) => row.settlement)).toEqual([
    '5670.000',
    '5670.000',
    '138300',
  ]);
});

it.each(['=1+1', '-3 contracts; "late", said\nthe broker', 'leilão #2'])(
  'keeps the reason %j through later reruns',
  async (reason) => {
    const { set } = await stored(DOLLARS, { csvStyle: 'br' });
    await set('DOLM25', '5670', { reason, author: undefined });
    const { audit, moves } = await set('INDM25', '138300');
    expect(audit[0].override).toMatchObject({ reason, author: userInfo().username });
    expect(moves).toMatchObject([{ ticker: 'INDM25', reais: '200.00' }]);
  },
);

it.each([
  ['DOLM25', '5.670', {}, /^5.67 looks like reais per dollar/],
  ['DOLM25', '5670.0001', {}, /^5670.0001 has more decimals/],
  ['INDM25', '138.123', {}, /^138.123 is out of scale/],
  ['DOLM25', 'high', {}, /^"high" is not a price/],
  ['DOLM52', '5670', {}, /^DOLM52 is not among the maturities settled on 2025-05-28 \(did you mean DOLM25/],
  ['DOLM25', '5670', { reason: ' ' }, /needs a reason/],
  ['DOLM25', undefined, {}, /needs a price/],
  ['DOLM25', '5670', { withdraw: true }, /takes no price/],
  ['DOLM25', undefined, { withdraw: true }, /has no override on 2025-05-28; the day has none/],
  ['DOLM25', '5670', { date: '2025-05-27' }, /no run of 2025-05-27/],
])('refuses %s at %s with %j', async (ticker, price, more, message) => {
  const { set, runs } = await stored();
  expect([await problemsOf(set(ticker, price, more)), runs()]).toEqual([
    [expect.stringMatching(message)],
    ['run-001'],
  ]);
});

it('refuses to build on a run that was edited', async () => {
  const { set, out } = await stored();
  appendFileSync(join(out, date, 'run-001/inputs/given.csv'), 'WDOM25,5600\n');
  expect(await problemsOf(set('DOLM25', '5670'))).toEqual([expect.stringMatching(/^given.csv: it was changed/)]);
});

it("carries over --only, the prior's name and what nightly noted", async () => {
  const { out } = await stored();
  const next = await run({ folder: dayFolder('2025-05-29', { given: 'INDM25,138500' }), out, only: ['IND'] });
  const nightly = { overrides: { INDQ25: '1' } };
  writeFileSync(join(next.folder, 'manifest.json'), JSON.stringify({ ...manifestOf(next.folder), nightly }));
  const { folder, audit } = await override({
    ticker: 'INDM25',
    price: '138600',
    reason: 'why',
    date: '2025-05-29',
    out,
  });
  expect(manifestOf(folder)).toMatchObject({ nightly, only: ['IND'], prior_run: '2025-05-28/run-001' });
  expect(audit.map(({ prior }) => prior)).toEqual(['our run 2025-05-28/run-001']);
});

it('names every later day that rests on the old price, and none once it is back', async () => {
  const { set, withdraw, out } = await stored();
  for (const day of ['2025-05-29', '2025-05-30'])
    await run({ folder: dayFolder(day, { given: DOLLARS.given }), out });
  expect((await set('INDM25', '138300')).staleDays).toEqual(['2025-05-29', '2025-05-30']);
  expect((await withdraw('INDM25')).staleDays).toEqual([]);
});

it('reruns a day stored by the first release, and tells a price that this version computes otherwise', async () => {
  const out = scratch();
  cpSync('test/fixtures/format-1', out, { recursive: true });
  const folder = join(out, '2025-05-30/run-001');
  const csv = readFileSync(join(folder, 'settlements.csv'), 'utf8').replace('14.686', '14.600');
  const manifest = manifestOf(folder);
  manifest.outputs['settlements.csv'] = sha256(csv);
  manifest.warnings.push({ code: 'utc-times', message: 'the times look like UTC' });
  writeFileSync(join(folder, 'settlements.csv'), csv);
  writeFileSync(join(folder, 'manifest.json'), JSON.stringify(manifest));
  const { warnings, audit } = await override({
    ticker: 'DI1F30',
    price: '14.3',
    reason: 'why',
    date: '2025-05-30',
    out,
  });
  expect(audit.filter((entry) => entry.override).map(({ ticker }) => ticker)).toEqual(['DI1F29', 'DI1F30']);
  expect(warnings.map(({ code, message }) => `${code} ${message}`)).toEqual(
    expect.arrayContaining([
      expect.stringMatching(/^computed-differently DI1N25/),
      'utc-times the times look like UTC',
    ]),
  );
});

describe('an override that sends a maturity on to trades that the run did not keep', () => {
  const annex = {
    DI1: {
      window: { start: '16:10:00', end: '16:20:00' },
      min_books: 1,
      groups: [{ min_quantity: 10, max_spread: 0.1 }],
    },
  };
  // DI1F27 lies between two pivots until the shorter is arbitrated. Then P5 averages its morning: 14.300.
  const files = {
    annex,
    prior: 'DI1F26,14 | DI1F27,14 | DI1F28,14',
    trades: 'DI1F26,16:15:00,14.1,10 | DI1F28,16:15:00,14.1,10 | DI1F27,10:00:00,14.2,5 | DI1F27,11:00:00,14.4,5',
  };

  it('reads the original file again', async () => {
    const { set } = await stored(files);
    expect(pricesOf(await set('DI1F26', '14.15'))).toContain('DI1F27 14.300 P5.E2');
  });

  it.each([
    ['gone', (file) => rmSync(file)],
    ['changed', (file) => appendFileSync(file, 'DI1F27,12:00:00,14.4,5\n')],
  ])('is refused if that file has %s', async (word, spoil) => {
    const { set, folder } = await stored(files);
    spoil(join(folder, 'trades.csv'));
    expect(await problemsOf(set('DI1F26', '14.15'))).toEqual([
      expect.stringMatching('^this needs trades of DI1F27'),
      expect.stringMatching(`^trades.csv: it has ${word}`),
    ]);
  });
});

it.each(['DI1N25', 'DI1F27', 'DOLM25', 'INDM25', 'BGIK25'])(
  'of %s in the sample gives what a full run with it gives',
  async (ticker) => {
    const [folder, out] = [`samples/${date}`, scratch()];
    const { settlements } = await run({ folder, out });
    const price = `${Math.round(Number(settlements.find((row) => row.ticker === ticker).settlement))}`;
    const overrides = [fileWith(`${ticker},${price},why,desk`, 'overrides')];
    const whole = await run({ folder, out: scratch(), inputs: { overrides } });
    expect((await override({ ticker, price, reason: 'why', date, out })).settlements).toEqual(whole.settlements);
  },
);

it('prints the moves and the stale days, and logs the new run', async () => {
  const { out } = await stored();
  await run({ folder: dayFolder('2025-05-29', { given: DOLLARS.given }), out });
  const { exit, stdout, log } = await cli([
    'override',
    'DOLM25',
    '5659',
    '--date',
    date,
    '--reason',
    'why',
    '--out',
    out,
  ]);
  expect(stdout).toMatch(
    /^2025-05-28: 2 prices moved from run-001\n[^]*^WDOM25 +5660.000 +MIRROR +5659.000 +MIRROR +-1.000 +-10.00$[^]*now stale.*\n +2025-05-29$/m,
  );
  expect([exit, log().at(-1).run]).toEqual([0, join(out, date, 'run-002')]);
});
