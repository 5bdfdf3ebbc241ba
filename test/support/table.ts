import { describeProblem, Findings } from '../../src/base/problems.js';
import { openSources } from '../../src/sources/files.js';
import { readTable } from '../../src/inputs/table/table.js';
import { fileWith } from './harness.js';

const LAYOUT = { name: 'prices', required: ['ticker', 'price'], optional: ['reason', 'time'], numbers: ['price'] };

const usual = (row) =>
  [row.ticker(), row.decimal('price').toFixed(), row.optional('reason', 'text')].filter(Boolean).join(' ');

/** Reads a small table of prices: a string for each good row, and what is said of the others. */
export async function tableOf(name, content, read: (row) => unknown = usual) {
  const findings = new Findings();
  const rows: unknown[] = [];
  await findings.attempt(async () => {
    for (const source of await openSources(fileWith(content, name)))
      await readTable(source, LAYOUT, { findings }, (row) => rows.push(read(row)));
  });
  const short = (text) => text.replace(/^\S*[/\\]/, '');
  return {
    rows,
    problems: findings.problems.map((problem) => short(describeProblem(problem))),
    warnings: findings.warnings.map(({ code, message }) => `${code} ${short(message)}`),
  };
}

export const clean = (...rows) => ({ rows, problems: [], warnings: [] });
