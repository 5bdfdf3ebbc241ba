// Expected amounts are model-labelled: each was worked out apart from the code, as its comment shows.
import { appendFileSync, cpSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import readWorkbook from 'read-excel-file/node';
import writeExcelFile from 'write-excel-file/node';
import { beforeAll, describe, expect, it } from 'vitest';
import { adjustments, override, run } from '../../src/index.js';
import { cli, dayFolder, fileWith, lines, problemsOf, scratch } from '../support/harness.js';

const date = '2025-05-28';
const POSITIONS = 'account,ticker,quantity';
const FILLS = 'account,ticker,quantity,price';
const RATES = '2025-05-27,CDI,14.65 | 2025-05-26,PTAX,5.66 | 2025-05-27,PTAX,5.65 | 2025-05-28,USD_B3,5.6789';

async function stored(files, day = date, options = {}) {
  const out = scratch();
  await run({ folder: dayFolder(day, files), out, ...options });
  return { out, date: day };
}

const DAY = {
  prior: 'DI1F27,14.000 | DDIF26,5.500 | DOLM25,5650 | WINM25,140000 | ISPM25,5900 | BGIN25,310',
  given: 'DI1F27,14.100 | DDIF26,5.400 | DOLM25,5660.5 | DOLN25,5700 | WINM25,139800 | ISPM25,5910.25',
  indicators: RATES,
};

let day;
beforeAll(async () => {
  day = await stored(DAY);
});

const files = (positions, fills?) => ({
  positions: fileWith(/^[a-z]+[,;]/.test(positions) ? positions : `${POSITIONS} | ${positions}`, 'positions'),
  fills: fills && fileWith(/^[a-z]+[,;]/.test(fills) ? fills : `${FILLS} | ${fills}`, 'fills'),
});
const adjusted = (positions, fills?, options = {}) =>
  adjustments({ ...day, ...files(positions, fills), ...options });
const rowsOf = async (job) => (await job).rows.map((row) => Object.values(row).join(' ').trim());
const flags = (options) => Object.entries(options).flatMap(([name, value]) => (value ? [`--${name}`, value] : []));

describe('amounts', () => {
  it('pay a position the move since yesterday, and a fill the move since its price', async () => {
    // DOL: 10 × 10.5 × 50 − 4 × (5660.5 − 5670) × 50 + 1 × 0.5 × 50. WIN: −3 × −200 × 0.2.
    expect(await rowsOf(adjusted('B,WINM25,-3 | A,DOLM25,10', 'A,DOLM25,-4,5670 | A,DOLM25,1,5660'))).toEqual([
      'A DOLM25 10 -3 7 7175.00',
      'B WINM25 -3 0 -3 120.00',
    ]);
  });

  it('treat a purchase of a rate as a sale of its PU, rounded as the contract rounds it', async () => {
    // 402 business days: 14.100 gives 81024.39, and 14.050 gives 81081.06. Yesterday's 81095.62 is carried to 81139.62.
    expect(await rowsOf(adjusted('A,DI1F27,100', 'B,DI1F27,10,14.050'))).toEqual([
      'A DI1F27 100 0 100 11523.00',
      'B DI1F27 0 10 10 566.70',
    ]);
  });

  it("convert a coupon's PU at yesterday's PTAX, and cut each contract's amount to cents", async () => {
    // 219 days: 5.400 gives 96819.48, and 5.450 gives 96790.98. 28.50 × 0.5 × 5.65 is 80.51250.
    expect(await rowsOf(adjusted(POSITIONS, 'A,DDIF26,1000,5.450'))).toEqual(['A DDIF26 0 1000 1000 -80510.00']);
    // 10.25 × 50 × 5.6789 is 2910.43625, and −9.75 × 50 × 5.6789 is −2768.46375.
    expect(await rowsOf(adjusted('A,ISPM25,-100', 'B,ISPM25,100,5920'))).toEqual([
      'A ISPM25 -100 0 -100 -291043.00',
      'B ISPM25 0 100 100 -276846.00',
    ]);
  });

  it('agree with adjustment_brl for every maturity of the sample days, held or bought at the carried price', async () => {
    const out = scratch();
    for (const sample of ['2025-05-28', '2025-06-02']) {
      const { settlements } = await run({ folder: join('samples', sample), out });
      const held = settlements.filter((row) => row.adjustment_brl && !/^FR[CO]$/.test(row.contract));
      const priced = held.filter(({ pu }) => !pu);
      const { rows } = await adjusted(
        held.map(({ ticker, pu }) => `A,${ticker},${pu ? -1 : 1}`).join(' | '),
        priced.map(({ ticker, previous_carried }) => `B,${ticker},1,${previous_carried}`).join(' | '),
        { date: sample, out },
      );
      const amounts = (list) => list.map(({ ticker, adjustment_brl }) => `${ticker} ${adjustment_brl}`);
      expect(priced.length).toBeGreaterThan(50);
      expect(amounts(rows)).toEqual(amounts([...held, ...priced]));
    }
  });

  it('follow an override, and the run that is asked for', async () => {
    const { out } = await stored(DAY, date, { csvStyle: 'br' });
    await override({ date, out, ticker: 'DOLM25', price: '5662', reason: 'test', author: 'desk' });
    const amount = (run?) => rowsOf(adjusted('A,DOLM25,1', 'B,DOLM25,1,5660', { out, run }));
    expect(await amount()).toEqual(['A DOLM25 1 0 1 600.00', 'B DOLM25 0 1 1 100.00']);
    expect(await amount('1')).toEqual(['A DOLM25 1 0 1 525.00', 'B DOLM25 0 1 1 25.00']);
  });

  it("come with a warning if yesterday's price was overridden after the run", async () => {
    const { out } = await stored(DAY);
    await run({ folder: dayFolder('2025-05-29', { given: 'DOLM25,5665' }), out });
    await override({ date, out, ticker: 'DOLM25', price: '5662', reason: 'test', author: 'desk' });
    const { warnings } = await adjusted('A,DOLM25,1', undefined, { date: '2025-05-29', out });
    expect(warnings.map(({ code }) => code)).toEqual(['stale-prior']);
  });

  it('close a position on expiry', async () => {
    const expiry = await stored(
      {
        prior: 'DOLM25,5700 | DI1M25,14.65',
        indicators: '2025-05-30,PTAX,5.7087 | 2025-05-30,CDI,14.65 | 2025-06-02,CDI,14.65',
      },
      '2025-06-02',
    );
    // The dollar ends at 5708.7. The DI1 ends at 100,000, and its 99945.76 is carried by 1.0005426 to 99999.99.
    expect(await rowsOf(adjusted('A,DOLM25,2 | A,DI1M25,5', undefined, expiry))).toEqual([
      'A DI1M25 5 0 0 -0.05',
      'A DOLM25 2 0 0 870.00',
    ]);
    expect((await problemsOf(adjusted(POSITIONS, 'A,DI1M25,1,14.65', expiry))).join()).toMatch(/no longer trades/);
  });

  it('come from a run of the first release', async () => {
    const out = scratch();
    cpSync('test/fixtures/format-1', out, { recursive: true });
    const first = { date: '2025-05-30', out, run: '1' };
    // It stored BGIK25 at 304.52, after 305.45: 2 × −0.93 × 330 − 1 × −0.48 × 330.
    expect(await rowsOf(adjusted('A,BGIK25,2', 'A,BGIK25,-1,305', first))).toEqual(['A BGIK25 2 -1 0 -455.40']);
  });
});

describe('a row without an amount', () => {
  const positions = 'A,DOLM25,1 | A,BGIN25,5 | B,DOLN25,1 | B,CCMU25,1 | B,SCSN25,1 | C,WINM25,1';

  it('is named with its cause, and leaves its account without a total', async () => {
    const { unadjusted, totals, warnings } = await adjusted(positions, 'C,DOLN25,2,5699');
    expect(unadjusted.map(({ account, ticker, code }) => `${account} ${ticker} ${code}`)).toEqual([
      'A BGIN25 unpriced',
      'B DOLN25 missing-input',
      'B SCSN25 no-point-value',
      'B CCMU25 not-in-run',
    ]);
    // A new listing has no move since yesterday, but a fill in it has one: 2 × 1 × 50 − 40.
    expect(totals).toEqual([
      { account: 'A', adjustment_brl: '', known_brl: '525.00', without: ['BGIN25'] },
      { account: 'B', adjustment_brl: '', known_brl: '0.00', without: ['DOLN25', 'SCSN25', 'CCMU25'] },
      { account: 'C', adjustment_brl: '60.00', known_brl: '60.00', without: [] },
    ]);
    expect(warnings[1].message).toMatch(/^DOLN25 has no amount for "B": it needs the prior settlement of DOLN25/);
  });

  it('names the rate that the run lacked', async () => {
    const bare = await stored({ ...DAY, indicators: undefined });
    const { unadjusted } = await adjusted('A,DI1F27,1', 'A,ISPM25,1,5900 | B,DI1F27,1,14.1', bare);
    expect(unadjusted.map(({ reason }) => reason)).toEqual([
      expect.stringMatching(/CDI.*2025-05-27/),
      expect.stringMatching(/USD_B3.*2025-05-28/),
    ]);
  });

  it('gives exit 3, piped and on a terminal', async () => {
    const args = ['adjustments', ...flags({ ...day, ...files('A,DOLM25,1 | A,BGIN25,5 | C,WINM25,1') })];
    const piped = await cli(args);
    expect(piped.stdout).toBe(
      lines(`account,ticker,opening,traded,closing,adjustment_brl
        A,DOLM25,1,0,1,525.00 | A,BGIN25,5,0,5, | C,WINM25,1,0,1,-40.00`),
    );
    expect([piped.exit, piped.log().map(({ code }) => code)]).toEqual([3, ['no-amount', 'finished']]);
    const shown = await cli(args, { isTTY: true });
    expect(shown.stdout).toMatch(/^A +Total +incomplete +\+525.00 without BGIN25$/m);
    expect(shown.stdout).toMatch(/^C +Total +-40.00$/m);
    expect([shown.exit, shown.stderr]).toEqual([3, expect.stringContaining('BGIN25 has no amount')]);
  });
});

describe('the files of a book', () => {
  it.each([
    ['A,FRCF26,10,5.50', /FRCF26 is an FRA.*two DDI futures; enter its two legs/],
    ['A,FROF26,10,5.50', /two DCO futures; enter its two legs/],
    ['A,DR1M25N25,10,35.5', /is a roll.*enter its two legs/],
    ['A,DOLK25,1,5660', /expired on 2025-05-02/],
    ['A,DI1F27,1,81000.5', /looks like a PU/],
    ['A,DI1F27,1,0.1405', /looks like a fraction/],
    ['A,DOLM25,1,5.66', /reais per dollar/],
    ['A,WINM25,1,139800.5', /not at an average/],
    ['A,DDIF26,1,-200', /no PU has the rate/],
    ['A,DOLM25,0,5660', /quantity is zero/],
    ['A,DOLM25,1.5,5660', /not a whole number/],
    ['A,DOLM25,-1.000,5660.5', /not a whole number/],
    ['A,DOKM25,1,5660', /not a contract/],
    [',DOLM25,1,5660', /account is empty/],
    [`${FILLS},date | A,DOLM25,1,5660,2025-05-27`, /dated 2025-05-27/],
    [`${FILLS},side | A,DOLM25,-1,5660,buy`, /the side says that it is a purchase/],
    [`${FILLS},side | A,DOLM25,1,5660,`, /side is empty/],
  ])('refuse the fill %s', async (fills, message) => {
    const problems = await problemsOf(adjusted(POSITIONS, fills));
    expect(problems).toEqual([expect.stringMatching(message)]);
    expect(problems[0]).toMatch(/^fills.csv:2/);
  });

  it.each([
    ['A,DOLM25,1 | A,DOLM25,1', /is also at positions.csv:2/],
    ['A,FRCF26,1', /enter its two legs/],
    [`${POSITIONS},date | A,DOLM25,1,2025-05-26`, /dated 2025-05-26/],
    [`${POSITIONS},closing | A,DOLM25,1,2`, /remove one of the two columns/],
    [`${FILLS} | A,DOLM25,1,5660 | A,DOLM25,1,5661`, /is also at/],
  ])('refuse the positions %s', async (positions, message) => {
    expect(await problemsOf(adjusted(positions))).toEqual([expect.stringMatching(message)]);
  });

  it('may be Brazilian, with a side in place of a sign', async () => {
    const positions = 'conta;ativo;quantidade;lado;data | A;DOLM25;1.500;C;27/05/2025 | A;DOLM25;500;V;27/05/2025';
    const fills = 'conta;ativo;qtd;preço;C/V;cancelado | A;DOLM25;2;5.661,5;V; | A;DOLM25;9;5.600,0;C;sim';
    expect(await rowsOf(adjusted(positions, fills))).toEqual(['A DOLM25 1000 -2 998 525100.00']);
  });

  it("may be in a desk's own layouts", async () => {
    const layouts = fileWith(
      `- input: book_positions
  files: "POS_*.csv"
  columns: { account: CARTEIRA, ticker: PAPEL, quantity: SALDO }
  where: { MERCADO: FUT }
  tickers: { "BMF:*": "*" }
- input: fills
  files: "BOLETAS_*.csv"
  columns: { account: CARTEIRA, ticker: PAPEL, quantity: LOTES, price: PX, side: OP }
  values: { side: { "1": buy, "2": sell } }
`,
      'layouts.yaml',
    );
    const positions = fileWith(
      lines('CARTEIRA;MERCADO;PAPEL;SALDO | A;FUT;BMF:DOLM5;-2 | A;VIS;PETR4;100'),
      'POS_1.csv',
    );
    const fills = fileWith(lines('CARTEIRA;PAPEL;OP;LOTES;PX | A;DOLM25;2;3;5661,5'), 'BOLETAS_1.csv');
    // −2 × 525 − 3 × −50
    const { exit, stdout } = await cli(['adjustments', ...flags({ ...day, positions, fills, layouts })]);
    expect([exit, stdout.split('\n')[1]]).toEqual([0, 'A,DOLM25,-2,-3,-5,-900.00']);
  });

  it('may write a sale in brackets or with its minus last, and an account with any kind of space', async () => {
    const job = adjusted('Fund A,DOLM25,(2)', 'Fund\u00a0A,DOLM25,1-,5661.5');
    expect(await rowsOf(job)).toEqual(['Fund A DOLM25 -2 -1 -3 -1000.00']);
  });

  it('get a warning for accounts that are spelt nearly alike', async () => {
    const { warnings } = await adjusted(
      '007,DOLM25,1 | Fund A,DOLM25,1 | 70,DOLM25,1',
      '7,DOLM25,1,5660 | FUND A,DOLM25,1,5660',
    );
    expect(warnings.map(({ message }) => message.split(' are ')[0])).toEqual([
      '"007" and "7"',
      '"Fund A" and "FUND A"',
    ]);
  });

  it('may be workbooks', async () => {
    const fills = join(scratch(), 'fills.xlsx');
    await writeExcelFile([FILLS.split(','), [1234, 'DOLM25', -2, 5661.5]]).toFile(fills);
    expect(await rowsOf(adjusted(POSITIONS, undefined, { fills }))).toEqual(['1234 DOLM25 0 -2 -2 100.00']);
  });

  it('get a warning for a fill far from the market, and for a position in a share that was split', async () => {
    const codes = async (...book) => (await adjusted(...book)).warnings.map(({ code }) => code);
    expect(await codes(POSITIONS, 'A,DOLM25,1,6660')).toEqual(['fill-far']);
    expect(await codes(POSITIONS, 'A,DI1F27,1,1.405')).toEqual(['fill-far']);
    expect(await codes(POSITIONS, 'A,DOLM25,1,5800 | A,DI1F27,1,13.5 | A,DDIF26,1,8')).toEqual([]);
    const split = await stored({
      prior: 'PETRPM25,32 | VALEOM25,50',
      given: 'PETRPM25,16.1 | VALEOM25,50',
      events: 'date,contract,factor | 2025-05-28,PETRP,2',
    });
    expect(await codes('A,PETRPM25,200', undefined, split)).toEqual(['position-split']);
    expect(await codes('A,VALEOM25,200', undefined, split)).toEqual([]);
  });
});

describe('--to', () => {
  it.each([
    ['book.csv', 'plain'],
    ['book.csv', 'br'],
    ['book.xlsx', 'plain'],
  ])(
    "writes %s (%s), whose closing positions open the next day, with users' text as text",
    async (name, csvStyle) => {
      const to = join(scratch(), name);
      const prices = 'DOLM25,5700 | DOLN25,5740';
      const last = await stored(
        { prior: prices, given: 'DOLN25,5741', indicators: '2025-05-30,PTAX,5.7' },
        '2025-06-02',
      );
      const next = await stored({ prior: 'DOLN25,5741', given: 'DOLN25,5742' }, '2025-06-03');
      await adjusted('=1+1,DOLN25,-1500 | 007,DOLM25,3', '007,DOLN25,2,5740', { ...last, to, csvStyle });
      expect(await rowsOf(adjustments({ ...next, positions: to }))).toEqual([
        '007 DOLN25 2 0 2 100.00',
        '=1+1 DOLN25 -1500 0 -1500 -75000.00',
      ]);
      if (name.endsWith('.csv')) expect(readFileSync(to, 'utf8')).toMatch(/^'=1\+1[,;]DOLN25[,;]-1500/m);
    },
  );

  it('gives a workbook real numbers, and no total where an amount is missing', async () => {
    const to = join(scratch(), 'book.xlsx');
    await adjusted('A,DOLM25,1 | A,BGIN25,5', undefined, { to });
    const [rows, totals, warnings] = (await readWorkbook(to)).map(({ data }) => data.slice(1));
    expect(rows).toEqual([
      ['A', 'DOLM25', 1, 0, 1, 525],
      ['A', 'BGIN25', 5, 0, 5, null],
    ]);
    expect([totals, warnings[0][0]]).toEqual([[['A', null, 525, 'BGIN25']], 'no-amount']);
  });

  it('writes nothing over an input, inside a run, after bad input, or from a run that was edited', async () => {
    const book = files('A,DOLM25,1');
    const problem = async (options) => (await problemsOf(adjustments({ ...day, ...book, ...options }))).join();
    expect(await problem({ to: book.positions })).toMatch(/it is an input of this command/);
    expect(await problem({ to: join(day.out, date, 'latest', 'book.csv') })).toMatch(/never changed/);
    expect(await problem({ to: join(scratch(), 'book.txt') })).toMatch(/ends in .csv or .xlsx/);
    const to = join(scratch(), 'book.csv');
    expect(await problem({ to, ...files('A,DOLM25,x') })).toMatch(/not a number/);
    const { out } = await stored(DAY);
    appendFileSync(join(out, date, 'run-001', 'settlements.csv'), '\n');
    expect(await problem({ to, out })).toMatch(/changed after the run/);
    expect(existsSync(to)).toBe(false);
  });
});
