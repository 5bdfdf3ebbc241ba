import { SaxesParser } from 'saxes';
import { LIMITS } from '../../../base/limits.js';
import { refuse } from '../../../base/problems.js';
import type { ZipEntry } from '../../files/archive.js';
import { utf16Of } from '../../files/encoding.js';

/** One of the XML files that a workbook zips together. */
export interface Part extends ZipEntry {
  /** The workbook, as messages name it. */
  readonly file: string;
}

export type Attributes = Readonly<Partial<Record<string, string>>>;

/** Names come without their namespace prefix, which each program chooses for itself. */
export interface Visitor {
  readonly open?: (name: string, attributes: Attributes, parent?: string) => void;
  /** `text` is what stood before the closing tag. */
  readonly close?: (name: string, text: string, parent?: string) => void;
  /** Whether the rest of the part is of no interest. */
  readonly isDone?: () => boolean;
}

const STEP_BYTES = 16_384;

export function unreadable(file: string, why: string): never {
  return refuse(`the workbook cannot be read (${why}); save it again, or as CSV`, { file });
}

/** Shows a part to the visitor a little at a time, pausing after each step. */
export async function* steps(
  { file, fileName, chunks }: Part,
  { open, close, isDone }: Visitor,
): AsyncGenerator<void> {
  const parser = new SaxesParser({ position: false, xmlns: false });
  const path: string[] = [];
  let text = '';
  let sinceTag = 0;
  const fail = (why: string): never => unreadable(file, `${fileName}: ${why}`);
  parser.on('doctype', () => fail('it declares a DOCTYPE'));
  parser.on('error', ({ message }) => fail(message.replace(/\.$/, '')));
  parser.on('opentag', (tag) => {
    const name = tag.name.slice(tag.name.indexOf(':') + 1);
    open?.(name, tag.attributes, path.at(-1));
    if (path.push(name) > LIMITS.xmlDepth) fail(`it is nested over ${LIMITS.xmlDepth} deep`);
    text = '';
    sinceTag = 0;
  });
  parser.on('text', (piece) => (text += piece));
  parser.on('cdata', (piece) => (text += piece));
  parser.on('closetag', () => {
    const name = path.pop() ?? '';
    close?.(name, text, path.at(-1));
  });
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  for await (const chunk of chunks()) {
    decoder ??= new TextDecoder(utf16Of(chunk) ?? 'utf-8');
    for (let from = 0; from < chunk.length; from += STEP_BYTES) {
      if ((sinceTag += STEP_BYTES) > LIMITS.lineBytes * 64) fail('megabytes pass without a tag');
      parser.write(decoder.decode(chunk.subarray(from, from + STEP_BYTES), { stream: true }));
      yield;
      if (isDone?.()) return;
    }
  }
  parser.close();
}

export async function visitPart(part: Part | undefined, visitor: Visitor): Promise<void> {
  const walk = part && steps(part, visitor);
  while (walk && !(await walk.next()).done);
}

export function isTrue(attribute: string | undefined): boolean {
  return attribute === '1' || attribute === 'true';
}
