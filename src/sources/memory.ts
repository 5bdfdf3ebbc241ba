import { stringify } from 'csv-stringify/sync';
import { withLayout } from '../assembly/classify.js';
import { type Role, ROLES } from '../assembly/inputs.js';
import type { DaySources } from '../assembly/sources.js';
import { unique } from '../base/collections.js';
import { Decimal } from '../base/decimal.js';
import { Findings, type Place, refuse } from '../base/problems.js';
import type { IsoDate } from '../calendar/date.js';
import type { InputName } from '../inputs/day/names.js';
import { type Source, sourceOfContent, unwrapped } from '../inputs/files/source.js';
import { readMappings } from '../inputs/mapping/read.js';
import { annexSources } from './annexes.js';

/** A row of an input's layout, by its column names. Give a price as text, so that no float comes near it. */
export type InputRow = Readonly<Record<string, string | number | boolean | null | undefined>>;

/** A file's text or bytes, in any format that is read from disk. */
export interface InputContent {
  readonly name: string;
  readonly content: string | Uint8Array;
}

export type InputInMemory = readonly InputRow[] | InputContent | readonly InputContent[];

/** An annex in the YAML layout, as an object. */
export interface AnnexInMemory {
  readonly month: string;
  readonly contracts: Readonly<Record<string, unknown>>;
}

export type DayInMemory = { readonly [name in InputName]?: InputInMemory } & {
  /** The packaged one by default. */
  readonly annex?: AnnexInMemory | InputContent;
  /** The entries of a `layouts.yaml`, or its text. They apply to inputs by their `name`. */
  readonly layouts?: readonly Readonly<Record<string, unknown>>[] | InputContent;
};

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

function isContent(value: unknown): value is InputContent {
  return (
    isObject(value) &&
    typeof value.name === 'string' &&
    (typeof value.content === 'string' || value.content instanceof Uint8Array)
  );
}

function cellOf(value: unknown, place: Place): string {
  if (value === undefined || value === null) return '';
  if (typeof value === 'string' || typeof value === 'boolean' || typeof value === 'bigint') return String(value);
  return typeof value === 'number' && Number.isFinite(value)
    ? new Decimal(value).toFixed()
    : refuse('it is neither text nor a number; give it as text', place);
}

/** Rows go through the reader of files, so that they meet the same checks. The column names count as line 1. */
function sourceOfRows(file: string, rows: readonly Record<string, unknown>[]): Source {
  const columns = unique(rows.flatMap(Object.keys));
  const lines = rows.map((row, i) => columns.map((column) => cellOf(row[column], { file, line: i + 2, column })));
  return { ...sourceOfContent(`${file}.csv`, stringify([columns, ...lines])), name: file };
}

async function sourcesOf(role: Role, value: unknown): Promise<Source[]> {
  const items: unknown[] = [value].flat();
  if (items.every(isContent))
    return (await Promise.all(items.map(({ name, content }) => unwrapped(sourceOfContent(name, content))))).flat();
  if (role === 'annex' ? isObject(value) : role === 'layouts' && Array.isArray(value))
    return [{ ...sourceOfContent(`${role}.json`, JSON.stringify(value)), name: role }];
  if (role !== 'annex' && Array.isArray(value) && items.every(isObject)) return [sourceOfRows(role, items)];
  return refuse(
    `the option ${role} must be ${role === 'annex' ? 'an object in the layout of the annex' : 'a list of rows'}, or { name, content }`,
  );
}

export async function memorySources(
  date: IsoDate,
  inputs: DayInMemory,
  only?: readonly string[],
): Promise<DaySources> {
  const files = new Map<Role, Source[]>();
  for (const role of ROLES) if (inputs[role] !== undefined) files.set(role, await sourcesOf(role, inputs[role]));
  const findings = new Findings();
  const mappings = await readMappings(files.get('layouts') ?? [], { findings });
  findings.throwIfProblems();
  for (const [role, sources] of mappings.length > 0 ? files : []) {
    const own = mappings.filter(({ input }) => input === role);
    files.set(
      role,
      sources.map((source) => (source.name === role ? source : withLayout(source, own))),
    );
  }
  return { date, files, only, ...annexSources() };
}
