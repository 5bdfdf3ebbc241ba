import { existsSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { explain, override, replay, run } from '../../src/index.js';
import { cli, dayFolder, fileWith, folderWith, problemsOf, scratch } from '../support/harness.js';

const date = '2025-05-28';
const window = { start: '16:10:00', end: '16:20:00' };

describe('explain --trades', () => {
  async function stored(files) {
    const out = scratch();
    const folder = dayFolder(date, files);
    await run({ folder, out });
    const ask = (ticker) => explain({ date, out, ticker, trades: true });
    const fates = async (ticker) =>
      (await ask(ticker)).trades.map(({ id, leftOut = 'counted' }) => `${id} ${leftOut}`);
    return { out, folder, ask, fates };
  }
  const dollars = {
    prior: 'DOLM25,5650 | WDOM25,5650',
    trades: `ticker,time,price,quantity,id,cancelled | DOLM25,15:30:00,5600,10,A1, | DOLM25,15:55:00,5660,10,A2,
      DOLM25,15:56:00,5000,10,A3, | DOLM25,15:57:00,5100,5,A4,true | DOLM25,15:58:00.250,5670.5,30,A5, | DOLM25,16:40:00,5000,10,A3,true`,
  };

  it('lists the trades that counted with their own ids, and the cancelled ones of the window', async () => {
    const { out, fates } = await stored(dollars);
    expect(await fates('DOLM25')).toEqual(['A2 counted', 'A3 cancelled', 'A4 cancelled', 'A5 counted']);
    const { stdout } = await cli(['explain', 'DOLM25', '--date', date, '--out', out, '--trades']);
    expect(stdout).toMatch(
      /DOLM25 +A5 +15:58:00\.250 +5670\.500 +30\n\nTrades that were left out\n.*\n +DOLM25 +A3 .* it was cancelled/,
    );
  });

  it("falls back on the run's copy, and says so", async () => {
    const { folder, ask, fates } = await stored(dollars);
    rmSync(folder, { recursive: true });
    expect(await fates('DOLM25')).toEqual(['A2 counted', 'A5 counted']);
    expect((await ask('DOLM25')).text).toContain("from the run's copy");
  });

  it('points from a derived price to what it follows', async () => {
    const { trades, text } = await (await stored(dollars)).ask('WDOM25');
    expect([trades, text]).toEqual([
      [],
      expect.stringContaining('No trade of its own is behind this price. It follows DOLM25'),
    ]);
  });

  it('shows an excluded trade with its reason', async () => {
    const { ask, fates } = await stored({
      ...dollars,
      exclusions: 'ticker,id,reason,author | DOLM25,A5,Outlier,desk',
    });
    expect(await fates('DOLM25')).toContain('A5 excluded');
    expect((await ask('DOLM25')).text).toMatch(
      /Trade A5 of DOLM25 .*was excluded by desk: Outlier[^]*A5 .* it was excluded by desk: Outlier/,
    );
  });

  it('tells direct trades, and those that are not of the call', async () => {
    const groups = [{ min_quantity: 1 }];
    const { fates } = await stored({
      annex: { CCM: { window, groups }, FRC: { call: window, groups } },
      prior: 'CCMN25,65 | FRCF27,5.3',
      trades: `ticker,time,price,quantity,direct,phase | CCMN25,16:11:00,66,5,true, | CCMN25,16:12:00,65.5,5,false,
        FRCF27,16:11:00,5.31,5,,regular | FRCF27,16:20:00,5.32,7,,call`,
    });
    expect(await fates('CCMN25')).toEqual(['line-2 direct', 'line-3 counted']);
    expect(await fates('FRCF27')).toEqual(['line-4 outside', 'line-5 counted']);
  });

  it('shows trades that were too few, the one at the end of the window, and the books that P2 sampled', async () => {
    const { ask, fates } = await stored({
      annex: { DI1: { window, min_books: 300, groups: [{ min_quantity: 40, max_spread: '10bp' }] } },
      prior: 'DI1F26,14.7',
      trades: 'DI1F26,16:12:00,14.75,35 | DI1F26,16:20:00,14.76,500 | DI1F26,16:25:00,14.76,500',
      books: 'DI1F26,16:11:30,bid,14.71,100 | DI1F26,16:11:30,ask,14.73,100',
    });
    expect(await fates('DI1F26')).toEqual(['line-2 unused', 'line-3 outside']);
    expect((await ask('DI1F26')).text).toMatch(
      /P1 gave no price: 35 contracts[^]*16:10:00–16:11:00 +0 of 60 +none +none +none\n +16:11:00–16:12:00 +30 of 60 +14\.71000 +14\.73000 +14\.72000\n/,
    );
  });

  it('keeps listing the trades of a price that was overridden', async () => {
    const { out, fates } = await stored(dollars);
    await override({ date, out, ticker: 'DOLM25', price: '5661', reason: 'A test', author: 'desk' });
    expect(await fates('DOLM25')).toContain('A2 counted');
  });
});

describe('explain --replay', () => {
  // Both pivots rise by 0.100, so P3 gives DI1N26 14.600. B3 has 14.580, which is its last ask.
  const published = [
    fileWith(`date,ticker,settlement,traded_contracts,last_ask
      2025-05-27,DI1F26,14.700,10, | 2025-05-27,DI1N26,14.500,10, | 2025-05-27,DI1F27,14.000,10,
      2025-05-28,DI1F26,14.800,10, | 2025-05-28,DI1N26,14.580,0,14.580 | 2025-05-28,DI1F27,14.100,10,`),
  ];
  const ask = (folder, more = {}) => explain({ ticker: 'DI1N26', date, replay: folder, ...more });

  it("shows the steps and pivots of a difference, beside B3's price and the evidence tried", async () => {
    const out = scratch();
    const { kept } = await replay({ published, out, audit: true });
    expect(readdirSync(join(kept, 'audit'))).toEqual(['2025-05-27.jsonl.gz', '2025-05-28.jsonl.gz']);
    const { text, comparison } = await ask(kept);
    expect(comparison).toMatchObject({ computed: '14.600', published: '14.580', causeCode: 'at-last-ask' });
    expect(text).toMatch(
      /between DI1F26 and DI1F27[^]*B3 published 14\.580, and the replay gives 14\.600\. The difference is \+0\.020\./,
    );
    expect(text).toMatch(/Evidence tried\n.* No\.\n.* No\.\n.*last ask.* Yes\./);
    expect((await cli(['explain', 'DI1N26', '--date', date, '--replay', out])).stdout).toBe(`${text}\n`);
  });

  it('refuses what the audit does not hold, naming the nearest', async () => {
    const out = scratch();
    const { kept } = await replay({ published, out, audit: true });
    const problem = async (...args: [string, object?]) => (await problemsOf(ask(...args))).join();
    expect(await problem(out, { ticker: 'DI1N62' })).toMatch(/DI1N62 is not in/);
    expect(await problem(out, { ticker: 'DI1N2' })).toMatch(/did you mean DI1N26/);
    expect(await problem(out, { date: '2025-05-30' })).toMatch(/the nearest day that was is 2025-05-28/);
    expect(await problem(out, { trades: true })).toMatch(/a replay keeps no trades/);
    writeFileSync(join(kept, 'audit', `${date}.jsonl.gz`), 'x');
    expect(await problem(out)).toMatch(/damaged/);
  });

  it('drops the audit when the same days are replayed without it', async () => {
    const out = scratch();
    await replay({ published, out, audit: true });
    const { kept } = await replay({ published, out });
    expect(existsSync(join(kept, 'audit'))).toBe(false);
    expect(await problemsOf(ask(kept))).toEqual([expect.stringContaining('run replay again with --audit')]);
  });

  it('keeps the same audit from other threads', async () => {
    const data = folderWith({});
    const [one, two] = await Promise.all(
      [1, 2].map((jobs) => replay({ published, data, jobs, out: scratch(), audit: true })),
    );
    expect((await ask(two.kept)).entry).toEqual((await ask(one.kept)).entry);
  });
});
