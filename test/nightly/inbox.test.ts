import { chmodSync, cpSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { drop } from '../../scripts/samples/inbox.js';
import { nightly, override, run, verifyAll } from '../../src/index.js';
import { withLock } from '../../src/store/lock.js';
import { fileWith, lines, readCsv, scratch } from '../support/harness.js';
import { annexFrom, DAYS, overridesOf, smallDesk, THREE_DAYS, tradesAt } from '../support/small-desk.js';
import { workbook } from '../support/workbook.js';

// Model-labelled. With DI1F27 and DI1F29 both n bp up, P3 moves DI1F28 by n bp too.
const [FIRST, SECOND, THIRD] = DAYS;
const oneDay = (files = {}) => smallDesk({ [`${FIRST}/trades.csv`]: tradesAt(1), ...files }, { date: FIRST });
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);

async function settled(files = {}) {
  const desk = smallDesk({ ...THREE_DAYS, ...files });
  await desk.night();
  return desk;
}

describe('a change', () => {
  it('in one day reruns the days that rest on it, though the run is again the first', async () => {
    const { night, deliver, out, price } = await settled();
    rmSync(join(out, FIRST), { recursive: true });
    deliver({ [`${FIRST}/given.csv`]: 'ticker,settlement\nDI1F28,13.700\n' });
    await night();
    expect(DAYS.map((date) => price(date, 'DI1F28'))).toEqual(['13.700', '13.710', '13.720']);
  });

  it("that takes a correction back is followed, and so is one in any column of B3's prices", async () => {
    const prices = (settlement, interest) =>
      lines(`date,ticker,settlement,open_interest | ${FIRST},DI1F28,${settlement},${interest}`);
    const { night, deliver, price, out } = await settled({ 'prices_1.csv': prices('13.500', 5) });
    for (const [name, settlement, next] of [
      ['prices_2.csv', '13.400', '13.410'],
      ['prices_3.csv', '13.500', '13.510'],
    ]) {
      deliver({ [name]: prices(settlement, 5) });
      await night();
      expect(price(SECOND, 'DI1F28')).toBe(next);
    }
    deliver({ 'prices_3.csv': prices('13.500', 900) });
    await night();
    expect(readCsv(out, SECOND, 'latest/inputs/prior.csv')[1].open_interest).toBe('900');
  });

  it("in the inbox's override leaves the desk's later one of that maturity", async () => {
    const { night, remove, out, price } = await settled({
      [`${THIRD}/overrides.csv`]: overridesOf('DI1F28', '13.9'),
    });
    await override({ out, date: THIRD, ticker: 'DI1F28', price: '13.8', reason: 'By the desk' });
    remove(`${THIRD}/overrides.csv`);
    await night();
    expect(price(THIRD, 'DI1F28')).toBe('13.800');
  });

  it('of the layouts reruns the day that they describe', async () => {
    const entry = (column) =>
      JSON.stringify([
        {
          input: 'trades',
          files: 'NEG_*.csv',
          columns: { ticker: 'S', time: 'T', price: column, quantity: 'Q' },
          ignore: ['A', 'B'].filter((each) => each !== column),
        },
      ]);
    const file = lines('S,T,A,B,Q | DI1F27,16:15:00,14.2,14.3,10');
    const { night, deliver, price } = smallDesk(
      { [`${FIRST}/NEG_1.csv`]: file, 'layouts.yaml': entry('A') },
      { date: FIRST },
    );
    await night();
    expect(price(FIRST, 'DI1F27')).toBe('14.200');
    deliver({ 'layouts.yaml': entry('B') });
    await night();
    expect(price(FIRST, 'DI1F27')).toBe('14.300');
  });

  it('by hand is replaced by what the inbox gives, and the night says so', async () => {
    const { night, inbox, out, params, price } = await settled();
    await run({
      folder: join(inbox, THIRD),
      out,
      params,
      inputs: { trades: [fileWith(tradesAt(30), 'trades.csv')] },
    });
    expect(codesOf((await night()).days[0].run)).toContain('run-replaced');
    expect(price(THIRD, 'DI1F27')).toBe('14.030');
  });
});

