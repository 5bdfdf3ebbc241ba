// Writes the synthetic days under samples/. Each day is settled, and its output becomes the next day's prior.
import { stringify as toCsv } from 'csv-stringify/sync';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { stringify as toYaml } from 'yaml';
import { run } from '../src/index.js';
import { scriptOf } from './samples/fair-prices.js';
import { firstPrior } from './samples/first-prior.js';
import { writeInbox } from './samples/inbox.js';
import { indicatorRows } from './samples/indicators.js';
import { marketRows } from './samples/market.js';
import { ANNEX, DAYS } from './samples/scenario.js';

const LABEL = '# Synthetic sample: not market data\n';
const root = process.argv[2] ?? 'samples';
const out = mkdtempSync(join(tmpdir(), 'b3-settle-samples-'));

let prior = await firstPrior(join(out, 'before'));
for (const [day, date] of DAYS.entries()) {
  const folder = join(root, date);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  const tables = {
    instruments: [['ticker'], ...scriptOf(day).map(([ticker]) => [ticker])],
    ...marketRows(day),
    ...indicatorRows(day),
    accepted: [
      ['code', 'contract', 'reason'],
      ...(day > 0 ? [['rule-not-held', 'BGI', 'The date of its change of rule is not known']] : []),
    ],
  };
  for (const [name, rows] of Object.entries(tables))
    if (rows.length > 1) writeFileSync(join(folder, `${name}.csv`), LABEL + toCsv(rows));
  writeFileSync(join(folder, 'annex.yaml'), LABEL + toYaml({ month: date.slice(0, 7), contracts: ANNEX }));
  writeFileSync(join(folder, 'prior.csv'), LABEL + prior);

  const result = await run({ folder, out });
  if (result.unpriced > 0) throw new Error(`${date} has unpriced maturities; see ${result.folder}`);
  if (day === 0 && result.warnings.length > 0) throw new Error(`${date} has warnings; see ${result.folder}`);
  prior = readFileSync(join(result.folder ?? '', 'settlements.csv'), 'utf8');
}
rmSync(out, { recursive: true });
await writeInbox(join(root, 'inbox'));
