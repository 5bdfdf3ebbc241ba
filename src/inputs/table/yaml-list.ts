import { Composer, type CST, type Document, Lexer, type LineCounter, Parser } from 'yaml';
import { LIMITS } from '../../base/limits.js';
import { refuse } from '../../base/problems.js';
import { YAML_OPTIONS } from './yaml.js';

type List = CST.BlockSequence | CST.FlowCollection;

const PIECE_ITEMS = 200;

export function notAList(file: string, line = 1): never {
  return refuse('expected a list of rows, each starting with "- "', { file, line });
}

function isList(token: CST.Token | undefined): token is List {
  return token?.type === 'block-seq' || (token?.type === 'flow-collection' && token.start.source === '[');
}

/** Takes the finished items out of a list that is still being parsed, as a list of their own. */
function takeFinished(list: List, offset: number): List {
  // The parser may still move a comment from the last item to the one before it.
  if (list.type === 'block-seq') return { ...list, items: list.items.splice(0, list.items.length - 2) };
  const items = list.items.splice(0, list.items.length - 2);
  // The parser takes a bracketed list's items for keys until the list closes.
  for (const item of items)
    if (item.sep?.every(({ type }) => type !== 'map-value-ind') && !item.value && item.key)
      Object.assign(item, { value: item.key, key: undefined, sep: undefined });
  const start = list.items[0]?.start ?? [];
  const comma = start.findIndex(({ type }) => type === 'comma');
  // Without the comma that joined them, the piece is composed with the item that lacks it, and reports it.
  if (comma < 0) items.push(...list.items);
  else start.splice(comma, 1);
  return { ...list, items, end: [{ type: 'flow-seq-end', source: ']', offset, indent: 0 }] };
}

/**
 * A list as a series of short lists. A tree takes a hundred times the room of its text, so that of a long file is
 * never built whole.
 */
export function* piecesOf(text: string, lines: LineCounter, file: string): Generator<Document.Parsed> {
  const parser = new Parser(lines.addNewLine);
  const composer = new Composer(YAML_OPTIONS);
  let count = 0;
  let itemStart = 0;
  lines.addNewLine(0);
  for (const lexeme of new Lexer().lex(text)) {
    for (const token of parser.next(lexeme)) yield* composer.next(token);
    const { offset, stack } = parser;
    const list = isList(stack[1]) ? stack[1] : undefined;
    // Comments and blank lines around the rows are no part of one.
    if (stack.length < 2 || (list && list.items.length !== count)) itemStart = offset;
    if (offset - itemStart > LIMITS.lineBytes || stack.length > LIMITS.xmlDepth) {
      const { line } = lines.linePos(itemStart);
      if (!list) notAList(file, line);
      refuse(
        `the row is over ${LIMITS.lineBytes / 1024} KB or nested too deep; check that no quote or bracket is left open`,
        { file, line },
      );
    }
    const first = list?.items[0];
    const span = offset - ((first?.start[0] ?? first?.key ?? first?.value)?.offset ?? offset);
    if (list && list.items.length > 2 && (list.items.length > PIECE_ITEMS || span > LIMITS.lineBytes)) {
      // An earlier document of the file goes first.
      yield* composer.end();
      const value = takeFinished(list, offset);
      yield* new Composer(YAML_OPTIONS).compose([{ type: 'document', offset: 0, start: [], value }]);
    }
    count = list?.items.length ?? 0;
  }
  for (const token of parser.end()) yield* composer.next(token);
  yield* composer.end();
}
