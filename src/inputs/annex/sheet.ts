import { ensure } from '../../base/collections.js';
import { Decimal } from '../../base/decimal.js';
import { LIMITS } from '../../base/limits.js';
import { Findings, refuse } from '../../base/problems.js';
import { formatTime } from '../../calendar/time.js';
import type { Source } from '../files/source.js';
import type { Reading } from '../reading.js';
import type { Row } from '../table/row.js';
import { type Layout, readTable } from '../table/table.js';
import type { YamlFile } from '../table/yaml.js';

type Tree = Record<string, unknown>;
type Read = (row: Row, column: string) => string;

const text: Read = (row, column) => row.freeText(column);
const code: Read = (row, column) => row.code(column);
const word: Read = (row, column) => row.text(column).toLowerCase();
const count: Read = (row, column) => `${row.count(column)}`;
const flag: Read = (row, column) => `${row.flag(column)}`;
const month: Read = (row, column) => row.month(column);
const number: Read = (row, column) => row.decimal(column).toFixed();
const time: Read = (row, column) => formatTime(row.moment(column).time);
const limit: Read = (row, column) => {
  const [, amount = '', unit] = /^(.*?)\s*(bps?|%)?$/i.exec(row.text(column)) ?? [];
  if (amount.toLowerCase() === 'none') return 'none';
  const figure = row.plain(amount, column);
  return (/e/i.test(figure) ? new Decimal(figure).toFixed() : figure) + (unit ?? row.unit(column));
};

/** Where each column of a time goes: `us_winter_call_end` is `us_winter.call.end`. */
const TIMES = new Map(
  [[], ['us_winter']]
    .flatMap((season) => ['window', 'call', 'settlement_window'].map((period) => [...season, period]))
    .flatMap((period) => ['start', 'end'].map((end) => [...period, end]))
    .concat([['extended_from'], ['us_winter', 'extended_from']])
    .map((path) => [path.join('_'), path]),
);

/** A contract's own values, each with its path in the YAML layout. They may be on any of its rows. */
// prettier-ignore
const SINGLE: Readonly<Record<string, Read>> = {
  source: text, inferred: text, assumed: flag, confirmed: word, min_books: count, min_exposure_seconds: count, count_call_trades: flag, max_move: limit,
  min_informants: count, min_informant_volume: count, sequence: code, name: text, decimals: count, expiry: text, tick: number,
  underlying: code, point_value: number, point_currency: code,
  ...Object.fromEntries([...TIMES.keys()].map((column) => [column, time])),
};
const GROUP: Readonly<Record<string, Read>> = {
  through: month,
  months_ahead: count,
  years_ahead: count,
  min_quantity: count,
  min_trades: count,
  max_spread: limit,
};

const LAYOUT: Layout = {
  name: 'the annex',
  required: ['contract'],
  optional: [
    'month',
    ...Object.keys(SINGLE),
    ...Object.keys(GROUP),
    'block',
    'key',
    'season',
    'factor',
    'averaged',
  ],
  numbers: ['max_spread', 'max_move', 'factor', 'tick', 'point_value'],
  isSmall: (_, column) => column !== 'point_value',
  isClosed: true,
};

/** The annex as a table, one row per group, block or season, turned into the YAML layout. */
export async function readAnnexSheet(source: Source, reading: Reading): Promise<YamlFile> {
  const contracts = new Map<string, Tree>();
  const annex: Tree = { month: /\d{4}-\d\d/.exec(source.base)?.[0] };
  const months: Tree = {};
  const lines = new Map<string, number>();
  const findings = new Findings();
  let rows = 0;
  await readTable(source, LAYOUT, { ...reading, findings }, (row) => {
    if (++rows > LIMITS.annexRows)
      refuse(
        `the annex has over ${LIMITS.annexRows} rows, the limit; check that this is the right file`,
        row.place,
      );
    const contract = row.code('contract');
    const entry = ensure(contracts, contract, (): Tree => ({}));
    const mark = (...path: unknown[]): unknown =>
      ensure(lines, ['contracts', contract, ...path].join(), () => row.line);
    const set = (tree: Tree, key: string, column: string, value: string): void => {
      if ((tree[key] ??= value) !== value)
        row.fail(`an earlier row gives another ${column}; keep one value`, column);
    };
    const append = (key: string, item: unknown): unknown =>
      mark(key, ((entry[key] ??= []) as unknown[]).push(item) - 1);
    mark();
    if (row.has('month')) set(months, 'month', 'month', row.month('month'));
    for (const [column, read] of Object.entries(SINGLE).filter(([name]) => row.has(name))) {
      const path = TIMES.get(column) ?? [column];
      const parent = path.slice(0, -1).reduce((tree, key) => (tree[key] ??= {}) as Tree, entry);
      set(parent, path.at(-1) ?? column, column, read(row, column));
      path.forEach((_, depth) => mark(...path.slice(0, depth + 1)));
    }
    const group = Object.entries(GROUP).filter(([column]) => row.has(column));
    if (group.length > 0)
      append('groups', Object.fromEntries(group.map(([column, read]) => [column, read(row, column)])));
    if (row.has('block'))
      append('blocks', { maturities: row.code('block'), ...(row.has('key') && { key: row.code('key') }) });
    if (row.has('averaged')) append('averaged', row.month('averaged'));
    if (row.has('season'))
      set((entry.seasonality ??= {}) as Tree, row.code('season'), 'factor', number(row, 'factor'));
  });
  for (const { code, message } of findings.warnings) reading.findings.warn(code, message);
  // What is left without a bad row is no annex, and checking it would only blame the other rows.
  findings.throwIfProblems();
  const lineOf = (path: readonly unknown[]): number | undefined =>
    path.length === 0 ? 1 : (lines.get(path.join()) ?? lineOf(path.slice(0, -1)));
  return { value: { ...annex, ...months, contracts: Object.fromEntries(contracts) }, lineOf };
}
