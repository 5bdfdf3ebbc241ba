// Any of our tables as a list in YAML or JSON. Each item is a row, and its keys are the columns:
//
//   - { ticker: DI1H25, settlement: 13.16 }
import { isSeq, LineCounter, type ParsedNode, visit } from 'yaml';
import { LIMITS } from '../../base/limits.js';
import { refuse } from '../../base/problems.js';
import { quoted } from '../../base/wording.js';
import type { Source } from '../files/source.js';
import type { Grid, GridRow } from './grid.js';
import { notAList, piecesOf } from './yaml-list.js';
import { isEmpty, valueOf, yamlText } from './yaml.js';

interface Item {
  readonly line: number;
  readonly values: Readonly<Partial<Record<string, string | null>>>;
  readonly fault?: string;
}

const NOTHING = /^(null|Null|NULL|~)$/;
const BATCH_ROWS = 500;

function itemOf(value: unknown, line: number): Item {
  if (typeof value !== 'object' || value === null || Array.isArray(value))
    return { line, values: {}, fault: 'expected a row of "column: value" pairs' };
  const pairs: [string, unknown][] = Object.entries(value);
  const values = Object.fromEntries(pairs.map(([key, each]) => [key, typeof each === 'string' ? each : null]));
  const [key, odd] = pairs.find(([, each]) => typeof each !== 'string') ?? [];
  if (key === undefined) return { line, values };
  // `{ settlement: 13,16 }` is a settlement of 13, and a key named 16.
  if (odd === null) {
    const fault = `${quoted(key)} stands alone, as a comma ends a value between braces; put quotes around the whole value`;
    return { line, values: Object.fromEntries(Object.entries(values).filter(([, each]) => each !== null)), fault };
  }
  return { line, values, fault: `${key} holds more than one value; write a row of "column: value" pairs` };
}

/** Nothing for a file without a list, not even an empty one. */
function itemsOf(text: string, file: string): Item[] | undefined {
  const lines = new LineCounter();
  // A row may refer to an anchor in an earlier piece.
  const anchored = new Map<string, ParsedNode>();
  const mayHaveAnchors = text.includes('&');
  let items: Item[] | undefined;
  let faults = 0;
  for (const piece of piecesOf(text, lines, file)) {
    const list = isSeq<ParsedNode>(piece.contents) ? piece.contents.items : undefined;
    const earlier = [...anchored.values()];
    list?.unshift(...earlier);
    const values = valueOf(piece, lines, file) as unknown[];
    if (isEmpty(piece)) continue;
    if (!list) notAList(file, lines.linePos(piece.contents?.range[0] ?? 0).line);
    items ??= [];
    for (const [i, node] of list.entries()) {
      if (i < earlier.length || values[i] === '') continue;
      const item = itemOf(
        values[i],
        lines.linePos((node.range as ParsedNode['range'] | undefined)?.[0] ?? 0).line,
      );
      if (item.fault || Object.keys(item.values).length > 0) items.push(item);
      if (item.fault && ++faults > LIMITS.problems) return items;
    }
    if (!mayHaveAnchors) continue;
    visit(piece, { Value: (_, node) => void (node.anchor && anchored.set(node.anchor, node as ParsedNode)) });
    for (const name of [...anchored.keys()].slice(0, -LIMITS.yamlAliases)) anchored.delete(name);
  }
  return items;
}

/** A list of rows. JSON is read the same way, being YAML. Nothing for `[]`. */
export async function yamlGrid(source: Source): Promise<Grid | undefined> {
  const file = source.name;
  const items = itemsOf(await yamlText(source), file);
  // A failed export leaves an empty file, which must not pass for a day without overrides.
  if (!items) refuse('the file is empty; write [] if it is meant to have no rows', { file });
  const keys = new Set<string>();
  for (const { values } of items) for (const key of Object.keys(values)) keys.add(key);
  if (keys.size > LIMITS.yamlColumns)
    refuse(`its rows have over ${LIMITS.yamlColumns} different keys; a key names a column`, { file });
  if (keys.size === 0) return items[0]?.fault ? refuse(items[0].fault, { file, line: items[0].line }) : undefined;
  const columns = [...keys];
  const rowOf = ({ line, values, fault }: Item): GridRow => ({
    line,
    fault,
    cells: columns.map((column) =>
      (Object.hasOwn(values, column) ? (values[column] ?? '') : '').replace(NOTHING, ''),
    ),
  });
  return {
    leaning: 'en',
    *rows() {
      yield [{ line: 0, cells: columns }];
      for (let from = 0; from < items.length; from += BATCH_ROWS)
        yield items.slice(from, from + BATCH_ROWS).map(rowOf);
    },
  };
}
