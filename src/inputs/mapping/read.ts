// layouts.yaml: a list of entries, each of which describes some files that a desk's own systems write.
//
//   - input: trades
//     files: "NEGOCIOS_*.csv"
//     columns: { ticker: CD_INSTRUMENTO, time: DH_NEGOCIO, price: VL_PRECO, quantity: QT_NEGOCIO }
import * as v from 'valibot';
import { compareText } from '../../base/collections.js';
import { InputError, type Place, type Problem } from '../../base/problems.js';
import type { Source } from '../files/source.js';
import type { Reading } from '../reading.js';
import { readYaml } from '../table/yaml.js';
import type { Mapping } from './mapping.js';
import { checkEntry, describeIssue } from './mistakes.js';
import { type Entry, LAYOUTS } from './schema.js';

function sortedEntries<T>(record: Readonly<Record<string, T>> = {}): [string, T][] {
  return Object.entries(record).sort(([a], [b]) => compareText(a, b));
}

function compiled(entry: Entry, placeAt: (path: readonly string[]) => Place): Mapping {
  const columns = sortedEntries(entry.columns);
  const where = sortedEntries(entry.where).map(([heading, values]) => ({ heading, patterns: [values].flat() }));
  const values = sortedEntries(entry.values).map(
    ([column, meanings]) => [column, Object.entries(meanings)] as const,
  );
  const settings = {
    input: entry.input,
    header: entry.header,
    ignore: [entry.ignore ?? []].flat(),
    tickers: Object.entries(entry.tickers ?? {}),
    ticker: entry.ticker,
    timeFormat: entry.time?.format,
    zone: entry.time?.zone,
    dateFormat: entry.date?.format,
    numbers: entry.numbers,
    skipsOtherDays: entry.other_days === 'skip',
  };
  return {
    ...settings,
    files: [entry.files].flat(),
    columns: new Map(
      columns.map(([column, heading]) => [column, { heading, place: placeAt(['columns', column]) }]),
    ),
    where: where.map((each) => ({ ...each, place: placeAt(['where', each.heading]) })),
    values: new Map(values),
    place: placeAt([]),
    text: JSON.stringify({ ...settings, columns, where, values }),
  };
}

async function entriesIn(source: Source): Promise<Mapping[]> {
  const { value, lineOf } = await readYaml(source);
  const problems: Problem[] = [];
  const placeAt = (path: readonly unknown[]): Place => ({ file: source.name, line: lineOf(path) });
  const complain = (path: readonly unknown[], message: string): void =>
    void problems.push({ ...placeAt(path), column: path.slice(1).join('.') || undefined, message });

  const parsed = v.safeParse(LAYOUTS, value);
  for (const issue of parsed.issues ?? []) {
    const path = issue.path?.map(({ key }) => key) ?? [];
    complain(path, describeIssue(issue, path));
  }
  const entries = parsed.success ? parsed.output : [];
  entries.forEach((entry, i) => checkEntry(entry, (path, message) => complain([i, ...path], message)));
  if (problems.length > 0) throw new InputError(problems);
  return entries.map((entry, i) => compiled(entry, (path) => placeAt([i, ...path])));
}

/** The entries of these files, in order. A file with a mistake gives none, and its problems go to the findings. */
export async function readMappings(sources: readonly Source[], { findings }: Reading): Promise<Mapping[]> {
  const mappings: Mapping[] = [];
  await findings.each(sources, async (source) => mappings.push(...(await entriesIn(source))));
  return mappings;
}