describe("B3's prices, once pruned,", () => {
  const prices = (...rows) =>
    lines(['date,ticker,settlement', ...rows.map((row) => `${FIRST},${row}`)].join(' | '));
  const file = `${FIRST}/prices.csv`;

  it.each([
    ['are waited for by a next day that has no run, if they differed from ours', '13.500', 5, '13.510'],
    ['are not needed by it if they were ours', '13.610', 0, '13.620'],
  ])('%s', async (_, published, exit, next) => {
    const { night, command, remove, deliver, price } = oneDay({ [file]: prices(`DI1F28,${published}`) });
    await night();
    remove(FIRST);
    deliver({ [`${SECOND}/trades.csv`]: tradesAt(2) });
    expect((await command('nightly', '--date', SECOND)).exit).toBe(exit);
    deliver({ [file]: prices(`DI1F28,${published}`) });
    await night({ date: SECOND });
    expect(price(SECOND, 'DI1F28')).toBe(next);
  });

  it("come from the night's run, and not from a later one by hand", async () => {
    const { night, remove, inbox, out, params, price } = await settled({ [file]: prices('DI1F28,13.500') });
    remove(FIRST);
    await night();
    await run({ folder: join(inbox, SECOND), out, params });
    await night();
    expect(price(SECOND, 'DI1F28')).toBe('13.510');
  });

  it('are not replaced by a correction of one other maturity', async () => {
    const { night, command, remove, deliver, price } = await settled({ [file]: prices('DI1F28,13.500') });
    remove(FIRST);
    await night();
    deliver({ 'prices_2.csv': prices('DI1F30,13.000') });
    expect(await command('nightly')).toMatchObject({ exit: 5, stdout: expect.stringContaining(file) });
    expect(price(SECOND, 'DI1F28')).toBe('13.510');
  });

  it('do not give way to the file that they corrected', async () => {
    const { night, command, remove, deliver, price } = await settled({ 'prices_1.csv': prices('DI1F28,13.400') });
    deliver({ [file]: prices('DI1F28,13.500') });
    await night();
    remove(FIRST);
    expect([(await command('nightly')).exit, price(SECOND, 'DI1F28')]).toEqual([0, '13.510']);
    deliver({ [`${SECOND}/trades.csv`]: tradesAt(5) });
    await night();
    expect(price(SECOND, 'DI1F28')).toBe('13.540');
  });

  it('still serve beside a file that has only some of them, when their day is archived', async () => {
    const { command, remove, out, price } = await settled({
      'prices_1.csv': prices('DI1F28,13.500', 'DI1F30,13.000'),
      'prices_history.csv': prices('DI1F30,13.000'),
    });
    remove(FIRST, 'prices_1.csv');
    rmSync(join(out, FIRST), { recursive: true });
    expect([(await command('nightly')).exit, price(SECOND, 'DI1F28')]).toEqual([0, '13.510']);
  });
});

