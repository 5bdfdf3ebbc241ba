import { isUtf8 } from 'node:buffer';
import { createRequire } from 'node:module';
import { LIMITS } from '../../base/limits.js';
import { refuse } from '../../base/problems.js';
import { readWhole, type Source } from './source.js';

export type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'windows-1252';

/** By byte-order mark, by the zero bytes of UTF-16, or by whether the start is valid UTF-8. */
export function encodingOf(head: Buffer): Encoding {
  const mark = head.subarray(0, 2).toString('hex');
  if (mark === 'fffe' || (head[1] === 0 && head[0] !== 0)) return 'utf-16le';
  if (mark === 'feff' || (head[0] === 0 && head[1] !== 0)) return 'utf-16be';
  const lastLine = head.lastIndexOf('\n');
  return isUtf8(head) || (head.length > 65_536 && lastLine > 0 && isUtf8(head.subarray(0, lastLine)))
    ? 'utf-8'
    : 'windows-1252';
}

function decoderOf(head: Buffer): (bytes: Buffer) => string {
  const encoding = encodingOf(head);
  if (encoding === 'windows-1252') {
    // Some Node versions decode this one as Latin-1, losing € and the typographic quotes.
    const iconv = createRequire(import.meta.url)('iconv-lite') as typeof import('iconv-lite');
    return (bytes) => iconv.decode(bytes, encoding);
  }
  const decoder = new TextDecoder(encoding);
  return (bytes) => decoder.decode(bytes, { stream: true });
}

export function headText({ head }: Source, bytes?: number): string {
  return decoderOf(head)(head.subarray(0, bytes));
}

export async function wholeText(source: Source): Promise<string> {
  const bytes = await readWhole(source);
  return decoderOf(bytes)(bytes);
}

export async function* textChunks(source: Source): AsyncGenerator<string> {
  const decode = decoderOf(source.head);
  for await (const chunk of source.chunks()) yield decode(chunk);
}

export async function* utf8Chunks(source: Source): AsyncGenerator<Buffer> {
  if (encodingOf(source.head) === 'utf-8') yield* source.chunks();
  else for await (const text of textChunks(source)) yield Buffer.from(text);
}

export function lineTooLong(file: string, line: number): never {
  return refuse(
    `the line is over ${LIMITS.lineBytes / 1024} KB; check that this is the right file and that no quote is left open`,
    { file, line },
  );
}

/** For the fixed-width formats. */
export async function eachLine(source: Source, visit: (text: string, line: number) => void): Promise<void> {
  let [rest, line] = ['', 0];
  for await (const chunk of textChunks(source)) {
    const lines = (rest + chunk).split('\n');
    rest = lines.pop() ?? '';
    for (const text of lines) visit(text.replace(/\r$/, ''), ++line);
    if (rest.length > LIMITS.lineBytes) lineTooLong(source.name, line + 1);
  }
  if (rest !== '') visit(rest, line + 1);
}
