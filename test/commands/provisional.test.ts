import { appendFileSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { formatTime } from '../../src/calendar/time.js';
import { run } from '../../src/index.js';
import { bytesUnder, editRows } from '../support/edited-day.js';
import { cli, dayFolder, lines, problemsOf, readCsv, sampleCopy, scratch } from '../support/harness.js';

const date = '2025-05-28';
const MINUTE = 60_000;
const msOf = (time) => Date.parse(`1970-01-01T${time}Z`);

const annex = {
  DI1: { window: { start: '16:10:00', end: '16:20:00' }, groups: [{ min_quantity: 10 }] },
  FRC: { call: { start: '16:00:00', end: '16:05:00' }, groups: [{ min_quantity: 10 }] },
  IND: { window: { start: '17:00:00', end: '17:15:00' } },
};
const prior =
  'DI1F26,14.700 | DI1F27,14.000 | FRCF26,5.50 | FRCF27,5.30 | DOLM25,5650 | WDOM25,5650 | INDM25,139000 | WINM25,139000';
const trades = `DOLM25,15:55:00,5660,10 | FRCF26,16:05:00,5.55,100 | DI1F26,16:12:00,14.750,50 | DI1F26,16:18:00,14.770,50
  DOLM25,16:40:00,5690,10 | INDM25,17:01:00,139500,5 | INDM25,17:10:00,139700,5`;
const day = (files = {}) => dayFolder(date, { annex, prior, trades, ...files });
const asOf = (time, folder = day()) => run({ folder, out: scratch(), asOf: time, dryRun: true });
const priceOf = ({ settlements }, ticker) => settlements.find((row) => row.ticker === ticker).settlement;

describe('run --as-of', () => {
  it.each([
    ['15:59', ''],
    ['16:00', 'DOLM25 WDOM25'],
    // FRCF27's call has not struck, and may have been extended.
    ['16:06', 'DOLM25 FRCF26 WDOM25'],
    ['16:15', 'DOLM25 FRCF26 FRCF27 WDOM25'],
    ['16:20', 'DI1F26 DI1F27 DOLM25 FRCF26 FRCF27 WDOM25'],
    ['17:05', 'DI1F26 DI1F27 DOLM25 FRCF26 FRCF27 WDOM25'],
    ['17:15', 'DI1F26 DI1F27 DOLM25 FRCF26 FRCF27 INDM25 WDOM25 WINM25'],
  ])('at %s these are firm: %s', async (time, firm) => {
    expect((await asOf(time)).firm.toSorted().join(' ')).toBe(firm);
  });

  it('uses only what was stamped by then, and does not warn of windows still to open', async () => {
    const result = await asOf('16:15');
    expect(['DI1F26', 'DI1F27', 'INDM25'].map((ticker) => priceOf(result, ticker))).toEqual([
      '14.750',
      '14.050',
      '',
    ]);
    expect(result.warnings.map(({ code }) => code)).not.toContain('trades-end-early');
  });

  it('does not know of a cancellation that came later', async () => {
    const folder = day({
      trades:
        'ticker,time,price,quantity,id,cancelled | DOLM25,15:55:00,5660,10,1, | DOLM25,15:56:00,5670,10,2, | DOLM25,16:45:00,5670,10,2,true',
    });
    expect([
      priceOf(await asOf('16:30', folder), 'DOLM25'),
      priceOf(await asOf('16:50', folder), 'DOLM25'),
    ]).toEqual(['5665.000', '5660.000']);
  });

  it("waits for the day's PTAX on DOL's last trading day", async () => {
    const files = { prior: 'DOLM25,5650 | WDOM25,5650', trades: 'DOLM25,15:55:00,5660,10' };
    expect((await asOf('16:30', dayFolder('2025-05-30', files))).firm).toEqual([]);
    expect(
      (await asOf('16:30', dayFolder('2025-05-30', { ...files, indicators: '2025-05-30,PTAX,5.7,' }))).firm,
    ).toEqual(['DOLM25', 'WDOM25']);
  });

  it.each(['utf8', 'utf16le'] as const)(
    'leaves out a last line cut short in %s, and holds firm only what closed before it',
    async (encoding) => {
      const folder = day();
      const text = `${lines('ticker,time,price,quantity | DOLM25,15:55:00,5660,10 | DI1F26,16:12:00,14.750,50')}DI1F26,16:18:00,14.770,5`;
      writeFileSync(join(folder, 'trades.csv'), `\ufeff${text}`, encoding);
      const result = await asOf('16:30', folder);
      expect([priceOf(result, 'DI1F26'), result.firm]).toEqual(['14.750', ['DOLM25', 'WDOM25']]);
      expect(result.warnings.map(({ code }) => code)).toContain('still-writing');
    },
  );

  it('holds nothing firm from an unfinished file that is not in order of time', async () => {
    const folder = day({ trades: 'DI1F26,16:25:00,14.750,50 | DOLM25,15:55:00,5660,10' });
    appendFileSync(join(folder, 'trades.csv'), 'DOLM25,15:5');
    expect((await asOf('16:30', folder)).firm).toEqual([]);
  });

  it('is held back by unfinished books too', async () => {
    const folder = day({ books: 'DOLM25,16:09:00,bid,5660,10' });
    appendFileSync(join(folder, 'books.csv'), 'DI1F27,16:09:30,bi');
    expect((await asOf('16:30', folder)).firm.toSorted()).toEqual(['DOLM25', 'FRCF26', 'WDOM25']);
  });

  it('is written apart, says what it is, and is neither the latest nor a prior', async () => {
    const out = scratch();
    const { exit, stdout } = await cli(['run', day(), '--as-of', '16:15', '--out', out]);
    expect([exit, stdout.split('\n')[0]]).toEqual([
      3,
      `${date}: 6 of 8 maturities priced, provisionally as of 16:15; 4 firm`,
    ]);
    expect(readdirSync(join(out, date))).toEqual(['provisional']);
    const folder = join(out, date, 'provisional');
    const rows = readCsv(folder, 'settlements.csv');
    expect([Object.keys(rows[0]).at(-1), rows[0].ticker, rows[0].firm, rows[2].firm]).toEqual([
      'firm',
      'DI1F26',
      'no',
      'yes',
    ]);
    expect(readFileSync(join(folder, 'report.html'), 'utf8')).toMatch(
      /<h1>Provisional prices of 2025-05-28, as of 16:15:00<\/h1>\s*<p class="provisional">/,
    );

    const next = dayFolder('2025-05-29', { given: 'DI1F26,14.8' });
    expect((await run({ folder: next, out })).warnings.map(({ code }) => code)).toContain('no-prior');
    expect(
      await problemsOf(run({ folder: next, out, inputs: { prior: [join(folder, 'settlements.csv')] } })),
    ).toEqual([expect.stringContaining('these are provisional prices')]);
    expect((await run({ folder: day(), out })).folder).toBe(join(out, date, 'run-001'));
  });

  it('is no way round an approval', async () => {
    const folder = day({ overrides: 'DI1F27,14.1,why,who' });
    expect((await asOf('15:00', folder)).firm).toEqual(['DI1F27']);
    expect(await problemsOf(run({ folder, out: scratch(), asOf: '15:00', approval: 'required' }))).toEqual([
      expect.stringContaining('this desk requires approval'),
    ]);
  });

  it('refuses what is no time, and a time still to come', async () => {
    expect(await problemsOf(asOf('4pm'))).toEqual([expect.stringContaining('write it as 16:30')]);
    vi.useFakeTimers({ now: new Date('2025-05-28T19:29:00Z'), toFake: ['Date'] });
    const problems = await problemsOf(asOf('16:30')).finally(() => vi.useRealTimers());
    expect(problems).toEqual([expect.stringContaining('still to come, since it is 16:29')]);
  });
});

it('run --dry-run gives the prices of a run, and stores nothing', async () => {
  const out = scratch();
  const folder = day();
  const { exit, stdout } = await cli(['run', folder, '--dry-run', '--out', join(out, 'new')]);
  expect([exit, bytesUnder(out)]).toEqual([0, []]);
  expect(stdout).toMatch(/DI1F26 +14\.760 +\+0\.060 +P1\n[^]*nothing was stored/);
  const stored = await run({ folder, out });
  const before = bytesUnder(out);
  expect(await run({ folder, out, dryRun: true })).toEqual({ ...stored, folder: undefined });
  expect(bytesUnder(out)).toEqual(before);
});

it('every firm price equals that of the real run, whatever the day, the time and what is still to come', async () => {
  const seen = { firm: 0, changed: 0 };
  const property = fc.asyncProperty(
    fc.constantFrom(...readdirSync('samples').filter((name) => /^\d/.test(name))),
    fc.integer({ min: 14 * 60, max: 17 * 60 + 30 }),
    fc.infiniteStream(fc.noBias(fc.integer({ min: 0, max: 99 }))),
    async (sample, minutes, dice) => {
      const chance = (percent) => dice.next().value < percent;
      const rolled = new Map();
      const rollOf = (key) => rolled.get(key) ?? rolled.set(key, dice.next().value).get(key);
      // Another day than the sample: some tickers never trade, and some calls and rolls come late.
      const folder = sampleCopy(sample);
      editRows(folder, 'trades.csv', (row) => {
        const roll = rollOf(row.ticker);
        if (!row.price || roll > 40) return row;
        if (roll < 20) return undefined;
        const later = formatTime(msOf(row.time) + ((roll - 20) * MINUTE) / 4);
        if (/^(FRC|IR1)/.test(row.ticker) && row.time > '16') return { ...row, time: later, phase: 'call' };
        return /^(BR1|CR1)/.test(row.ticker) ? { ...row, time: `16:${roll}:00` } : row;
      });
      const real = await run({ folder, out: scratch(), dryRun: true });

      const time = formatTime(minutes * MINUTE);
      const isKnown = (stamp) => !stamp || msOf(stamp) <= msOf(time);
      for (const name of ['trades.csv', 'books.csv']) editRows(folder, name, (row) => isKnown(row.time) && row);
      editRows(folder, 'orders.csv', (row) => isKnown(row.modified) && row);
      const isLate = (row) =>
        row.date === sample && !['CARRY', 'FOREIGN_HOLIDAY'].includes(row.name) && rollOf(row.name) < 25;
      editRows(folder, 'indicators.csv', (row) => !isLate(row) && row);
      if (chance(50) && existsSync(join(folder, 'informants.csv'))) rmSync(join(folder, 'informants.csv'));
      const early = await asOf(time, folder);

      for (const { ticker, settlement, procedure } of early.settlements) {
        const isFirm = early.firm.includes(ticker);
        if (isFirm)
          expect(`${ticker} ${settlement}`, `${sample} ${time} ${procedure}`).toBe(
            `${ticker} ${priceOf(real, ticker)}`,
          );
        seen.firm += Number(isFirm);
        seen.changed += Number(settlement !== '' && settlement !== priceOf(real, ticker));
      }
    },
  );
  await fc.assert(property, { numRuns: Number(process.env.FIRM_RUNS ?? 25), endOnFailure: true });
  // Neither "nothing is firm" nor "nothing changes" would pass.
  expect(Math.min(seen.firm, seen.changed)).toBeGreaterThan(20);
}, 300_000);
