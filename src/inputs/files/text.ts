import { isUtf8 } from 'node:buffer';
import { LIMITS } from '../../base/limits.js';
import { refuse } from '../../base/problems.js';
import { decoded, decodeLines, lastBoundary, utf16Of } from './encoding.js';
import { readWhole, type Source } from './source.js';

/** The start of a file as text. For a workbook, it is the first rows of its sheets. */
export function headText(source: Source, bytes?: number): string {
  return source.preview?.slice(0, bytes) ?? decoded(source.head.subarray(0, bytes));
}

export async function wholeText(source: Source, limit?: number): Promise<string> {
  return decoded(await readWhole(source, limit));
}

export async function* textChunks(source: Source): AsyncGenerator<string> {
  const decoder = new TextDecoder();
  for await (const chunk of utf8Chunks(source)) yield decoder.decode(chunk, { stream: true });
}

/** The content in UTF-8. No chunk ends inside a character. */
export async function* utf8Chunks(source: Source): AsyncGenerator<Buffer> {
  const encoding = utf16Of(source.head);
  if (encoding) {
    const decoder = new TextDecoder(encoding);
    for await (const chunk of source.chunks()) yield Buffer.from(decoder.decode(chunk, { stream: true }));
    return;
  }
  let held: Buffer = Buffer.alloc(0);
  for await (const chunk of source.chunks()) {
    const bytes = held.length > 0 ? Buffer.concat([held, chunk]) : chunk;
    const whole = bytes.subarray(0, lastBoundary(bytes));
    held = bytes.subarray(whole.length);
    yield isUtf8(whole) ? whole : Buffer.from(decodeLines(whole));
  }
  if (held.length > 0) yield Buffer.from(decodeLines(held));
}

export function lineTooLong(file: string, line: number): never {
  return refuse(
    `the line is over ${LIMITS.lineBytes / 1024} KB; check that this is the right file and that no quote is left open`,
    { file, line },
  );
}

/** Lines may end in LF, CRLF or CR. */
export async function eachLine(source: Source, visit: (text: string, line: number) => void): Promise<void> {
  let rest = '';
  let line = 0;
  const ending = headText(source, LIMITS.lineBytes).includes('\n') ? '\n' : /\r\n?|\n/;
  for await (const chunk of textChunks(source)) {
    const lines = (rest + chunk).split(ending);
    rest = lines.pop() ?? '';
    for (const text of lines) visit(text.replace(/\r$/, ''), ++line);
    if (rest.length > LIMITS.lineBytes) lineTooLong(source.name, line + 1);
  }
  if (rest !== '') visit(rest, line + 1);
}
