// `npm run bench [-- ticks scale books start history]`: every figure of docs/performance.md, as ratios in one run.
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, renameSync, rmSync, statSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { join } from 'node:path';
import { aligned } from '../src/outputs/text.js';
import { DATE, FULL_DAY_ROWS, writeBooks, writeTicks, zipOf } from './generate.js';

const DATA = 'bench/data';
const REAL = '../shared/data';
const OUT = join(DATA, 'out');

interface Timing {
  readonly seconds: number;
  readonly megabytes: number;
  readonly output: string;
}

const node = (...args: string[]): string[] => [process.execPath, '--require', './bench/peak-memory.cjs', ...args];
const settle = (...args: string[]): string[] => node('bin/b3-settle.js', ...args, '--out', OUT);

function once([command, ...args]: string[]): Timing {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(command, args, { encoding: 'utf8' });
  const seconds = (performance.now() - start) / 1000;
  // A replay that finds differences exits 4.
  if (status !== 0 && status !== 4) throw new Error(`${args.join(' ')} exited ${status}\n${stdout}${stderr}`);
  return { seconds, megabytes: Number(/^peak (\d+)/m.exec(stderr)?.[1]) / 1024, output: stdout };
}

/** Runs the commands in turn, so that a slow moment of the machine falls on all alike, and gives each one's median. */
function race<Name extends string>(rounds: number, commands: Record<Name, string[]>): Record<Name, Timing> {
  const entries = Object.entries<string[]>(commands);
  const timings = Array.from({ length: rounds }, () => entries.map(([, command]) => once(command)));
  const medians = entries.map(([name], i) => {
    const own = timings.map((round) => round[i]).sort((a, b) => a.seconds - b.seconds);
    return [name, { ...own[rounds >> 1], megabytes: Math.max(...own.map(({ megabytes }) => megabytes)) }] as const;
  });
  const rows = medians.map(([name, { seconds, megabytes }]) => [
    `  ${name}`,
    `${seconds.toFixed(3)} s`,
    megabytes ? `${megabytes.toFixed(0)} MB` : '',
  ]);
  console.log(aligned(rows, [1, 2]).join('\n'));
  return Object.fromEntries(medians) as Record<Name, Timing>;
}

function target(what: string, value: number, most: number): void {
  console.log(
    `  ${value <= most ? 'met   ' : 'MISSED'} ${what}: ${Number(value.toPrecision(3))} (at most ${most})`,
  );
}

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

const BENCHMARKS: Record<string, () => Promise<void> | void> = {
  async ticks() {
    const [plain, text] = await fullDay();
    const [zipped, zip] = await dayWith('zip', 'ticks.zip', (path) => zipOf(text, path));
    const t = race(9, {
      'b3-settle run, plain': settle('run', plain, ...ONLY),
      polars: node('bench/peers.js', 'polars', text),
      duckdb: node('bench/peers.js', 'duckdb', text),
      'wc -l': ['wc', '-l', text],
      'b3-settle run, zip': settle('run', zipped, ...ONLY),
      'inflate alone': node('bench/peers.js', 'inflate', zip),
    });
    const [ours, ofZip] = [t['b3-settle run, plain'], t['b3-settle run, zip']];
    const averages = [
      ...[ours, ofZip].map(({ output }) => /DOLM25 +(\S+)/.exec(output)?.[1]),
      t.polars.output,
      t.duckdb.output,
    ];
    console.log(
      `  DOLM25's window average by each: ${averages.map((average) => Number(average).toFixed(3)).join(', ')}`,
    );
    target(
      "plain, over the fastest peer's time",
      ours.seconds / Math.min(t.polars.seconds, t.duckdb.seconds),
      0.8,
    );
    target('zip, over inflate alone', ofZip.seconds / t['inflate alone'].seconds, 1.3);
    target('peak MB', Math.max(ours.megabytes, ofZip.megabytes), 250);
  },

  async scale() {
    const [plain] = await fullDay();
    const [tenfold] = await dayWith('tenfold', 'ticks.txt', (path) => writeTicks(path, 10 * FULL_DAY_ROWS));
    const t = race(3, {
      'one day': settle('run', plain, ...ONLY),
      'ten times the rows': settle('run', tenfold, ...ONLY),
    });
    target('growth in time', t['ten times the rows'].seconds / t['one day'].seconds, 11);
    target('peak MB', t['ten times the rows'].megabytes, 500);
  },

  async books() {
    const [folder] = await dayWith('books', 'books.csv', writeBooks);
    race(1, { 'a day of one-second books for 200 maturities': settle('run', folder, '--only', 'DI1') });
  },

  start() {
    console.log('Start-up');
    const t = race(21, { '--help': node('bin/b3-settle.js', '--help'), 'bare node': node('-e', '') });
    target('ms over bare node', (t['--help'].seconds - t['bare node'].seconds) * 1000, 80);
  },

  history() {
    if (!existsSync(REAL))
      return console.log(`Skipping real days and the replay: there is no reference data in ${REAL}`);
    console.log('Real days');
    const days = race(
      5,
      Object.fromEntries(
        readdirSync(join(REAL, 'days')).map((date) => [date, settle('run', join(REAL, 'days', date))]),
      ),
    );
    target('seconds for the slowest day', Math.max(...Object.values(days).map(({ seconds }) => seconds)), 1);
    const replay = [
      'replay',
      '--published',
      join(REAL, 'published/nine-families_2025-06-10_2026-02-27.csv'),
      '--indicators',
      join(REAL, 'indicators.csv'),
    ];
    const t = race(1, { '181 days': settle(...replay), '181 days, --jobs 1': settle(...replay, '--jobs', '1') });
    target('seconds for 181 days', t['181 days'].seconds, 20);
    target('peak MB', t['181 days'].megabytes, 400);
  },
};

console.log(`Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0]?.model}`);
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BENCHMARKS))
  await BENCHMARKS[name]();
rmSync(OUT, { recursive: true, force: true });
