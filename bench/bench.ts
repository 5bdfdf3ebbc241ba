// `npm run bench [-- ticks trades books settle commands nightly replay]` times the packed and installed product, and prints
// the table of docs/performance.md. `--prepare` only generates the data, and `--rounds N` sets how often each is timed.
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { parse } from 'csv-parse/sync';
import { di1History } from '../test/support/di1-history.js';
import { type Day, daysInForms, tickDays } from './days.js';
import { BOOK_FORMS, DATE, TRADE_FORMS, writeBooks, writeTrades } from './generate.js';
import { b3Settle, DATA, install, PACKAGE } from './install.js';
import { type Command, once, race, type Timing } from './race.js';
import { decadeDesk, monthDesk } from './stores.js';
import { addMilliseconds, addRatio, addTiming, table } from './table.js';

const { values: flags, positionals: parts } = parseArgs({
  allowPositionals: true,
  options: { prepare: { type: 'boolean' }, rounds: { type: 'string', default: '7' } },
});
const ROUNDS = Number(flags.rounds);
const OUT = join(DATA, 'out');
const REAL_DAY = '../shared/data/days/2025-02-03';
/** The generated day has no trades for a few of the sample's contracts, so they are left out. */
const TRADED = 'DI1,DDI,DOL,WDO,OC1,DCO,IND,WIN,BGI,CCM,ICF,BIT,ISP,WSP,EUR,JPY,PETRP';

const peer = (...args: string[]): string[] => ['bench/peers.js', ...args];

/** Into an empty store of its own, so that every round does the same work. */
function run(name: string, folder: string, ...more: string[]): Command {
  return () => {
    rmSync(join(OUT, name), { recursive: true, force: true });
    return b3Settle('run', folder, '--out', join(OUT, name), ...more);
  };
}

/** A fast wrong answer is no result. polars ignores cancellations and rounds nothing, so it only comes close. */
function checkAgreement(names: readonly string[], ticker: string, polars: Timing): void {
  const prices = names.map((name) => {
    const rows = parse<Record<string, string>>(readFileSync(join(OUT, name, DATE, 'latest/settlements.csv')), {
      columns: true,
    });
    return rows.find((row) => row.ticker === ticker)?.settlement;
  });
  console.log(`  ${ticker} is ${prices.join(', ')}, and by polars ${Number(polars.output).toFixed(3)}`);
  if (new Set(prices).size > 1 || !(Math.abs(Number(prices[0]) / Number(polars.output) - 1) < 1e-3))
    throw new Error('the prices differ');
}

function raceForms(input: 'trades' | 'books', days: Record<string, Day>, only: string, ticker: string): void {
  const runs = Object.entries(days).map(([name, { folder }]) => [name, run(name, folder, '--only', only)]);
  const { file } = days.plain;
  const times = race(ROUNDS, {
    ...Object.fromEntries(runs),
    polars: peer('polars', file, input),
    hash: peer('hash', file),
  });
  checkAgreement(Object.keys(days), ticker, times.polars);
  addRatio(`\`${input}.csv\`, plain`, times.plain, 'polars', times.polars, 1);
  for (const name of Object.keys(days).slice(1)) addRatio(`… ${name}`, times[name], 'plain', times.plain, 1.5);
}

/** Each prepares its data, and gives what times it. */
const PARTS: Record<string, () => Promise<() => void> | (() => void)> = {
  async ticks() {
    const { plain, zip } = await tickDays();
    return () => {
      const times = race(ROUNDS, {
        plain: run('plain', plain.folder, '--only', TRADED),
        polars: peer('polars', plain.file, 'ticks'),
        zip: run('zip', zip.folder, '--only', TRADED),
        inflate: peer('inflate', zip.file),
        hash: peer('hash', plain.file),
      });
      checkAgreement(['plain', 'zip'], 'DOLM25', times.polars);
      addRatio("B3's ticks", times.plain, 'polars', times.polars, 1);
      addRatio('… zipped', times.zip, 'inflating alone', times.inflate);
    };
  },

  async trades() {
    const days = await daysInForms('trades', TRADE_FORMS, writeTrades);
    return () => raceForms('trades', days, TRADED, 'DOLM25');
  },

  async books() {
    const days = await daysInForms('books', BOOK_FORMS, writeBooks);
    return () => raceForms('books', days, 'DI1', 'DI1G27');
  },

  settle: () => () => {
    const isReal = existsSync(REAL_DAY);
    const { output } = once(['bench/scenarios.js', PACKAGE, isReal ? REAL_DAY : join('samples', DATE)]);
    addMilliseconds(
      `\`settle\` in a warm process, on ${isReal ? 'a real' : 'the sample'} day`,
      Number(output),
      20,
    );
  },

  commands() {
    const desk = ['--inbox', 'samples/inbox', '--out', join(OUT, 'inbox'), '--date', '2025-06-02'];
    return () => {
      once(b3Settle('nightly', ...desk));
      const times = race(3 * ROUNDS, {
        run: run('sample', join('samples', DATE)),
        whatif: b3Settle('whatif', '--date', DATE, '--out', join(OUT, 'sample'), '--shift', 'DI1=+10bp'),
        status: b3Settle('status', ...desk),
        'bare Node': ['-e', ''],
      });
      addRatio('`run` on the sample day', times.run, 'bare Node', times['bare Node']);
      addRatio('`whatif` on that day', times.whatif, '`run`', times.run, 1);
      addRatio('`status` on the sample inbox', times.status, '`run`', times.run, 1);
    };
  },

  nightly() {
    const month = monthDesk();
    const decade = decadeDesk();
    return () => {
      const idle = race(ROUNDS, {
        'a month, idle': month.withNothingNew,
        'ten years, idle': decade.withNothingNew,
      });
      const busy = race(ROUNDS, { 'a month, a day': month.withNewDay, 'ten years, a day': decade.withNewDay });
      addRatio(
        '`nightly` on ten years, with nothing new',
        idle['ten years, idle'],
        'one month',
        idle['a month, idle'],
        1.5,
      );
      addRatio('… with one new day', busy['ten years, a day'], 'one month', busy['a month, a day'], 1.5);
    };
  },

  replay() {
    const history = join(DATA, 'di1-ten-years.csv');
    if (!existsSync(history)) writeFileSync(history, di1History({ from: '2015-03-02', to: '2025-03-02' }));
    return () =>
      addTiming('`replay` of ten years of DI1', once(b3Settle('replay', '--published', history, '--out', OUT)));
  },
};

const unknown = parts.find((name) => !(name in PARTS));
if (unknown) throw new Error(`there is no part ${unknown}; the parts are ${Object.keys(PARTS).join(', ')}`);
console.log(`Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0]?.model}`);
install();
for (const name of parts.length > 0 ? parts : Object.keys(PARTS)) {
  console.log(name);
  const time = await PARTS[name]();
  if (!flags.prepare) time();
  rmSync(OUT, { recursive: true, force: true });
}
if (!flags.prepare) console.log(`\n${table()}`);
