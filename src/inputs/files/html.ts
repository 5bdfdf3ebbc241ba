import type { Handler, Parser } from 'htmlparser2';
import { LIMITS } from '../../base/limits.js';
import { refuse } from '../../base/problems.js';
import type { Source } from './source.js';
import { wholeText } from './text.js';

export interface PageVisitor extends Partial<Pick<Handler, 'ontext' | 'onclosetag'>> {
  readonly onopentag: (name: string, attributes: Readonly<Partial<Record<string, string>>>, line: number) => void;
}

/** Shows a web page to the visitor, and returns its text. The limits keep the parser's time in step with the page's size. */
export async function visitPage(source: Source, visitor: PageVisitor): Promise<string> {
  const html = await wholeText(source, LIMITS.pageBytes);
  let line = 1;
  let counted = 0;
  let depth = 0;
  let elements = 0;
  const fail = (what: string): never =>
    refuse(`the page ${what}, the limit, so it is not the publisher's; save it again`, {
      file: source.name,
      line,
    });
  const parser: Parser = new (await import('htmlparser2')).Parser({
    onopentag(name, attributes) {
      for (; counted < parser.startIndex; counted++) if (html[counted] === '\n') line++;
      if (++depth > LIMITS.pageDepth) fail(`is nested over ${LIMITS.pageDepth} deep`);
      if (++elements > LIMITS.pageElements) fail(`has over ${LIMITS.pageElements} elements`);
      visitor.onopentag(name, attributes, line);
    },
    ontext: visitor.ontext,
    onclosetag(name, isImplied) {
      depth--;
      visitor.onclosetag?.(name, isImplied);
    },
  });
  parser.end(html);
  return html;
}
