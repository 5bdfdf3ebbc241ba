import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { priceFile, seriesFiles } from '../../scripts/samples/downloads.js';
import { drop, syntheticDays } from '../../scripts/samples/inbox.js';
import { init, override, verify } from '../../src/index.js';
import { cli, readCsv, scratch } from '../support/harness.js';
import { desk, snapshot } from '../support/inbox.js';

const [MONDAY, TUESDAY, WEDNESDAY] = ['2025-05-12', '2025-05-13', '2025-05-14'];
let friday, monday, tuesday, wednesday;
beforeAll(async () => void ([friday, monday, tuesday, wednesday] = await syntheticDays('2025-05-09', WEDNESDAY)));

const ready = (...days) => desk(friday.published, seriesFiles(WEDNESDAY), ...days.map(({ market }) => market));
const row = (rows, ticker) => rows.find((each) => each.ticker === ticker);
const entry = ({ run }, ticker) => row(run.audit, ticker);

describe('a day that lacks a file', () => {
  it('waits with exit 5, naming it, and holds up the days after', async () => {
    const { command, deliver, out } = ready(monday, wednesday);
    const { exit, stdout } = await command(WEDNESDAY);
    expect(exit).toBe(5);
    expect(stdout).toMatch(
      /2025-05-13 is waiting for its trades \(13-05-2025_NEGOCIOSAVISTA_DRV.zip[^]*2025-05-14 waits for 2025-05-13/,
    );
    expect([MONDAY, TUESDAY, WEDNESDAY].map((date) => existsSync(join(out, date)))).toEqual([true, false, false]);
    deliver(tuesday.market);
    expect(await command(WEDNESDAY)).toMatchObject({ exit: 0, stdout: expect.stringContaining('2 days settled') });
  });

  it.each<[string, () => object[], object, RegExp]>([
    ['its prior', () => [monday.market, seriesFiles(MONDAY)], {}, /B3's prices of 2025-05-09/],
    ['PTAX', () => [monday.market, friday.published], {}, /PTAX of 2025-05-09.*fetch/],
    ['a required input', () => [monday.market, friday.published], { require: ['books'] }, /its books/],
    [
      'a download that is still named so',
      () => [friday.published, { '12-05-2025_NEGOCIOSAVISTA.zip.part': Object.values(monday.market)[0] }],
      {},
      /zip.part, which is unfinished/,
    ],
  ])('waits for %s', async (_, files, options, what) => {
    expect((await desk(...files()).night(MONDAY, options)).days).toMatchObject([
      { run: undefined, waitingFor: expect.stringMatching(what) },
    ]);
  });

  it('does not take a file that grows while it is looked at', async () => {
    const { night, inbox } = desk(friday.published, seriesFiles(MONDAY));
    const rows = ['ticker,time,price,quantity\n'];
    drop(inbox, { [`${MONDAY}/trades.csv`]: rows[0] }, 0);
    const writer = setInterval(
      () => writeFileSync(join(inbox, MONDAY, 'trades.csv'), 'DI1F26,16:11:00,14.5,500\n', { flag: 'a' }),
      100,
    );
    const { days } = await night(MONDAY).finally(() => clearInterval(writer));
    expect(days).toMatchObject([
      { run: undefined, waitingFor: expect.stringMatching(/trades.csv, which is unfinished/) },
    ]);
  });
});

describe("B3's prices", () => {
  it("replace ours as the next day's prior when they come, and the audit says which was used", async () => {
    const { night, deliver, runs } = ready(monday, tuesday);
    const [first, before] = (await night(TUESDAY)).days;
    expect(entry(before, 'DI1F28')).toMatchObject({
      previous: entry(first, 'DI1F28').settlement,
      prior: 'our run 2025-05-12/run-001',
    });

    deliver(monday.published);
    const [reconciled, after] = (await night(TUESDAY)).days;
    expect(reconciled.reconciliation.rows.filter(({ status }) => status === 'differs')).toMatchObject([
      { ticker: 'DI1F28' },
    ]);
    expect(entry(after, 'DI1F28').prior).toMatch(/^B3's prices of 2025-05-12 \(TradeInformation/);
    expect(entry(after, 'DI1F28').settlement - entry(before, 'DI1F28').settlement).toBeCloseTo(0.004, 9);
    expect([runs(MONDAY).length, runs(TUESDAY).length]).toEqual([1, 2]);
  });

  it("keep the desk's overrides when a correction reruns a day", async () => {
    const { night, deliver, out, prices } = ready(monday, tuesday);
    deliver(monday.published, {
      [`${TUESDAY}/overrides.csv`]: 'ticker,settlement,reason,author\nFRCF28,5.00,in the inbox,desk\n',
    });
    await night(TUESDAY);
    await override({ ticker: 'DI1F29', price: '13.5', date: TUESDAY, reason: 'by hand', out });
    expect((await night(TUESDAY)).days).toEqual([]);

    deliver(priceFile(MONDAY, monday.settlements, 0.05));
    expect((await night(TUESDAY)).days.at(-1).run.folder).toMatch(/run-003$/);
    expect(
      prices(TUESDAY)
        .filter(({ procedure }) => procedure === 'OVERRIDE')
        .map(({ settlement }) => settlement),
    ).toEqual(['13.500', '5.00']);
    expect((await verify({ date: TUESDAY, out, run: '1' })).warnings).toMatchObject([{ code: 'stale-prior' }]);
  });

  it('change the exit code only under --fail-on, and name a maturity that the run lacks', async () => {
    const [[name, text]] = Object.entries<string>(monday.published);
    const { command, deliver } = ready(monday);
    deliver({ [name]: `${text}${MONDAY};DI1F45;;13,5;\n` });
    const { exit, log } = await command(MONDAY);
    expect([exit, log().find(({ code }) => code === 'missing-maturity').msg]).toEqual([
      0,
      expect.stringContaining('DI1F45'),
    ]);
    expect((await command(MONDAY, '--fail-on', 'missing')).exit).toBe(4);
  });
});

it('takes files by their content, whatever they are called, and only reads the inbox', async () => {
  const files = Object.values({ ...friday.published, ...monday.market }).map((content, i) => [
    `a/b/download (${i})`,
    content,
  ]);
  const { night, inbox, prices } = desk(Object.fromEntries(files), seriesFiles(MONDAY));
  const before = snapshot(inbox);
  await night(MONDAY);
  expect([prices(MONDAY), snapshot(inbox)]).toEqual([monday.settlements, before]);
});

it('stores a day once when two start together, and settles nothing again if its notes are lost', async () => {
  const { start, runs, out, night } = ready(monday, tuesday);
  expect(await Promise.all([start(TUESDAY).ended, start(TUESDAY).ended])).toEqual([
    [0, null],
    [0, null],
  ]);
  rmSync(join(out, '.nightly'), { recursive: true });
  await night(TUESDAY);
  expect([runs(MONDAY), runs(TUESDAY)]).toEqual([['run-001'], ['run-001']]);
});

it('refuses a bad day with its file and line, and stores nothing of it', async () => {
  const { command, deliver, out } = ready(monday);
  deliver({ [`${MONDAY}/given.csv`]: 'ticker,settlement\nDI1F28,0.135\n' });
  const { exit, log } = await command(MONDAY);
  expect([exit, existsSync(join(out, MONDAY))]).toEqual([2, false]);
  expect(log()[0]).toMatchObject({
    code: 'bad-input',
    date: MONDAY,
    line: 2,
    file: expect.stringMatching(/given.csv$/),
  });
});

describe('init', () => {
  it('prints a cron line whose ordinary night logs nothing above info, and keeps what was accepted', async () => {
    const folder = join(scratch(), "the desk's 100%");
    const cron = (await cli(['init', folder, '--date', MONDAY])).stdout.trim().split('\n').at(-1);
    drop(join(folder, 'inbox'), {
      ...friday.published,
      ...monday.market,
      ...monday.published,
      ...seriesFiles(MONDAY),
    });
    // As cron would run its second command. The first is fetch, which would reach the network.
    const command = cron.split('; ')[1].replaceAll('\\%', '%').replace(' >>', ` --date ${MONDAY} >>`);
    expect(cron).toMatch(/^\d+ \* \* \* \* \S+ \S+ fetch --into /);
    execFileSync('/bin/sh', ['-c', command], { env: {} });

    const log = readFileSync(join(folder, 'nightly.log'), 'utf8')
      .split('\n')
      .filter((line) => line.startsWith('{'))
      .map((line) => JSON.parse(line));
    expect(log.filter(({ level }) => level !== 'info')).toEqual([]);
    expect(log.map(({ code }) => code)).toEqual(
      expect.arrayContaining(['no-offers', 'settled', 'reconciled', 'finished']),
    );
    const run = join(folder, 'out', MONDAY, 'latest');
    expect(JSON.parse(readFileSync(join(run, 'manifest.json'), 'utf8')).warnings).toContainEqual(
      expect.objectContaining({ code: 'no-offers', accepted: true }),
    );
    expect(readFileSync(join(run, 'audit.jsonl'), 'utf8')).toContain('no-offers');
    expect(readCsv(run, 'settlements.csv')).toEqual(monday.settlements);
  });

  it('changes nothing that is there, in that month or a later one', async () => {
    const folder = scratch();
    const { annex, written } = await init({ folder, date: MONDAY });
    expect([annex, written.length]).toEqual([join(folder, 'annexes/2025-05.yaml'), 3]);
    const before = snapshot(folder);
    for (const date of [MONDAY, '2025-08-01'])
      expect(await init({ folder, date })).toMatchObject({ annex, written: [] });
    expect(snapshot(folder)).toEqual(before);
  });
});
