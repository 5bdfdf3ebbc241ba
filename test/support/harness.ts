import { cpSync, mkdirSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { inject } from 'vitest';
import { describeProblem } from '../../src/base/problems.js';
import { main } from '../../src/cli/main.js';
import { InputError, run, settle } from '../../src/index.js';

export const scratch = () => mkdtempSync(join(inject('scratchRoot'), 'x'));

/** Text written inside a test: lines lose their indentation, and " | " separates lines too. */
export const lines = (text) =>
  `${text
    .trim()
    .split(/\s*\n\s*| \| /)
    .join('\n')}\n`;

const HEADERS = {
  trades: 'ticker,time,price,quantity',
  books: 'ticker,time,side,price,quantity',
  orders: 'ticker,side,price,quantity,modified',
  prior: 'ticker,settlement',
  given: 'ticker,settlement',
  overrides: 'ticker,settlement,reason,author',
  indicators: 'date,name,value,key',
  instruments: 'ticker',
};

/** A name with an extension is written as it is; a bare input name is CSV, and gets its usual header unless it has one. */
function fileOf(name, content) {
  if (name.includes('.')) return { name, content };
  return {
    name: `${name}.csv`,
    content: lines(/^\s*[a-z]/.test(`${content}`) ? content : `${HEADERS[name]}\n${content}`),
  };
}

export function folderWith(files, folder = scratch()) {
  for (const [name, content] of Object.entries<string | Uint8Array>(files)) {
    if (content === undefined) continue;
    const file = fileOf(name, content);
    mkdirSync(dirname(join(folder, file.name)), { recursive: true });
    writeFileSync(join(folder, file.name), file.content);
  }
  return folder;
}

export const fileWith = (content, name = 'file') =>
  join(folderWith({ [name]: content }), name.includes('.') ? name : `${name}.csv`);

export function dayFolder(date, { annex = {}, ...files }) {
  const own =
    typeof annex === 'object'
      ? { 'annex.yaml': JSON.stringify({ month: date.slice(0, 7), contracts: annex }) }
      : {};
  return folderWith({ ...own, ...files }, join(scratch(), date));
}

export function sampleCopy(date) {
  const folder = join(scratch(), date);
  cpSync(join('samples', date), folder, { recursive: true });
  return folder;
}

/** The options of `settle` for files named as their inputs are. */
function inMemory(date, { annex = {}, ...files }) {
  const given = Object.entries(files).filter(([, content]) => content !== undefined);
  return {
    date,
    ...(typeof annex === 'object' && { annex: { month: date.slice(0, 7), contracts: annex } }),
    ...Object.fromEntries(given.map(([name, content]) => [name, fileOf(name, content)])),
  };
}

/** A day is settled in memory, unless the test is about its files or the store. */
function settleAnyhow(date, files, options) {
  const needsFolder =
    'positions' in files ||
    Object.keys(files).some((name) => name.includes('.')) ||
    Object.keys(options).some((name) => !['only', 'strict', 'numberStyle'].includes(name));
  return needsFolder
    ? run({ folder: dayFolder(date, files), out: scratch(), ...options })
    : settle({ ...inMemory(date, files), ...options });
}

/** Settles a day, and gives each maturity as "price procedure [bound]". */
export async function settleDay(date, files, options = {}) {
  const result = await settleAnyhow(date, files, options);
  const prices = Object.fromEntries(
    result.settlements.map((row) => [row.ticker, `${row.settlement} ${row.procedure} ${row.bound}`.trim()]),
  );
  return {
    ...result,
    prices,
    codes: result.warnings.map(({ code }) => code),
    row: (ticker) => result.settlements.find((row) => row.ticker === ticker),
    entry: (ticker) => result.audit.find((entry) => entry.ticker === ticker),
  };
}

export const pricesOf = async (date, files, options = {}) => (await settleDay(date, files, options)).prices;

/** The problems that a refused job lists, with folders left out of the file names. */
export async function problemsOf(job) {
  const error = await job.then(
    () => new Error('the input was accepted'),
    (thrown) => thrown,
  );
  if (!(error instanceof InputError)) throw error;
  return error.problems.map((problem) => describeProblem(problem).replace(/(?<=^|\s)\/\S*\//g, ''));
}

export async function cli(args, { isTTY = false } = {}) {
  const output = { stdout: '', stderr: '' };
  const stream = (name) => ({ isTTY, write: (text) => (output[name] += text) });
  const exit = await main(args, { stdout: stream('stdout'), stderr: stream('stderr') });
  const log = () =>
    output.stderr
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
  return { exit, ...output, log };
}

const rowsOf = (csv) =>
  parse<Record<string, string>>(csv, { columns: true, comment: '#', comment_no_infix: true });
export const readCsv = (...path) => rowsOf(readFileSync(join(...path)));
