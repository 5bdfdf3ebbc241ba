import { appendFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { parse, stringify } from 'yaml';
import { Decimal } from '../../src/base/decimal.js';

import { sha256 } from '../../src/host/hash.js';
import { run, whatif } from '../../src/index.js';
import { bytesUnder, editRows } from '../support/edited-day.js';
import { cli, dayFolder, folderWith, problemsOf, sampleCopy, scratch } from '../support/harness.js';

const date = '2025-05-28';

describe('on the sample day, it equals a real run on changed inputs, and leaves the store alone', () => {
  function numberedSample() {
    const folder = sampleCopy(date);
    const seen = {};
    editRows(folder, 'trades.csv', (row) => ({
      ...row,
      id: `${row.ticker}-${(seen[row.ticker] = (seen[row.ticker] ?? 0) + 1)}`,
    }));
    return folder;
  }
  const shifted = (pattern, move) => (folder) => {
    for (const name of ['trades.csv', 'books.csv', 'orders.csv'])
      editRows(folder, name, (row) =>
        pattern.test(row.ticker) && row.price ? { ...row, price: move(new Decimal(row.price)).toFixed() } : row,
      );
  };
  const annexWith = (edit) => (folder) => {
    const annex = parse(readFileSync(join(folder, 'annex.yaml'), 'utf8'), { schema: 'failsafe' });
    edit(annex.contracts);
    writeFileSync(join(folder, 'annex.yaml'), stringify(annex));
  };
  const indicatorAt = (name, day, value) => (folder) =>
    editRows(folder, 'indicators.csv', (row) => (row.name === name && row.date === day ? { ...row, value } : row));
  const without = (id) => (folder) => editRows(folder, 'trades.csv', (row) => row.id !== id && row);
  const withFiles = (files) => (folder) => folderWith(files, folder);

  const out = scratch();
  beforeAll(() => run({ folder: numberedSample(), out }));

  it.each([
    [{ shift: ['DI1=+10bp'] }, [shifted(/^DI1/, (price) => price.plus('0.1'))]],
    [{ shift: ['di1f27=-2,5 bp'] }, [shifted(/^DI1F27/, (price) => price.minus('0.025'))]],
    [{ shift: ['DOL=-25'] }, [shifted(/^DOL/, (price) => price.minus(25))]],
    [{ shift: ['IND=+1.5%'] }, [shifted(/^(IND|IR1)/, (price) => price.times('1.015'))]],
    [{ price: ['DI1F27=14.2'] }, [withFiles({ given: 'DI1F27,14.2' })]],
    [{ price: ['DOLN25=5750'] }, [withFiles({ overrides: 'DOLN25,5750,why,who' })]],
    [{ indicator: ['PTAX@2025-05-27=5,7'] }, [indicatorAt('PTAX', '2025-05-27', '5.7')]],
    [{ set: ['DI1.window.start=16:14:00'] }, [annexWith(({ DI1 }) => (DI1.window.start = '16:14:00'))]],
    [{ set: ['DOL.window.start=13:00:00'] }, [annexWith(({ DOL }) => (DOL.window.start = '13:00:00'))]],
    [{ set: ['DI1.groups.1.min_quantity=900'] }, [annexWith(({ DI1 }) => (DI1.groups[1].min_quantity = '900'))]],
    [{ excludeTrade: ['DOLM25:DOLM25-3'] }, [without('DOLM25-3')]],
    [
      { set: ['DOL.window.start=13:00'], excludeTrade: ['DOLM25:DOLM25-1'], shift: ['DOL=+10', 'FRC=+5bp'] },
      [
        annexWith(({ DOL }) => (DOL.window.start = '13:00:00')),
        without('DOLM25-1'),
        shifted(/^DOL/, (price) => price.plus(10)),
        shifted(/^FRC/, (price) => price.plus('0.05')),
      ],
    ],
  ])('%j', async (changes, edits) => {
    const before = bytesUnder(out);
    const asked = await whatif({ date, out, ...changes });
    const folder = numberedSample();
    for (const edit of edits) edit(folder);
    expect(asked.settlements).toEqual((await run({ folder, out: scratch() })).settlements);
    expect(asked.moves.length).toBeGreaterThan(0);
    expect(bytesUnder(out)).toEqual(before);
  });

  it.each([
    [{ shift: ['DI=+10bp'] }, /no contract or maturity DI \(did you mean D/],
    [{ shift: ['DI1=10'] }, /for basis points write 10bp/],
    [{ shift: ['DI1=+0.1%'] }, /write 10bp/],
    [{ shift: ['DOL=+10bp'] }, /write 0\.1%/],
    [{ shift: ['DI1=ten'] }, /"ten" is not an amount; write it as \+10bp/],
    [{ shift: ['DOL=-100%'] }, /too large/],
    [{ shift: ['WDO=+10'] }, /nothing would move; shift what it follows \(DOLM25/],
    [{ shift: ['DI1'] }, /needs a name and a value/],
    [{ price: ['DI1F27=14', 'di1f27=15'] }, /twice/],
    [{ price: ['DI1F277=14'] }, /did you mean DI1F27/],
    [{ price: ['DOLM25=5.67'] }, /reais per dollar/],
    [{ indicator: ['PTX=5.7'] }, /did you mean PTAX/],
    [{ indicator: ['PTAX=5700'] }, /^--indicator PTAX=5700: .*per thousand/],
    [{ indicator: ['CLOSE=30'] }, /needs a key; write it as CLOSE:NAME=30/],
    [{ indicator: ['CLOSE:PETR5=30'] }, /did you mean PETR4/],
    [{ set: ['DI1.windw.start=16:00:00'] }, /^--set DI1.windw: .*did you mean window/],
    [{ set: ['DI2.min_books=3'] }, /did you mean DI1/],
    [{ set: ['DI1.window.start=17:00'] }, /ends before it starts/],
    [{ set: ['DI1.groups.2.min_quantity=5'] }, /write 0, 1 or \* for all/],
    [{ excludeTrade: ['DOLM25:DOLM25_3'] }, /did you mean DOLM25-3/],
    [{ excludeTrade: ['DOLM25'] }, /needs a ticker and an id/],
    [{ to: join(out, date, 'run-001', 'settlements.csv') }, /never changed/],
  ])('refuses %j', async (changes, message) => {
    expect((await problemsOf(whatif({ date, out, ...changes }))).join('\n')).toMatch(message);
  });
});

describe('on a small day', () => {
  async function stored(files = {}, options = {}) {
    const out = scratch();
    const folder = dayFolder(date, {
      annex: { DI1: { window: { start: '16:10:00', end: '16:20:00' }, groups: [{ min_quantity: 10 }] } },
      prior: 'DI1F26,14.700 | DI1F27,14.000 | DOLM25,5650 | WDOM25,5650',
      trades:
        'DOLM25,15:30:00,5600,10 | DOLM25,15:55:00,5660,10 | DOLM25,15:56:00,5670,10 | DI1F26,16:12:00,14.750,50',
      ...files,
    });
    await run({ folder, out, ...options });
    return { out, folder };
  }

  it('writes every maturity, with the difference in the quote and in reais', async () => {
    const { out } = await stored();
    const to = join(scratch(), 'answer.csv');
    await whatif({ date, out, to, shift: ['DOL=+2'] });
    // A point of DOL is R$50, and one of WDO is R$10.
    expect(readFileSync(to, 'utf8').split('\n')).toEqual([
      'ticker,settlement,stored,difference,difference_brl,procedure,stored_procedure',
      'DI1F26,14.750,14.750,0.000,0.00,P1,P1',
      'DI1F27,14.050,14.050,0.000,0.00,P4,P4',
      'DOLM25,5667.000,5665.000,2.000,100.00,VWAP,VWAP',
      expect.stringMatching(/^WDOM25,5667.000,5665.000,2.000,20.00,/),
      '',
    ]);
  });

  it('keeps an excluded trade out under a shift, though it has only its line for an id', async () => {
    const { out } = await stored();
    const { rows } = await whatif({ date, out, excludeTrade: ['DOLM25:line-4'], shift: ['DOL=+1%'] });
    expect(rows[2].settlement).toBe('5716.600');
  });

  it('takes an indicator without a date for the one that the prices read', async () => {
    const { out } = await stored({
      instruments: 'DI1M25 | DOLM25 | DDIM25',
      given: 'DI1M25,14.65',
      indicators: '2025-05-27,PTAX,5.65, | 2025-05-28,PTAX,5.68,',
    });
    const { indicators, moves } = await whatif({ date, out, indicator: ['ptax=5.66'] });
    expect(indicators).toEqual([{ label: 'PTAX of 2025-05-27', value: '5.66', stored: '5.65' }]);
    expect(moves.map(({ ticker }) => ticker)).toEqual(['DDIM25']);
  });

  it('reads the original trades for a wider window, and refuses once they have changed or gone', async () => {
    const { out, folder } = await stored();
    const wider = { date, out, set: ['DOL.window={ start: 15:00:00, end: 16:00:00 }'] };
    expect((await whatif(wider)).rows[2].settlement).toBe('5643.333');
    appendFileSync(join(folder, 'trades.csv'), 'DOLM25,15:31:00,5000,10\n');
    expect((await problemsOf(whatif(wider))).join()).toMatch(/trades\.csv: it has changed since the run/);
    rmSync(folder, { recursive: true });
    expect((await problemsOf(whatif(wider))).join()).toMatch(/trades\.csv: it has gone/);
    expect(
      (await whatif({ date, out, set: ['DOL.window={ start: 15:55:30, end: 16:00:00 }'] })).rows[2].settlement,
    ).toBe('5670.000');
  });

  it("says where this version prices an older run otherwise, so that it does not pass for the change's doing", async () => {
    const { out } = await stored();
    const folder = join(out, date, 'run-001');
    const settlements = readFileSync(join(folder, 'settlements.csv'), 'utf8').replace('14.050', '14.051');
    const manifest = JSON.parse(readFileSync(join(folder, 'manifest.json'), 'utf8'));
    manifest.program.version = '0.2.0';
    manifest.outputs['settlements.csv'] = sha256(settlements);
    folderWith({ 'settlements.csv': settlements, 'manifest.json': JSON.stringify(manifest) }, folder);
    expect((await whatif({ date, out, shift: ['DOL=+1'] })).warnings).toEqual([
      { code: 'computed-differently', message: expect.stringMatching(/^DI1F27: /) },
    ]);
  });

  it('prints what moved, with the procedure before and after and the reais a contract', async () => {
    const { out } = await stored();
    const { exit, stdout } = await cli([
      'whatif',
      '--date',
      date,
      '--out',
      out,
      '--price',
      'DOLM25=5660',
      '--shift',
      'DI1=-1bp',
    ]);
    expect([exit, stdout.split('\n')[0]]).toEqual([0, `${date}: 4 prices would move from run-001`]);
    expect(stdout).toMatch(/DOLM25 +5665\.000 +VWAP +5660\.000 +GIVEN +-5\.000 +-250\.00\n/);
  });

  it('refuses to set times that the season puts out of force', async () => {
    const out = scratch();
    const window = { start: '17:00:00', end: '17:15:00' };
    await run({
      folder: dayFolder('2025-02-12', {
        annex: { IND: { window, us_winter: { window } } },
        given: 'INDJ25,127000',
      }),
      out,
    });
    expect(await problemsOf(whatif({ date: '2025-02-12', out, set: ['IND.window.start=17:05'] }))).toEqual([
      expect.stringContaining('write IND.us_winter.window.start=17:05'),
    ]);
  });
});
