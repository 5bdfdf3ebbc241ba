import { isUtf8 } from 'node:buffer';
import { createRequire } from 'node:module';

type Utf16 = 'utf-16le' | 'utf-16be';

/** By byte-order mark, or by the zero bytes of plain letters. */
export function utf16Of(head: Buffer): Utf16 | undefined {
  const mark = head.subarray(0, 2).toString('hex');
  if (mark === 'fffe' || (head[1] === 0 && head[0] !== 0)) return 'utf-16le';
  return mark === 'feff' || (head[0] === 0 && head[1] !== 0) ? 'utf-16be' : undefined;
}

/** Where the bytes can be cut: after a line, since each has its own encoding, or else between UTF-8 characters. */
export function lastBoundary(bytes: Buffer): number {
  const feed = bytes.lastIndexOf(10);
  if (feed >= 0) return feed + 1;
  const lead = bytes.subarray(-3).findLastIndex((byte) => byte >= 0xc0);
  return lead < 0 ? bytes.length : Math.max(0, bytes.length - 3) + lead;
}

let windowsCharacters: string | undefined;

/** The character of each byte. iconv-lite is loaded only for a file that needs it. */
function windowsTable(): string {
  const iconv = createRequire(import.meta.url)('iconv-lite') as typeof import('iconv-lite');
  return iconv.decode(Buffer.from(Array.from({ length: 256 }, (_, byte) => byte)), 'windows-1252');
}

/** Windows-1252 is Latin-1 but for these, which Node's own decoder loses in some versions: € and typographic marks. */
function fromWindows(latin1: string): string {
  return latin1.replace(/[\x80-\x9f]/g, (byte) =>
    (windowsCharacters ??= windowsTable()).charAt(byte.charCodeAt(0)),
  );
}

function fromEither(latin1: string, otherwise: (latin1: string) => string): string {
  const bytes = Buffer.from(latin1, 'latin1');
  return isUtf8(bytes) ? bytes.toString() : otherwise(latin1);
}

/** A byte-order mark, or a lower-case accented letter, in UTF-8: `Ã§` and `Ã£` are in no word. */
const SURELY_UTF8 = /\xef\xbb\xbf|\xc3[\xa1-\xba]/;

function fromMixedLine(line: string): string {
  return SURELY_UTF8.test(line)
    ? line.replace(/[\x80-\xff]+/g, (run) => fromEither(run, fromWindows))
    : fromWindows(line);
}

/** A replacement holds all its matches at once, which for a whole file would fill the heap. */
const PIECE_BYTES = 256 * 1024;

/** After the next line break or, in a very long line, after the next character that is the same in every encoding. */
function endOfPiece(bytes: Buffer, from: number): number {
  const rest = bytes.subarray(from);
  const length = rest.subarray(0, PIECE_BYTES).indexOf(10) + 1 || rest.findIndex((byte) => byte < 0x80) + 1;
  return length > 0 ? from + length : bytes.length;
}

/** Each line is UTF-8 if it can be, and otherwise Windows-1252: rows get appended by more than one program. */
export function decodeLines(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  const pieces: string[] = [];
  for (let from = 0; from < bytes.length;) {
    const to = endOfPiece(bytes, from + PIECE_BYTES);
    // What precedes a line's first accent is the same in both.
    pieces.push(
      bytes
        .toString('latin1', from, to)
        .replace(/[\x80-\xff][^\r\n]*/g, (rest) => fromEither(rest, fromMixedLine)),
    );
    from = to;
  }
  return pieces.join('');
}

/** A file, or the start of one, without its byte-order mark. */
export function decoded(bytes: Buffer): string {
  const utf16 = utf16Of(bytes);
  if (utf16) return new TextDecoder(utf16).decode(bytes, { stream: true });
  const text = decodeLines(bytes);
  return text.startsWith('\ufeff') ? text.slice(1) : text;
}

/** UTF-16 read a byte at a time has zeros between its letters. Plain rows read as UTF-16 look like Chinese. */
const GARBLED = /\0[ -~]\0[ -~]\0|[\u0900-\u0d7e\u2000-\u7e7e]{6,}/;

/** Whether this text was appended in UTF-16 to a file that is not, as PowerShell's `>>` does, or the other way round. */
export function isInOtherEncoding(text: string): boolean {
  const [garbled] = GARBLED.exec(text) ?? [];
  if (garbled === undefined) return false;
  const plain = Buffer.from(garbled, 'utf16le').toString('latin1');
  return garbled.includes('\0') || (/^[\s -~]*$/.test(plain) && /\d\d/.test(plain) && /[,;\t|]/.test(plain));
}