describe('a pruned day', () => {
  it('whose last run was deleted waits, even once an earlier run is overridden', async () => {
    const { night, command, deliver, remove, out } = await settled();
    deliver({ [`${THIRD}/trades.csv`]: tradesAt(9) });
    await night();
    remove(THIRD);
    rmSync(join(out, THIRD, 'run-002'), { recursive: true });
    await override({ out, date: THIRD, ticker: 'DI1F30', price: '13.1', reason: 'By the desk' });
    expect(await command('nightly')).toMatchObject({
      exit: 5,
      stdout: expect.stringContaining(`${THIRD}/trades.csv`),
    });
  });

  it('is not settled from a late file of trades that lay outside its folder', async () => {
    const late = lines('ticker,time,price,quantity,id | DI1F27,16:19:00,14.050,10,9');
    const { command, remove, price } = await settled({ [`trades_${THIRD}.csv`]: late });
    remove(THIRD);
    expect([(await command('nightly')).exit, price(THIRD, 'DI1F27')]).toEqual([5, '14.040']);
  });

  it('loses an indicator whose row was removed from a file that was renamed', async () => {
    const cdi = (...dates) => lines(['date,name,value', ...dates.map((date) => `${date},CDI,14.65`)].join(' | '));
    const { night, remove, deliver, out } = await settled({ 'indicators.csv': cdi(...DAYS) });
    remove(`${SECOND}/trades.csv`, 'indicators.csv');
    deliver({ 'indicators_2025.csv': cdi(FIRST, THIRD) });
    await night();
    expect(readCsv(out, THIRD, 'latest/inputs/indicators.csv').map(({ date }) => date)).toEqual([FIRST, THIRD]);
  });

  it('does not bring back an indicator that a file in its folder corrected', async () => {
    const cdi = (value) => lines(`date,name,value | ${FIRST},CDI,${value}`);
    const { night, remove, deliver, out } = await settled({ 'indicators.csv': cdi('15.65') });
    const kept = () => readCsv(out, SECOND, 'latest/inputs/indicators.csv')[0].value;
    deliver({ [`${FIRST}/indicators.csv`]: cdi('14.65') });
    await night();
    remove(FIRST);
    await night();
    expect(kept()).toBe('14.65');
    deliver({ 'indicators.csv': cdi('14.75') });
    await night();
    expect(kept()).toBe('14.75');
  });

  it('waits on every night for trades that a wider window needs, until they are back', async () => {
    const { command, remove, deliver, setWindow, price } = await settled();
    remove(`${THIRD}/trades.csv`);
    setWindow('16:10:00');
    for (let i = 0; i < 2; i++)
      expect(await command('nightly')).toMatchObject({
        exit: 5,
        stdout: expect.stringContaining(`${THIRD}/trades.csv, which was pruned`),
      });
    deliver({ [`${THIRD}/trades.csv`]: tradesAt(3) });
    expect([(await command('nightly')).exit, price(THIRD, 'DI1F27')]).toEqual([0, '14.080']);
  });

  it('waits for its trades when a later file only cancels one, and takes a whole new file', async () => {
    const { night, remove, deliver, price } = await settled();
    remove(`${THIRD}/trades.csv`);
    await night();
    deliver({
      [`${THIRD}/trades_late.csv`]: lines(
        'ticker,time,price,quantity,id,cancelled | DI1F27,16:15:00,14.03,10,2,true',
      ),
    });
    expect((await night()).days).toMatchObject([
      { waitingFor: expect.stringContaining(`${THIRD}/trades.csv, since`) },
    ]);
    deliver({ [`${THIRD}/trades_late.csv`]: tradesAt(7) });
    await night();
    expect(price(THIRD, 'DI1F27')).toBe('14.070');
  });

  it('gives --rerun nothing from its copy', async () => {
    const { night, remove } = await settled();
    remove(THIRD);
    expect((await night({ rerun: true })).days).toMatchObject([
      { waitingFor: expect.stringContaining('its trades') },
    ]);
  });
});

