import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { drop } from '../../scripts/samples/inbox.js';
import { nightly, status } from '../../src/index.js';
import { cli, lines, readCsv, scratch } from './harness.js';

export const DAYS = ['2025-05-27', '2025-05-28', '2025-05-29'];
export const FIRST_PRIOR = lines(
  'ticker,settlement | DI1F27,14.000 | DI1F28,13.600 | DI1F29,13.200 | DI1F30,13.100',
);

export const annexFrom = (start) =>
  JSON.stringify({
    month: '2025-05',
    contracts: {
      DI1: { window: { start, end: '16:20:00' }, min_books: 1, groups: [{ min_quantity: 5, max_spread: '10bp' }] },
    },
  });

/** DI1F27 and DI1F29 trade `bp` above the first prior from 16:14, and DI1F27 also 10 bp higher at 16:11. */
export const tradesAt = (bp) =>
  lines(`ticker,time,price,quantity,id
    DI1F27,16:11:00,${(14.1 + bp / 100).toFixed(3)},10,1
    DI1F27,16:15:00,${(14 + bp / 100).toFixed(3)},10,2
    DI1F29,16:15:00,${(13.2 + bp / 100).toFixed(3)},10,3`);

export const overridesOf = (ticker, price) =>
  lines(`ticker,settlement,reason,author | ${ticker},${price},In the inbox,inbox`);

/** A desk of four DI1 maturities in our own layouts, with the first day's prior in its inbox. */
export function smallDesk(files = {}, options = {}) {
  const root = scratch();
  const inbox = join(root, 'inbox');
  const out = join(root, 'out');
  const params = join(root, 'annexes');
  // Each delivery is a minute later than the last, and all are long enough ago to be whole.
  let age = 100_000;
  const deliver = (more) => drop(inbox, more, (age -= 60));
  const setWindow = (start) => drop(params, { '2025-05.yaml': annexFrom(start) });
  const usual = { inbox, out, params, date: DAYS.at(-1), ...options };
  setWindow('16:14:00');
  deliver({ [`${DAYS[0]}/prior.csv`]: FIRST_PRIOR, 'accepted.csv': 'code\nno-offers\n', ...files });
  const rows = (date) => readCsv(out, date, 'latest/settlements.csv');
  return {
    root,
    inbox,
    out,
    params,
    deliver,
    setWindow,
    rows,
    remove: (...keys) => keys.forEach((key) => rmSync(join(inbox, key), { recursive: true })),
    night: (more = {}) => nightly({ ...usual, ...more }),
    status: (more = {}) => status({ ...usual, ...more }),
    command: (name, ...more) =>
      cli([name, '--inbox', inbox, '--out', out, '--params', params, '--date', usual.date, ...more]),
    price: (date, ticker) => rows(date).find((row) => row.ticker === ticker)?.settlement,
    runs: (date) =>
      existsSync(join(out, date)) ? readdirSync(join(out, date)).filter((name) => name.startsWith('run-')) : [],
  };
}

/** Each day's trades are a basis point above the last's. */
export const THREE_DAYS = Object.fromEntries(DAYS.map((date, i) => [`${date}/trades.csv`, tradesAt(i + 1)]));
