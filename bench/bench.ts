// `npm run bench [-- ticks trades books scale start history]`: every figure of docs/performance.md, as ratios in one run.
import { execSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { di1History } from '../test/support/di1-history.js';
import { DATE, FULL_DAY_ROWS, writeBooks, writeTicks, writeTrades, zipOf } from './generate.js';
import { race, target, type Timing } from './race.js';

const DATA = 'bench/data';
const REAL = '../shared/data';
const OUT = join(DATA, 'out');
const RELEASE = 'bcdd691';

const node = (...args: string[]): string[] => [process.execPath, '--require', './bench/peak-memory.cjs', ...args];
const settle = (...args: string[]): string[] => node('bin/b3-settle.js', ...args, '--out', OUT);

/** The first sample day, with a generated file in place of its own. The file is kept for the next run. */
async function dayWith(
  name: string,
  file: string,
  write: (path: string) => unknown,
): Promise<[folder: string, file: string]> {
  const folder = join(DATA, name, DATE);
  const path = join(folder, file);
  if (!existsSync(path)) {
    mkdirSync(folder, { recursive: true });
    await write(join(DATA, 'partial'));
    renameSync(join(DATA, 'partial'), path);
  }
  const replaced = file.startsWith('books') ? ['books.csv', 'instruments.csv'] : ['trades.csv'];
  for (const input of readdirSync(join('samples', DATE)).filter((each) => !replaced.includes(each)))
    cpSync(join('samples', DATE, input), join(folder, input));
  console.log(`${path}: ${(statSync(path).size / 1e6).toFixed(0)} MB`);
  return [folder, path];
}

const fullDay = () => dayWith('plain', 'ticks.txt', (path) => writeTicks(path, FULL_DAY_ROWS));
// The generated day has no trades for a few of the sample's contracts, so they are left out.
const ONLY = ['--only', 'DI1,DDI,DOL,WDO,OC1,DCO,IND,WIN,BGI,CCM,ICF,BIT,ISP,WSP,EUR,JPY,PETRP'];

const tradesDay = () => dayWith('trades', 'trades.csv', (path) => writeTrades(path, FULL_DAY_ROWS));

const peers = (file: string, layout: string) => ({
  polars: node('bench/peers.js', 'polars', file, layout),
  duckdb: node('bench/peers.js', 'duckdb', file, layout),
});

/** The averages are printed to show that all three did the work. */
function againstPeers(
  ours: Timing,
  { polars, duckdb }: Record<'polars' | 'duckdb', Timing>,
  ticker: string,
  most: number,
): void {
  const rows = parse<Record<string, string>>(readFileSync(join(OUT, DATE, 'latest/settlements.csv')), {
    columns: true,
  });
  const averages = [rows.find((row) => row.ticker === ticker)?.settlement, polars.output, duckdb.output];
  console.log(`  ${ticker} by each: ${averages.map((average) => Number(average).toFixed(3)).join(', ')}`);
  target("over the fastest peer's time", ours.seconds / Math.min(polars.seconds, duckdb.seconds), most);
  target('peak MB', ours.megabytes, 250);
}

/** The first release, built from this repository's history. */
function release(...args: string[]): string[] {
  const folder = join(DATA, RELEASE);
  if (!existsSync(join(folder, 'dist'))) {
    mkdirSync(folder, { recursive: true });
    execSync(`git archive ${RELEASE} | tar -x -C ${folder} && cd ${folder} && npm ci`, { stdio: 'ignore' });
    // Or else the linter would take it for a fault of this package.
    execSync('npm pkg delete exports', { cwd: folder });
  }
  return node(join(folder, 'bin/b3-settle.js'), ...args, '--out', OUT);
}

function againstRelease(title: string, rounds: number, args: string[]): Timing {
  console.log(title);
  const { now, before } = race(rounds, { now: settle('replay', ...args), before: release('replay', ...args) });
  target(`over the time of ${RELEASE}`, now.seconds / before.seconds, 0.333);
  return now;
}

const BENCHMARKS: Record<string, () => Promise<void> | void> = {
  async ticks() {
    const [plain, text] = await fullDay();
    const [zipped, zip] = await dayWith('zip', 'ticks.zip', (path) => zipOf(text, path));
    const t = race(9, {
      plain: settle('run', plain, ...ONLY),
      ...peers(text, 'ticks'),
      'SHA-256 alone': node('bench/peers.js', 'hash', text),
      zip: settle('run', zipped, ...ONLY),
      inflate: node('bench/peers.js', 'inflate', zip),
    });
    againstPeers(t.plain, t, 'DOLM25', 0.7);
    target('zip, over inflate alone', t.zip.seconds / t.inflate.seconds, 1.3);
    target('zip, peak MB', t.zip.megabytes, 250);
  },

  async trades() {
    const [folder, file] = await tradesDay();
    const t = race(9, { run: settle('run', folder, ...ONLY), ...peers(file, 'trades') });
    againstPeers(t.run, t, 'DOLM25', 1);
  },

  async books() {
    const [folder, file] = await dayWith('books', 'books.csv', writeBooks);
    const t = race(9, { run: settle('run', folder, '--only', 'DI1'), ...peers(file, 'books') });
    againstPeers(t.run, t, 'DI1G27', 1);
  },

  async scale() {
    for (const [[day], name, write] of [
      [await fullDay(), 'ticks.txt', writeTicks],
      [await tradesDay(), 'trades.csv', writeTrades],
    ] as const) {
      const [tenfold] = await dayWith(`tenfold-${name}`, name, (path) => write(path, 10 * FULL_DAY_ROWS));
      const t = race(3, { day: settle('run', day, ...ONLY), tenfold: settle('run', tenfold, ...ONLY) });
      target('growth in time', t.tenfold.seconds / t.day.seconds, 11);
    }
  },

  start() {
    console.log('Start-up');
    const t = race(21, { '--help': node('bin/b3-settle.js', '--help'), 'bare node': node('-e', '') });
    target('ms over bare node', (t['--help'].seconds - t['bare node'].seconds) * 1000, 80);
  },

  history() {
    const decade = join(DATA, 'di1-ten-years.csv');
    writeFileSync(decade, di1History({ from: '2015-03-02', to: '2025-03-02' }));
    target('peak MB', againstRelease('Ten synthetic years of DI1', 3, ['--published', decade]).megabytes, 300);
    if (!existsSync(REAL)) return console.log(`Skipping the 181 days: there is no reference data in ${REAL}`);
    const published = join(REAL, 'published/nine-families_2025-06-10_2026-02-27.csv');
    againstRelease('181 real days', 9, ['--published', published, '--indicators', join(REAL, 'indicators.csv')]);
  },
};

console.log(`Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0]?.model}`);
mkdirSync(DATA, { recursive: true });
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BENCHMARKS))
  await BENCHMARKS[name]();
rmSync(OUT, { recursive: true, force: true });
