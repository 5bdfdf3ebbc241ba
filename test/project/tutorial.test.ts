// The figures that the README, LEIAME and tutorial state, against the program and against model-labelled workings
// that use none of its code.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { beforeAll, describe, expect, it, vi } from 'vitest';
import { cli, readCsv, scratch } from '../support/harness.js';

// The pages' commands run as processes, under the real login. Only the approval runs in this one.
vi.mock('node:os', async (original) => ({
  ...(await original<object>()),
  userInfo: () => ({ username: 'second-login', uid: 54_321 }),
}));

const read = (page) => readFileSync(page, 'utf8');
const blocksOf = (page) =>
  [...read(page).matchAll(/```(\w+)\n([^]*?)```/g)].map(([, language, body]) => ({ language, body }));

/** A reader's shell, in an empty folder. It remembers `cd` from one block to the next. */
function openShell() {
  const home = scratch();
  mkdirSync(join(home, 'bin'));
  symlinkSync(resolve('bin/b3-settle.js'), join(home, 'bin/b3-settle'));
  const env = { ...process.env, PATH: `${join(home, 'bin')}:${process.env.PATH}` };
  let cwd = home;
  const type = (commands) => {
    const printed = execFileSync('sh', ['-ec', `${commands}pwd`], { cwd, env, encoding: 'utf8', stdio: 'pipe' });
    cwd = printed.trimEnd().split('\n').at(-1);
    return printed;
  };
  return { home, type };
}

/** The parts of a quoted output that were not printed. An ellipsis stands for anything. */
const notPrinted = (quoted, printed) =>
  quoted
    .split(/…|\n/)
    .map((part) => part.trim())
    .filter((part) => !printed.includes(part));

const DAY = 86_400_000;
const TRADE_DATE = Date.parse('2025-06-10');
const EXPIRY = { DI1F27: '2027-01-04', DI1N27: '2027-07-01', DI1F28: '2028-01-03' };
/** The national holidays that fall on a weekday, up to the last expiry. */
const HOLIDAYS = Object.entries({
  2025: '06-19 11-20 12-25',
  2026: '01-01 02-16 02-17 04-03 04-21 05-01 06-04 09-07 10-12 11-02 11-20 12-25',
  2027: '01-01 02-08 02-09 03-26 04-21 05-27 09-07 10-12 11-02 11-15',
}).flatMap(([year, days]) => days.split(' ').map((day) => Date.parse(`${year}-${day}`)));

const calendarDays = (ticker) => (Date.parse(EXPIRY[ticker]) - TRADE_DATE) / DAY;
const businessDays = (ticker) =>
  Array.from({ length: calendarDays(ticker) }, (_, index) => TRADE_DATE + index * DAY).filter(
    (day) => ![0, 6].includes(new Date(day).getUTCDay()) && !HOLIDAYS.includes(day),
  ).length;
const cents = (amount) => Math.round(amount * 100) / 100;
const pu = (rate, days) => cents(100_000 / (1 + rate / 100) ** (days / 252));

const AVERAGE = (14.05 * 100 + 14.07 * 300) / 400;
const MID = (13.61 + 13.64) / 2;
const BID = 13.84;

/** Equation 1.0 for DI1N27, from its prior and the changes of DI1F27 and DI1F28. */
function interpolated(prior, nearChange, farChange) {
  const share =
    (calendarDays('DI1N27') - calendarDays('DI1F27')) / (calendarDays('DI1F28') - calendarDays('DI1F27'));
  return prior + nearChange + (farChange - nearChange) * share;
}

const headline = (ticker, rate) =>
  `${ticker} settles at ${rate.toFixed(3)} (PU ${pu(rate, businessDays(ticker)).toFixed(2)})`;

describe('the tutorial', () => {
  const page = 'docs/tutorial.md';
  const quotes = [];
  let home;

  beforeAll(async () => {
    const shell = openShell();
    home = shell.home;
    let printed;
    for (const { language, body } of blocksOf(page)) {
      if (language === 'sh') printed = shell.type(body);
      if (language === 'text') quotes.push({ body, printed });
      if (language === 'console') await cli([...body.trim().split(' ').slice(1), '--out', join(home, 'out')]);
    }
  });

  it('quotes what each step prints', () => {
    expect(quotes.length).toBeGreaterThan(10);
    expect(quotes.flatMap(({ body, printed }) => notPrinted(body, printed))).toEqual([]);
  });

  it("has the override approved by a colleague's login", () => {
    const audit = read(join(home, 'out/2025-06-10/latest/audit.jsonl')).trim().split('\n');
    expect(audit.map((line) => JSON.parse(line)).find(({ ticker }) => ticker === 'DI1N27')).toMatchObject({
      settlement: '13.845',
      override: { approval: { approved_by: 'second-login' } },
    });
  });

  it("states the prices that the manual's formulas give", () => {
    const adjustment = workedAdjustment();
    const stated = [...read(page).matchAll(/\*\*(?:R\$)?([\d.]+)\*\*/g)].map(([, figure]) => figure);
    const rates = [
      AVERAGE,
      MID,
      interpolated(13.8, AVERAGE - 14.02, MID - 13.6),
      BID,
      interpolated(13.8, 14.1 - 14.02, MID - 13.6),
    ].map((rate) => rate.toFixed(3));
    const nextDay = interpolated(BID, 14.085 - AVERAGE, 13.645 - MID);
    expect(stated).toEqual([...rates, adjustment.total.toFixed(2), nextDay.toFixed(3)]);
    for (const [ticker, rate] of Object.entries({ DI1F27: AVERAGE, DI1N27: BID, DI1F28: MID }))
      expect(read(page)).toContain(headline(ticker, rate));
  });

  it('shows the working of the adjustment that the program pays', () => {
    const { rows, total } = workedAdjustment();
    for (const row of rows) expect(read(page).replaceAll('−', '-')).toContain(row);
    expect(readCsv(home, 'adjustments.csv')).toMatchObject([{ adjustment_brl: total.toFixed(2) }]);
  });
});

function workedAdjustment() {
  const days = businessDays('DI1F27');
  const today = pu(AVERAGE, days);
  const interest = Math.trunc(1.1465 ** (1 / 252) * 1e7) / 1e7;
  const parts = [
    { from: cents(pu(14.02, days + 1) * interest), contracts: 100 },
    { from: pu(14.07, days), contracts: -40 },
  ].map(({ from, contracts }) => ({ from, contracts, amount: (from - today) * contracts }));
  return {
    rows: parts.map(
      ({ from, contracts, amount }) =>
        `| ${from.toFixed(2)} | ${(from - today).toFixed(2)} | ${contracts} | ${amount.toFixed(2)} |`,
    ),
    total: parts.reduce((sum, { amount }) => sum + amount, 0),
  };
}

it.each([
  ['README.md', AVERAGE.toFixed(3)],
  ['LEIAME.md', AVERAGE.toFixed(3).replace('.', ',')],
])('the two files of %s give the price that it states', (page, price) => {
  const { home, type } = openShell();
  type(blocksOf(page).find(({ body }) => body.includes('trades.csv <<')).body);
  expect(read(page)).toContain(`/ 400 = **${price}**`);
  expect(read(join(home, 'out/2025-06-10/latest/settlements.csv'))).toMatch(new RegExp(`2027-01-04.${price}.*P1`));
});

it('LEIAME quotes the right PU', () => {
  expect(read('LEIAME.md')).toContain(headline('DI1F27', AVERAGE));
});
