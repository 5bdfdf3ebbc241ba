import { type Document, isMap, isNode, isScalar, isSeq, LineCounter, parseAllDocuments, visit } from 'yaml';
import { LIMITS } from '../../base/limits.js';
import { errorMessage, InputError, refuse } from '../../base/problems.js';
import type { Source } from '../files/source.js';
import { wholeText } from '../files/text.js';

export interface YamlFile {
  /** Every scalar is a string: the failsafe schema keeps `0.10` from becoming a float. */
  readonly value: unknown;
  /** The line of the value at this path, or of the nearest one above it. */
  readonly lineOf: (path: readonly unknown[]) => number | undefined;
}

export const YAML_OPTIONS = { schema: 'failsafe', prettyErrors: false, merge: true, logLevel: 'silent' } as const;

export function isEmpty({ contents, errors }: Document): boolean {
  return errors.length === 0 && (contents === null || (isScalar(contents) && contents.value === ''));
}

/** An open quote is noticed where its text runs out. It is mended where it starts. */
function startOfValueAt(offset: number, document: Document): number {
  let start = offset;
  visit(document, {
    Scalar(_, { type, range }) {
      if (type?.startsWith('QUOTE') && range && range[0] < offset && offset <= range[1]) start = range[0];
    },
  });
  return start;
}

/** The document as plain values. */
export function valueOf(document: Document, lines: LineCounter, file: string): unknown {
  // What follows a slip of syntax is misread because of it, and is not reported.
  const slip = document.errors.findIndex(({ code }) => code !== 'DUPLICATE_KEY');
  const problems = document.errors.slice(0, slip < 0 ? LIMITS.problems : slip + 1).map(({ pos, message }) => ({
    file,
    line: lines.linePos(startOfValueAt(pos[0], document)).line,
    message: `${message}; correct the YAML`,
  }));
  if (problems.length > 0) throw new InputError(problems);
  try {
    return document.toJS({ maxAliasCount: LIMITS.yamlAliases });
  } catch (error) {
    return refuse(`${errorMessage(error)}; write the values out, with at most ${LIMITS.yamlAliases} aliases`, {
      file,
    });
  }
}

function nodeAt(document: Document, path: readonly unknown[]): unknown {
  const parent: unknown = document.getIn(path.slice(0, -1), true);
  const key = isMap(parent) ? parent.items.find((pair) => String(pair.key) === path.at(-1))?.key : undefined;
  if (path.length === 0) return document.contents;
  return key ?? (isSeq(parent) ? parent.get(path.at(-1), true) : undefined) ?? nodeAt(document, path.slice(0, -1));
}

/** The library does not take a bare carriage return for a line's end. */
export async function yamlText(source: Source, limit?: number): Promise<string> {
  return (await wholeText(source, limit)).replace(/\r(?!\n)/g, '\n');
}

/** A whole document, as an annex is. Its tree takes a hundred times the room of its text. */
export async function readYaml(source: Source): Promise<YamlFile> {
  const lineCounter = new LineCounter();
  const text = await yamlText(source, LIMITS.yamlDocumentBytes);
  const [document, another] = parseAllDocuments(text, { ...YAML_OPTIONS, lineCounter }).filter(
    (each) => !isEmpty(each),
  );
  if (!document) refuse('the file is empty; fill it in or remove it', { file: source.name });
  const value = valueOf(document, lineCounter, source.name);
  if (another)
    refuse('a second YAML document starts here; join the two, without the "---"', {
      file: source.name,
      line: lineCounter.linePos(another.range[0]).line,
    });
  const lineOf = (path: readonly unknown[]): number | undefined => {
    const node = nodeAt(document, path);
    return isNode(node) && node.range ? lineCounter.linePos(node.range[0]).line : undefined;
  };
  return { value, lineOf };
}