describe('the inbox', () => {
  it.each([
    ['ambiguous-file', { [`${FIRST}/di1_given.csv`]: 'ticker,settlement\nDI1F28,13.9\n' }],
    ['ambiguous-file', { [`${FIRST}/tape.csv`]: 'ticker,time,side,price,quantity\nDI1F30,16:00:00,bid,12,1\n' }],
    ['dates-disagree', { [`${FIRST}/given_20250528_0815.csv`]: 'ticker,settlement\nDI1F30,13.9\n' }],
    ['empty-file', { [`${FIRST}/trades_2.csv`]: 'ticker,time,price,quantity\n' }],
  ])('warns with %s, and settles', async (code, files) => {
    const { night, price } = oneDay(files);
    expect([codesOf(await night()), price(FIRST, 'DI1F28')]).toEqual([[code], '13.610']);
  });

  it('names the sheet of a workbook that it does not read', async () => {
    const sheets = {
      Given: [
        ['ticker', 'settlement'],
        ['DI1F30', 13.3],
      ],
      Livro: [
        ['ativo', 'oferta'],
        ['DI1F28', 13.8],
      ],
    };
    const { warnings } = await oneDay({ [`${FIRST}/given.xlsx`]: workbook(...Object.values(sheets)) }).night();
    expect(warnings).toMatchObject([{ code: 'unread-sheet', message: expect.stringContaining('"Plan2"') }]);
  });

  it('refuses a settled day on every night for a malformed file, whatever came after it', async () => {
    const { command, deliver } = await settled();
    deliver({ 'prices_1.csv': lines(`date,ticker,settlement | ${SECOND},DI1F28,none`) });
    deliver({ 'prices_2.csv': lines(`date,ticker,settlement | ${SECOND},DI1F28,13.62`) });
    for (const name of ['nightly', 'nightly', 'status'])
      expect(await command(name)).toMatchObject({
        exit: 2,
        stdout: expect.stringMatching(`${THIRD} +(is )?refused[^]*prices_1.csv:2`),
      });
  });

  it('passes over companions, and a folder that cannot be read', async () => {
    const { night, inbox, price } = oneDay({
      [`${FIRST}/trades.csv:Zone.Identifier`]: '[ZoneTransfer]\n',
      [`${FIRST}/trades.csv.sha256`]: 'ab  trades.csv\n',
    });
    mkdirSync(join(inbox, 'lost+found'), { mode: 0 });
    const { warnings } = await night().finally(() => chmodSync(join(inbox, 'lost+found'), 0o700));
    expect([warnings.filter(({ code }) => code !== 'unreadable-file'), price(FIRST, 'DI1F27')]).toEqual([
      [],
      '14.010',
    ]);
  });

  const ticks = (...rows) =>
    [
      'DataReferencia;CodigoInstrumento;AcaoAtualizacao;PrecoNegocio;QuantidadeNegociada;HoraFechamento;CodigoIdentificadorNegocio;TipoSessaoPregao;DataNegocio',
      ...rows.map((row) => `${FIRST};${row};0;14,010;10;161500000;10;1;${FIRST}`),
      '',
    ].join('\n');
  it.each([
    ["the shares' file", { '27-05-2025_NEGOCIOSAVISTA_RV.txt': ticks('PETR4') }, /its trades/],
    ["the shares' file under another name", { 'download.txt': ticks('PETR4') }, /its trades in futures/],
    [
      "one ticker's file",
      { '27-05-2025_NEGOCIOSAVISTA_DI1F27.txt': ticks('DI1F27') },
      /the trades of DI1F28, DI1F29/,
    ],
    ["B3's header alone", { '27-05-2025_NEGOCIOSAVISTA_DRV.txt': ticks() }, /its trades/],
    ['our header alone', { [`${FIRST}/trades.csv`]: 'ticker,time,price,quantity\n' }, /its trades/],
  ])("does not take %s for the day's market", async (_, files, what) => {
    const { night, runs } = smallDesk(files, { date: FIRST });
    expect([(await night()).days, runs(FIRST)]).toMatchObject([[{ waitingFor: expect.stringMatching(what) }], []]);
  });

  it('does not store a day whose file changed while it was read', async () => {
    const { night, inbox, runs } = oneDay();
    // The date alone is the label once the inbox has been surveyed.
    const onProgress = (label) => label === FIRST && writeFileSync(join(inbox, FIRST, 'trades.csv'), tradesAt(2));
    expect([(await night({ onProgress })).days, runs(FIRST)]).toMatchObject([
      [{ waitingFor: expect.stringContaining('still being written') }],
      [],
    ]);
  });

  it('counts a closure from the very day on which it is known', async () => {
    const closures = lines(`date,calendar,status,known_from | 2026-03-03,business,closed,${SECOND}`);
    const { out } = await settled({ 'closures.csv': closures });
    const [first, second, third] = DAYS.map(
      (date) =>
        JSON.parse(readFileSync(join(out, date, 'latest/audit.jsonl'), 'utf8').split('\n')[0]).business_days,
    );
    expect([first - second, second - third]).toEqual([2, 1]);
  });
});

it('stores nothing while another night holds the lock', async () => {
  const { night, out, runs } = oneDay();
  let second;
  await withLock(join(out, '.nightly'), 0, async () => {
    second = night();
    await Promise.race([second, pause(3000)]);
    expect(runs(FIRST)).toEqual([]);
  });
  await second;
  expect(runs(FIRST)).toEqual(['run-001']);
});

