// `node scenarios.js <package> <day folder>` prints the median milliseconds of `settle` in a warm process. Each scenario
// gives the day's inputs as rows, with DI1's market prices moved.
import { existsSync, readFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { performance } from 'node:perf_hooks';
import { pathToFileURL } from 'node:url';
import { parse } from 'csv-parse/sync';

const WARM_UP = 100;
const TIMED = 300;

const [installed, folder] = process.argv.slice(2);
const { settle } = await import(pathToFileURL(resolve(installed, 'dist/index.js')).href);

const day = { date: basename(folder), only: ['DI1', 'FRC', 'DDI', 'DOL', 'WDO'] };
const isWanted = ({ ticker }) => ticker === undefined || day.only.includes(ticker.slice(0, 3));
for (const input of ['trades', 'given', 'prior', 'instruments', 'indicators']) {
  const path = join(folder, `${input}.csv`);
  if (existsSync(path)) day[input] = parse(readFileSync(path), { columns: true, comment: '#' }).filter(isWanted);
}

const [market, column] = day.given ? ['given', 'settlement'] : ['trades', 'price'];
const times = [];
for (let i = 0; i < WARM_UP + TIMED; i++) {
  const moved = day[market].map((row) =>
    row.ticker.startsWith('DI1') ? { ...row, [column]: (Number(row[column]) + i / 1000).toFixed(3) } : row,
  );
  const start = performance.now();
  const { settlements } = await settle({ ...day, [market]: moved });
  times.push(performance.now() - start);
  if (!settlements.some(({ ticker, settlement }) => ticker.startsWith('WDO') && settlement))
    throw new Error('unpriced');
}
console.log(times.slice(WARM_UP).sort((a, b) => a - b)[TIMED / 2]);
