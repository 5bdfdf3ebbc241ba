import { gunzipSync } from 'node:zlib';
import { parse } from 'yaml';
import { groupBy, unique } from '../base/collections.js';
import type { RawAnnex } from '../inputs/annex/schema.js';
import { CONTRACTS } from '../instruments/table.js';
import { maturityCode, parseRoll } from '../instruments/ticker.js';
import type { AuditEntry } from '../pricing/audit.js';
import type { Manifest } from './manifest.js';
import { KEPT } from './render-run.js';
import { Run } from './run.js';

/** What two runs of a day are compared on. */
export interface RunContents {
  readonly manifest: Manifest;
  readonly audit: ReadonlyMap<string, AuditEntry>;
  readonly annex: RawAnnex;
  /** For each input that has rows by ticker, those rows as text. */
  readonly rows: ReadonlyMap<string, ReadonlyMap<string, string>>;
}

const BY_TICKER = {
  trades: 'trades.csv',
  books: 'books.csv.gz',
  orders: 'orders.csv',
  'given price': 'given.csv',
  expiry: 'instruments.csv',
};
/** Inputs that only some contracts read, whole. */
const SHARED: Readonly<Record<string, (entry: AuditEntry) => boolean>> = {
  informants: ({ contract }) => contract === 'DAP',
  index_values: ({ procedure }) => procedure === 'EXPIRY',
  closures: () => true,
};

export async function readContents(run: Run): Promise<RunContents> {
  const { manifest } = run;
  const rows = new Map<string, Map<string, string>>();
  for (const [input, file] of Object.entries(BY_TICKER)) {
    const stored = run.has(`${KEPT}/${file}`) ? await run.read(`${KEPT}/${file}`) : undefined;
    const lines =
      (stored && file.endsWith('.gz') ? gunzipSync(stored) : stored)?.toString().trimEnd().split('\n').slice(1) ??
      [];
    rows.set(
      input,
      new Map(
        [
          ...groupBy(
            input === 'trades' ? lines.filter((line) => line.split(',')[2] !== '') : lines,
            (line) => line.split(',', 1)[0] ?? '',
          ),
        ].map(([ticker, own]) => [ticker, own.join('\n')]),
      ),
    );
  }
  const annex = parse((await run.read(`${KEPT}/annex.yaml`)).toString()) as RawAnnex;
  return { manifest, rows, annex, audit: new Map((await run.audit()).map((entry) => [entry.ticker, entry])) };
}

export function hashesOf({ manifest }: RunContents, role: string): string {
  return manifest.inputs
    .filter((input) => input.role === role)
    .map(({ sha256 }) => sha256)
    .join();
}

function changedKeys(a: Readonly<Record<string, unknown>>, b: Readonly<Record<string, unknown>>): string[] {
  return unique([...Object.keys(a), ...Object.keys(b)]).filter(
    (key) => JSON.stringify(a[key]) !== JSON.stringify(b[key]),
  );
}

function overrideCause({ ticker, override }: AuditEntry): string {
  return override
    ? `override of ${ticker} by ${override.author}: ${override.reason}`
    : `the override of ${ticker} was removed`;
}

/** The inputs that a maturity reads itself and that differ between the runs. */
function ownCauses(a: RunContents, b: RunContents, was: AuditEntry, is: AuditEntry): string[] {
  if (was.override || is.override) return [overrideCause(is)];
  const roll = CONTRACTS.find(({ code }) => code === is.contract)?.roll;
  const isOwn = (ticker: string): boolean => {
    const legs = parseRoll(ticker);
    return (
      ticker === is.ticker ||
      (legs !== undefined &&
        legs.code === roll &&
        [legs.near, legs.far].some((month) => is.ticker.endsWith(maturityCode(month))))
    );
  };
  // An input that both runs read but with other values, or that only one of them had.
  const isRelevant = (label: string): boolean =>
    (label in was.inputs && label in is.inputs) || [...(was.missing ?? []), ...(is.missing ?? [])].includes(label);
  const inputs = changedKeys(was.inputs, is.inputs);
  const describe = (label: string): string =>
    `${label}: ${was.inputs[label] ?? 'absent'} → ${is.inputs[label] ?? 'absent'}`;
  const annex = [is.contract, roll ?? ''].flatMap((code) =>
    changedKeys(a.annex.contracts[code] ?? {}, b.annex.contracts[code] ?? {})
      .filter((key) => !['source', 'assumed', 'max_move'].includes(key))
      .map((key) => `annex ${code}.${key}`),
  );
  // A run keeps only the trades and books that counted, so with the same files a change in them is the annex's doing.
  const supplied = [...b.rows].filter(
    ([input]) => !['trades', 'books'].includes(input) || hashesOf(a, input) !== hashesOf(b, input),
  );
  const rows = supplied.flatMap(([input, now]) => {
    const then = a.rows.get(input);
    return unique([...now.keys(), ...(then?.keys() ?? [])])
      .filter((ticker) => isOwn(ticker) && now.get(ticker) !== then?.get(ticker))
      .map((ticker) => `${input} of ${ticker}`);
  });
  const shared = Object.entries(SHARED).filter(
    ([input, isRead]) =>
      isRead(is) && a.manifest.outputs[`${KEPT}/${input}.csv`] !== b.manifest.outputs[`${KEPT}/${input}.csv`],
  );
  const readsMarket =
    JSON.stringify([was.steps[0], was.bounds]) !== JSON.stringify([is.steps[0], is.bounds]) ||
    was.procedure !== is.procedure ||
    Object.keys(is.depends_on).length === 0;
  return [
    ...inputs.filter(isRelevant).map(describe),
    ...rows,
    ...(readsMarket ? annex : []),
    ...shared.map(([input]) => input),
  ];
}

/** Why a maturity differs between two runs: its own inputs, or those behind the prices it depends on. */
export function causeFinder(a: RunContents, b: RunContents): (ticker: string) => string[] {
  const found = new Map<string, string[]>();
  const isChanged = (ticker: string): boolean =>
    (['settlement', 'procedure'] as const).some(
      (field) => a.audit.get(ticker)?.[field] !== b.audit.get(ticker)?.[field],
    );
  const causesOf = (ticker: string): string[] => {
    const was = a.audit.get(ticker);
    const is = b.audit.get(ticker);
    const known = found.get(ticker);
    if (known) return known;
    if (!was || !is) return [`${ticker} is ${is ? 'now' : 'no longer'} among the maturities settled`];
    // Set first: two maturities may each have been the other's pivot.
    found.set(ticker, []);
    const through =
      was.override || is.override
        ? []
        : unique([...Object.keys(was.depends_on), ...Object.keys(is.depends_on)]).filter(isChanged);
    const causes = unique([...ownCauses(a, b, was, is), ...through.flatMap(causesOf)]);
    const appeared = changedKeys(was.inputs, is.inputs).map(
      (label) => `${label} was ${label in is.inputs ? 'read' : 'no longer read'}`,
    );
    const versions = [a, b].map(({ manifest }) => manifest.program.version);
    const otherwise =
      appeared.length > 0
        ? appeared
        : [
            versions[0] === versions[1]
              ? 'an input that it does not name; compare the inputs folders'
              : `program ${versions.join(' → ')}`,
          ];
    found.set(ticker, causes.length > 0 ? causes : otherwise);
    return found.get(ticker) ?? [];
  };
  return causesOf;
}