it("moves a spread that was worked out from our price along with B3's", async () => {
  const prior = lines('ticker,settlement,spread | ICFU25,400.00,-10');
  const { night, out } = oneDay({
    [`${FIRST}/prior.csv`]: prior,
    [`${FIRST}/given.csv`]: 'ticker,settlement\nICFU25,401\n',
    'prices.csv': lines('date,ticker,settlement | 2025-05-26,ICFU25,403.00'),
  });
  await night();
  expect(readCsv(out, FIRST, 'latest/inputs/prior.csv')).toMatchObject([{ settlement: '403', spread: '-7' }]);
});

describe('a quiet night', () => {
  it("gives an expiring maturity B3's final price when it comes, as given", async () => {
    const date = '2025-06-18';
    const inbox = scratch();
    const options = { inbox, out: scratch(), date };
    drop(inbox, {
      [`${date}/prior.csv`]: 'ticker,settlement\nINDM25,138000\nINDQ25,141000\n',
      [`${date}/given.csv`]: 'ticker,settlement\nINDQ25,141500\n',
    });
    expect((await nightly(options)).days[0].run.unpriced).toBe(1);
    drop(inbox, { 'prices.csv': lines(`date,ticker,settlement | ${date},INDM25,138717 | ${date},INDQ25,141500`) });
    const [{ run: rerun, reconciliation }] = (await nightly(options)).days;
    expect(rerun.audit[0]).toMatchObject({ settlement: '138717', procedure: 'GIVEN' });
    expect(rerun.audit[0].steps.at(-1).explanation).toContain("B3's published final price");
    expect(reconciliation.totals).toMatchObject({ given: 2, match: 0 });
    expect((await verifyAll({ out: options.out })).runs.flatMap(({ failures }) => failures)).toEqual([]);
  });

  it.each([
    ['on the first night, and in status', false, [1, 0, 0], 3],
    ['never, of an assumed annex that is accepted', true, [0, 0, 0], 0],
  ])("says that the month's annex is missing %s", async (_, assumed, said, standing) => {
    const { night, status, params } = smallDesk({
      ...THREE_DAYS,
      'accepted.csv': 'code\nno-offers\nassumed-annex\n',
    });
    const { contracts } = JSON.parse(annexFrom('16:14:00'));
    rmSync(params, { recursive: true });
    drop(params, {
      '2025-04.yaml': JSON.stringify({ month: '2025-04', contracts: { DI1: { ...contracts.DI1, assumed } } }),
    });
    const count = (each) => codesOf(each).filter((code) => code === 'annex-month').length;
    expect((await night()).days.map((day) => count(day.run))).toEqual(said);
    expect((await status()).days.filter(count)).toHaveLength(standing);
  });
});

it('goes on with a desk that version 0.2.0 left, its pruned day and both its overrides', async () => {
  const root = scratch();
  cpSync('test/fixtures/desk-0.2.0', root, { recursive: true, verbatimSymlinks: true });
  const [inbox, params, out] = ['inbox', 'annexes', 'store'].map((name) => join(root, name));
  const night = () =>
    nightly({ inbox, params, out, date: THIRD, only: ['DI1', 'FRC', 'DDI', 'DOL', 'WDO', 'IND', 'WIN'] });
  const overridden = () =>
    readCsv(out, THIRD, 'latest/settlements.csv')
      .filter(({ procedure }) => procedure === 'OVERRIDE')
      .map(({ ticker }) => ticker);
  expect((await night()).days).toEqual([]);
  expect([overridden(), existsSync(join(out, THIRD, 'run-003'))]).toEqual([['DI1U25', 'DI1F28'], false]);
  expect(await verifyAll({ out })).toMatchObject({
    runs: Array(3).fill({ failures: [], differences: [] }),
    gaps: [],
  });

  rmSync(join(inbox, THIRD, 'overrides.csv'));
  await night();
  expect(overridden()).toEqual(['DI1U25']);
});
