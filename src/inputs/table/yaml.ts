import {
  CST,
  type Document,
  isMap,
  isNode,
  isScalar,
  isSeq,
  Lexer,
  LineCounter,
  parseAllDocuments,
  Parser,
  visit,
} from 'yaml';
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

export const YAML_OPTIONS = {
  schema: 'failsafe',
  prettyErrors: false,
  merge: true,
  logLevel: 'silent',
  // The library compares each key with every one before it, so `noteKeyProblems` does this instead.
  uniqueKeys: false,
} as const;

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

interface KeyProblem {
  readonly offset: number;
  readonly message: string;
}

/** Notes each key that is repeated in its mapping, and each mapping with too many. The library's `visit` is far slower. */
function noteKeyProblems(node: unknown, problems: KeyProblem[]): void {
  if (isSeq(node)) for (const item of node.items) noteKeyProblems(item, problems);
  if (!isMap(node)) return;
  if (node.items.length > LIMITS.yamlColumns) {
    const message = `there are over ${LIMITS.yamlColumns} keys here, the limit; check that this is the right file`;
    problems.push({ offset: node.range?.[0] ?? 0, message });
    return;
  }
  const seen = new Set<unknown>();
  for (const { key, value } of node.items) {
    if (isScalar(key) && seen.has(key.value) && problems.length < LIMITS.problems)
      problems.push({ offset: key.range?.[0] ?? 0, message: 'Map keys must be unique; correct the YAML' });
    if (isScalar(key)) seen.add(key.value);
    noteKeyProblems(value, problems);
  }
}

/** The document as plain values. */
export function valueOf(document: Document, lines: LineCounter, file: string): unknown {
  const [slip] = document.errors;
  const ofKeys: KeyProblem[] = [];
  noteKeyProblems(document.contents, ofKeys);
  // What follows a slip of syntax is misread because of it, and is not reported.
  const problems = ofKeys.filter(({ offset }) => !slip || offset < slip.pos[0]);
  if (slip)
    problems.push({ offset: startOfValueAt(slip.pos[0], document), message: `${slip.message}; correct the YAML` });
  if (problems.length > 0)
    throw new InputError(
      problems.map(({ offset, message }) => ({ file, line: lines.linePos(offset).line, message })),
    );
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

/** The tokens that start a key or a value. */
const VALUE_TOKENS = /scalar|^alias$|^flow-(map|seq)-start$|^seq-item-ind$/;
const BLANK_TOKENS = /^(space|newline|comment)$/;

/** Checked before the tree is built, since a deep one would overflow the stack, and a large one the heap. */
function checkSize(text: string, file: string): void {
  const lines = new LineCounter();
  const parser = new Parser(lines.addNewLine);
  const fail = (message: string): never => refuse(message, { file, line: lines.linePos(parser.offset).line });
  let values = 0;
  let marks = 0;
  lines.addNewLine(0);
  for (const lexeme of new Lexer().lex(text)) {
    Array.from(parser.next(lexeme));
    if (parser.stack.length > LIMITS.xmlDepth)
      fail(`the YAML is nested over ${LIMITS.xmlDepth} deep; check that no bracket is left open`);
    const type = CST.tokenType(lexeme) ?? 'space';
    if (VALUE_TOKENS.test(type)) values++;
    else if (!BLANK_TOKENS.test(type)) marks++;
    // Each stray comma or bracket costs as much as a value. Sound YAML has under two marks for each.
    if (Math.max(values, marks / 2) > LIMITS.yamlDocumentValues)
      fail(
        `it has over ${LIMITS.yamlDocumentValues} keys and values, the limit; check that this is the right file`,
      );
  }
}

/** A whole document, as an annex is. Its tree takes a hundred times the room of its text. */
export async function readYaml(source: Source): Promise<YamlFile> {
  const lineCounter = new LineCounter();
  const text = await yamlText(source, LIMITS.yamlDocumentBytes);
  checkSize(text, source.name);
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
