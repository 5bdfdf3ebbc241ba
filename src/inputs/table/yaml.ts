import { type Document, isMap, isNode, isSeq, LineCounter, parseDocument } from 'yaml';
import { unique } from '../../base/collections.js';
import { LIMITS } from '../../base/limits.js';
import { errorMessage, InputError, refuse } from '../../base/problems.js';
import type { Source } from '../files/source.js';
import { wholeText } from '../files/text.js';
import type { Grid } from './grid.js';

export interface YamlFile {
  /** Every scalar is a string: the failsafe schema keeps `0.10` from becoming a float. */
  readonly value: unknown;
  /** The line of the value at this path, or of the nearest one above it. */
  readonly lineOf: (path: readonly unknown[]) => number | undefined;
}

function nodeAt(document: Document, path: readonly unknown[]): unknown {
  const parent: unknown = document.getIn(path.slice(0, -1), true);
  const key = isMap(parent) ? parent.items.find((pair) => String(pair.key) === path.at(-1))?.key : undefined;
  if (path.length === 0) return document.contents;
  return key ?? (isSeq(parent) ? parent.get(path.at(-1), true) : undefined) ?? nodeAt(document, path.slice(0, -1));
}

export async function readYaml(source: Source): Promise<YamlFile> {
  const file = source.name;
  const lineCounter = new LineCounter();
  const document = parseDocument(await wholeText(source), {
    schema: 'failsafe',
    lineCounter,
    prettyErrors: false,
    merge: true,
    logLevel: 'silent',
  });
  const lineAt = (offset: number): number => lineCounter.linePos(offset).line;
  if (document.errors.length > 0) {
    throw new InputError(
      document.errors
        .slice(0, 5)
        .map(({ pos, message }) => ({ file, line: lineAt(pos[0]), message: `${message}; correct the YAML` })),
    );
  }
  const lineOf = (path: readonly unknown[]): number | undefined => {
    const node = nodeAt(document, path);
    return isNode(node) && node.range ? lineAt(node.range[0]) : undefined;
  };
  try {
    return { value: document.toJS({ maxAliasCount: LIMITS.yamlAliases }), lineOf };
  } catch (error) {
    return refuse(`${errorMessage(error)}; write the values out, with at most ${LIMITS.yamlAliases} aliases`, {
      file,
    });
  }
}

function isFlatRow(item: unknown): item is Record<string, string | null> {
  return (
    typeof item === 'object' &&
    item !== null &&
    !Array.isArray(item) &&
    Object.values(item).every((value) => typeof value !== 'object' || value === null)
  );
}

/** A list of rows. JSON is read the same way, being YAML. */
export async function yamlGrid(source: Source): Promise<Grid | undefined> {
  const { value, lineOf } = await readYaml(source);
  // A failed export leaves an empty file, which must not pass for a day without overrides.
  if (value === null) refuse('the file is empty; write [] if it is meant to have no rows', { file: source.name });
  if (!Array.isArray(value))
    refuse('expected a list of rows, each starting with "- "', { file: source.name, line: 1 });
  const items = (value as unknown[]).map((item, i) =>
    isFlatRow(item)
      ? item
      : refuse('expected a row of "column: value" pairs', { file: source.name, line: lineOf([i]) }),
  );
  if (items.length === 0) return undefined;
  const columns = unique(items.flatMap(Object.keys));
  const cellOf = (text: string | null | undefined): string =>
    ['null', '~'].includes(text ?? '') ? '' : (text ?? '');
  const rows = items.map((item, i) => ({
    line: lineOf([i]) ?? 1,
    cells: columns.map((column) => cellOf(item[column])),
  }));
  return { rows: () => [[{ line: 0, cells: columns }, ...rows]], leaning: 'en' };
}
