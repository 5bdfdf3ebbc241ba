import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { reconcile, replay } from '../../src/index.js';
import { BEFORE, DAY, DI1 } from '../support/examples.js';
import {
  cli,
  dayFolder,
  fileWith,
  folderWith,
  lines,
  problemsOf,
  readCsv,
  scratch,
  settleDay,
} from '../support/harness.js';
import { HEADERS } from '../support/ticks.js';

const verdicts = ({ rows }, date = DAY) =>
  Object.fromEntries(
    rows
      .filter((row) => row.date === date)
      .map(({ ticker, status, cause }) => [ticker, `${status} ${cause}`.trim()]),
  );
const dated = (date, rows) =>
  rows
    .split(' | ')
    .map((row) => `${date},${row}`)
    .join(' | ');
const HEADER = 'date,ticker,settlement,pu,traded_contracts';

describe('replay from published prices', () => {
  const yesterday = dated(BEFORE, 'DI1H25,13.1,,9 | DI1K25,13.5,,9 | DI1F26,14,,0 | DI1F27,14,,0');
  const today = (ddi = '8.252') =>
    dated(
      DAY,
      `DI1H25,13.160,,9 | DI1K25,13.647,,9 | DI1F26,14.2,,0 | DI1F27,14.2,,0 | FRCK25,5.50,,9 | DOLH25,5847.377,,9 | DDIH25,${ddi},,9 | DDIK25,6.463,98444.73,0 | DOLK25,5913.929,,9 | SJCH25,23.33,,0 | ZNCH25,2800,,9`,
    );
  const options = (more = {}) => ({
    published: [fileWith(`${HEADER} | ${yesterday} | ${today()}`)],
    indicators: [fileWith(`date,name,value | ${BEFORE},PTAX,5.8301`)],
    out: scratch(),
    ...more,
  });

  it('takes market prices as given, recomputes the rest without cascading, and gives each gap a cause', async () => {
    expect(verdicts(await replay(options()))).toEqual({
      DI1H25: 'given',
      DI1K25: 'given',
      DI1F26: 'differs public data cannot decide it',
      DI1F27: 'match',
      FRCK25: 'given',
      DDIH25: 'match',
      DDIK25: 'match',
      DOLH25: 'given',
      DOLK25: 'match',
      SJCH25: `given input absent: FOREIGN_SETTLEMENT SJCH25 of ${DAY}`,
      ZNCH25: 'unpriced no rule for this contract',
    });
  });

  it.each([
    ['8.253', 'differs within one unit of the last decimal'],
    ['8.300', 'differs unexplained'],
  ])('calls a DDI published as %s "%s"', async (rate, verdict) => {
    expect(verdicts(await replay(options({ published: [fileWith(`${HEADER} | ${today(rate)}`)] }))).DDIH25).toBe(
      verdict,
    );
  });

  it('catches a wrong PU beside a right rate, even a given one', async () => {
    const { rows } = await replay(options({ published: [fileWith(`${HEADER} | ${DAY},DI1F26,14,88728.47,9`)] }));
    expect(rows).toMatchObject([{ status: 'differs', field: 'pu', computed: '88728.48', difference: '0.01' }]);
  });

  it('exits 4 on a difference and 0 within --tolerance, with a progress bar only on a terminal', async () => {
    const { published, indicators, out } = options();
    const args = ['replay', '--published', ...published, '--indicators', ...indicators, '--out', out];
    const cron = await cli(args);
    expect([cron.exit, cron.stderr.includes('\r')]).toEqual([4, false]);
    expect(readFileSync(join(out, 'reconciliation.csv'), 'utf8')).toMatch(
      /^date,ticker,procedure,computed,published,difference,status,cause,/,
    );
    const desk = await cli([...args, '--tolerance', '0.053'], { isTTY: true });
    expect([desk.exit, desk.stderr]).toEqual([0, expect.stringMatching(/\[#+\.+\] 50% 2025-01-31/)]);
  });

  it('writes the same files for any number of threads', async () => {
    const written = async (jobs) => {
      const { csv, report } = await replay(options({ jobs }));
      return [csv, report].map((path) => readFileSync(path, 'utf8'));
    };
    expect(await written(2)).toEqual(await written(1));
  });

  it('passes over the trades in a folder of downloads, but not when they are named', async () => {
    const folder = folderWith({ 'a.csv': lines(`${HEADER} | ${today()}`), 'b.txt': `${HEADERS[2]}\n` });
    expect(await replay(options({ published: [folder] }))).toMatchObject({ days: [DAY], isComplete: true });
    expect(await problemsOf(replay(options({ published: [join(folder, 'b.txt')] })))).toEqual([
      expect.stringMatching(/holds trades, not settlements/),
    ]);
  });

  it('leaves out a bad file and goes on, but refuses if there is no good one', async () => {
    const folder = folderWith({
      'a.csv': lines(`${HEADER} | ${today()}`),
      'b.xml': '<Document>BVBG.187<PricRpt>',
    });
    const result = await replay(options({ published: [folder] }));
    expect([result.days, result.isComplete, result.warnings[0].message]).toEqual([
      [DAY],
      false,
      expect.stringMatching(/left out: .*b.xml.*truncated/),
    ]);
    expect(await problemsOf(replay(options({ published: [join(folder, 'b.xml')] })))).toHaveLength(1);
    expect(await problemsOf(replay(options({ from: '2025-03-01' })))).toEqual([
      expect.stringMatching(/run from 2025-01-31 to 2025-02-03/),
    ]);
  });

  it('runs a day in full where --data has its market, and one bad day does not stop the rest', async () => {
    const data = dirname(
      dayFolder(DAY, {
        annex: { DI1 },
        trades: 'DI1H25,16:11:00,13.16,200 | DI1H25,16:12:00,13.16,200',
        books: 'DI1F27,16:00:00,bid,1,1',
      }),
    );
    folderWith({ trades: 'DI1H25,oops,13,1' }, join(data, BEFORE));
    const result = await replay(options({ data }));
    expect(verdicts(result)).toMatchObject({
      DI1H25: 'match',
      DI1K25: 'differs unexplained',
      DI1F26: 'differs unexplained',
    });
    expect(verdicts(result, BEFORE).DI1H25).toBe("unpriced the day's market data has errors");
  });
});

describe('reconcile', () => {
  async function compare(published) {
    const out = scratch();
    await settleDay(
      DAY,
      {
        annex: 'packaged',
        given: 'DOLH25,5850',
        prior: 'WDOH25,5850 | WDOJ25,5850 | DI1F28,14',
        trades: 'DI1F26,16:15:00,14,500',
        overrides: 'DI1F28,14,why,desk',
      },
      { out },
    );
    return {
      out,
      result: reconcile({ date: DAY, out, published: [fileWith(`date,ticker,settlement | ${published}`)] }),
    };
  }

  it('gives every status', async () => {
    const { out, result } = await compare(
      dated(DAY, 'DOLH25,5850 | WDOH25,5850 | WDOJ25,5880 | DI1F26,14.01 | INDG25,126000'),
    );
    expect(verdicts(await result)).toEqual({
      DI1F26: 'differs assumed annex value',
      DI1F28: 'unpublished',
      DOLH25: 'given',
      WDOH25: 'match',
      WDOJ25: 'unpriced input absent: a price for DOLJ25',
      INDG25: 'unpriced not among the maturities of the run',
    });
    expect(readCsv(out, 'reconciliation.csv')[0]).toMatchObject({
      computed: '14.000',
      published: '14.010',
      difference: '-0.010',
    });
  });

  it("says when the file is another day's", async () => {
    expect(await problemsOf((await compare(dated(BEFORE, 'DOLH25,5850'))).result)).toEqual([
      expect.stringMatching(/are of 2025-01-31; supply those of 2025-02-03/),
    ]);
  });
});
