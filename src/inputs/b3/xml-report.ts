import { Decimal } from '../../base/decimal.js';
import { LIMITS } from '../../base/limits.js';
import { type Place, type ProblemCode, refuse } from '../../base/problems.js';
import { quoted } from '../../base/wording.js';
import type { IsoDate } from '../../calendar/date.js';
import type { Source } from '../files/source.js';
import { headText, textChunks } from '../files/text.js';
import { parseDate } from '../table/moments.js';

/** One instrument's element in a BVBG report, with the first value of each field in it. */
export class XmlEntry {
  constructor(
    private readonly fields: ReadonlyMap<string, string>,
    readonly place: Place,
  ) {}

  text(name: string): string | undefined {
    return this.fields.get(name);
  }

  number(name: string): Decimal | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;
    return /^-?\d+(\.\d+)?$/.test(text)
      ? new Decimal(text)
      : refuse(`${quoted(text)} is not a number; download the file again`, { ...this.place, column: name });
  }
}

export function firstTradeDate(source: Source): IsoDate | undefined {
  return parseDate(/<TradDt>\s*<Dt>\s*([^<\s]*)/.exec(headText(source))?.[1] ?? '');
}

/** Streams a report, keeping only these fields of each element of that name. */
export async function eachEntry(
  source: Source,
  element: string,
  wanted: ReadonlySet<string>,
  visit: (entry: XmlEntry) => void,
): Promise<void> {
  const file = source.name;
  const parser = new (await import('saxes')).SaxesParser();
  let fields = new Map<string, string>();
  let depth = 0;
  let text = '';
  let sinceTag = 0;
  const fail = (message: string, code?: ProblemCode): never => refuse(message, { file, line: parser.line, code });
  parser.on('doctype', () =>
    fail("it declares a DOCTYPE, which B3's reports never do and which is not read; download it again"),
  );
  parser.on('error', ({ message }) =>
    fail(`the XML is truncated or damaged (${message.replace(/^[\d:]+ /, '')}); download it again`, 'truncated'),
  );
  parser.on('opentag', ({ name }) => {
    if (++depth > LIMITS.xmlDepth)
      fail(`the XML is nested over ${LIMITS.xmlDepth} deep, so it is not one of B3's reports`);
    if (name === element) fields = new Map();
    text = '';
    sinceTag = 0;
  });
  parser.on('text', (piece) => (text += piece));
  parser.on('closetag', ({ name }) => {
    depth--;
    // Copied, because a slice would keep its whole chunk of the file alive.
    if (wanted.has(name) && !fields.has(name)) fields.set(name, Buffer.from(text.trim()).toString());
    if (name === element) visit(new XmlEntry(fields, { file, line: parser.line }));
  });
  for await (const chunk of textChunks(source)) {
    if (sinceTag > LIMITS.lineBytes * 64) fail("megabytes pass without a tag, so it is not one of B3's reports");
    sinceTag += chunk.length;
    parser.write(chunk);
  }
  parser.close();
}
