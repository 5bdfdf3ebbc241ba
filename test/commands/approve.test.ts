import { readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { approve, explain, override, run, verify } from '../../src/index.js';
import { cli, lines, problemsOf, scratch } from '../support/harness.js';
import { DAYS, overridesOf, smallDesk, tradesAt } from '../support/small-desk.js';

const login = vi.hoisted(() => ({ username: '', uid: 0 }));
vi.mock('node:os', async (original) => ({ ...(await original<object>()), userInfo: () => login }));
const become = (username) =>
  Object.assign(login, { username, uid: username === 'first' ? process.getuid() : 54321 });
beforeEach(() => void become('first'));

const [date] = DAYS;
const id = `${date}.1`;

async function stored(files = {}, settings = '') {
  const desk = smallDesk({ [`${date}/trades.csv`]: tradesAt(1), ...files }, { date });
  if (settings) writeFileSync(join(desk.root, 'b3-settle.yaml'), settings);
  const first = await desk.night();
  const set = (ticker, more) => override({ out: desk.out, date, ticker, reason: 'Thin market', ...more });
  const decide = (more = {}) => approve({ out: desk.out, id, ...more });
  return { ...desk, first, set, decide, states: async () => (await desk.status()).days[0].proposals };
}

describe('a proposal', () => {
  it('changes no run until another login approves it, and then both are on record', async () => {
    const { set, decide, runs, out, price, command } = await stored();
    expect(await set('DI1F28', { price: '13.7', propose: true, author: 'anyone' })).toMatchObject({
      proposal: id,
      moves: [{ change: '0.090' }],
    });
    expect([runs(date), (await command('status')).exit]).toEqual([['run-001'], 5]);
    expect((await cli(['approve', '--out', out])).stdout).toMatch(/2025-05-27.1: set DI1F28 to 13.7[^]*13.610/);
    expect(await problemsOf(decide())).toEqual([
      expect.stringContaining('proposed by first, who cannot also approve it'),
    ]);

    become('second');
    const { run: approved } = await decide();
    expect(price(date, 'DI1F28')).toBe('13.700');
    expect(approved.audit[1].override).toMatchObject({
      reason: 'Thin market',
      approval: { proposed_by: 'first', approved_by: 'second', approved_at: expect.stringMatching(/^20.*Z$/) },
    });
    expect(readFileSync(join(approved.folder, 'report.html'), 'utf8')).toMatch(/first[^]*second/);
    expect([(await command('status')).exit, await problemsOf(decide())]).toEqual([
      0,
      [expect.stringContaining('no longer pending')],
    ]);
  });

  it('must be approved again if the day was rerun, and keeps its approval through later reruns', async () => {
    const { set, decide, deliver, night, runs, out } = await stored();
    await set('DI1F28', { price: '13.7', propose: true });
    deliver({ [`${date}/trades.csv`]: tradesAt(4) });
    await night();
    become('second');
    expect(await cli(['approve', id, '--out', out])).toMatchObject({
      exit: 4,
      stdout: expect.stringContaining('+0.060'),
    });
    expect([runs(date).length, (await decide()).outcome]).toEqual([2, 'approved']);
    deliver({ [`${date}/trades.csv`]: tradesAt(5) });
    expect((await night()).days[0].run.audit[1].override.approval.approved_by).toBe('second');
  });

  it('is kept when it is rejected', async () => {
    const { set, decide, out, runs } = await stored();
    await set('DI1F28', { price: '14.7', propose: true });
    expect(await problemsOf(decide({ reject: true }))).toEqual([expect.stringContaining('needs a reason')]);
    await decide({ reject: true, reason: 'A slip' });
    expect(JSON.parse(readFileSync(join(out, date, 'proposals/1.json'), 'utf8'))).toMatchObject({
      state: 'rejected',
      verdict: 'A slip',
    });
    expect([runs(date), (await approve({ out })).proposals]).toEqual([['run-001'], []]);
  });
});

describe('with approval required', () => {
  const REQUIRED = 'approval: required\n';

  it('an override is a proposal through a link to the store too', async () => {
    const { set, out, runs } = await stored({}, REQUIRED);
    const link = join(scratch(), 'store');
    symlinkSync(out, link);
    expect([(await set('DI1F28', { price: '13.7', out: link })).proposal, runs(date)]).toEqual([id, ['run-001']]);
  });

  it('an override and its withdrawal are proposals, and a run by hand gets round neither', async () => {
    const { set, decide, price, inbox, out, params, deliver } = await stored({}, REQUIRED);
    expect(await set('DI1F28', { price: '13.7' })).toMatchObject({ proposal: id });
    become('second');
    await decide();
    const byHand = () => run({ folder: join(inbox, date), out, params });
    await byHand();
    expect([(await set('DI1F28', { withdraw: true })).proposal, price(date, 'DI1F28')]).toEqual([
      `${date}.2`,
      '13.700',
    ]);
    become('first');
    const { run: withdrawn } = await decide({ id: `${date}.2` });
    expect(withdrawn.audit[1]).toMatchObject({
      settlement: '13.610',
      warnings: expect.arrayContaining([
        { code: 'override-withdrawn', message: expect.stringMatching(/proposed by second.*approved by first/) },
      ]),
    });
    deliver({ [`${date}/overrides.csv`]: overridesOf('DI1F28', '13.9') });
    expect(await problemsOf(byHand())).toEqual([expect.stringContaining('requires approval')]);
  });

  it("the inbox's rows are proposals too, once each, and so is their removal", async () => {
    const signed = lines(
      'ticker,settlement,reason,author,proposed_by,proposed_at,approved_by,approved_at | DI1F28,13.9,In the inbox,desk,a,b,c,d',
    );
    const { first, night, decide, price, remove, states } = await stored(
      { [`${date}/overrides.csv`]: signed },
      REQUIRED,
    );
    expect([first.days[0].proposals.length, price(date, 'DI1F28'), (await night()).days]).toEqual([
      1,
      '13.610',
      [],
    ]);
    expect(await problemsOf(decide())).toEqual([expect.stringContaining('cannot also approve')]);
    become('second');
    await decide();
    expect([(await night()).days, price(date, 'DI1F28')]).toEqual([[], '13.900']);

    remove(`${date}/overrides.csv`);
    await night();
    expect([price(date, 'DI1F28'), await states()]).toEqual([
      '13.900',
      [expect.stringContaining('withdraw the override of DI1F28')],
    ]);
    await decide({ id: `${date}.2` });
    expect([(await night()).days, price(date, 'DI1F28')]).toEqual([[], '13.610']);
  });

  it('a proposal lapses when its row leaves the inbox', async () => {
    const { night, remove, states } = await stored(
      { [`${date}/overrides.csv`]: overridesOf('DI1F28', '13.9') },
      REQUIRED,
    );
    remove(`${date}/overrides.csv`);
    await night();
    expect(await states()).toEqual([]);
  });
});

describe('an excluded trade', () => {
  const trades = (...more) =>
    lines(
      ['ticker,time,price,quantity', ...more, 'DI1F27,16:15:00,14.0,10', 'DI1F27,16:16:00,14.3,10'].join('\n'),
    );

  it('is left out with its reason, through reruns that move its line, until it is put back', async () => {
    const { set, price, out, deliver, night } = await stored({ [`${date}/trades.csv`]: trades() });
    await set('DI1F27', { excludeTrade: 'line-3', reason: 'Off the market' });
    expect([price(date, 'DI1F27'), (await verify({ date, out })).failures]).toEqual(['14.000', []]);
    expect((await explain({ out, date, ticker: 'DI1F27' })).text).toContain('Off the market');

    deliver({ [`${date}/trades.csv`]: trades('DI1F27,16:14:30,14.1,10') });
    await night();
    expect(price(date, 'DI1F27')).toBe('14.050');
    await set('DI1F27', { excludeTrade: 'line-3', withdraw: true });
    // Model-labelled: (14.1 + 14.0 + 14.3) / 3.
    expect(price(date, 'DI1F27')).toBe('14.133');
  });

  it('is found by an id that went through a float', async () => {
    const { price } = await stored({
      [`${date}/trades.csv`]: lines(
        'ticker,time,price,quantity,id | DI1F27,16:15:00,14.0,10,7 | DI1F27,16:16:00,14.3,10,8',
      ),
      [`${date}/exclusions.csv`]: lines('ticker,id,reason,author | DI1F27,8.0,Off the market,desk'),
    });
    expect(price(date, 'DI1F27')).toBe('14.000');
  });

  it('needs an id that counted, and approval like an override', async () => {
    const { set, runs } = await stored({}, 'approval: required\n');
    expect(await problemsOf(set('DI1F27', { excludeTrade: '22' }))).toEqual([
      expect.stringContaining('did you mean 2?'),
    ]);
    expect([(await set('DI1F27', { excludeTrade: '2' })).proposal, runs(date)]).toEqual([id, ['run-001']]);
  });
});
