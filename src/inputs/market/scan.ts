import { LIMITS } from '../../base/limits.js';
import type { PlainFile } from '../../host/plain-file.js';
import { utf16Of } from '../files/encoding.js';
import { release } from '../files/inflate.js';
import type { Source } from '../files/source.js';
import { utf8Chunks } from '../files/text.js';
import type { Reading } from '../reading.js';
import { PART_BYTES, PART_START, type Scanner, TEXT_BYTES } from './scanner/scanner.js';
import { FIELD, RECORD_FIELDS } from './scanner/shape.js';

const LF = 10;

/** Where the rows start, in the bytes of `headBytes`. */
export interface Body {
  readonly headerBytes: number;
  readonly headerLines: number;
}

/** `more`: the line ends inside a row, so the next goes to the reader too. */
export type AfterLine = 'next' | 'more' | 'stop';

export interface RowReader {
  /** A row that the scanner read and kept, whose record starts at `at`. False sends it to `readLine` instead. */
  readonly take: (records: Float64Array, at: number, scanner: Scanner) => boolean;
  /** Any other line, without its line feed. One over the limit comes cut. */
  readonly readLine: (bytes: Buffer, line: number, isUnclosed: boolean) => AfterLine;
}

/** The start of a file as the scanner will see it, a character to a byte. UTF-16 is scanned as UTF-8. */
export function headBytes({ head }: Source): string {
  const start = head.subarray(0, LIMITS.lineBytes);
  const utf16 = utf16Of(head);
  return (utf16 ? Buffer.from(new TextDecoder(utf16).decode(start, { stream: true })) : start).toString('latin1');
}

/** Goes through a file a part at a time. Without a scanner, every line goes to the reader. */
class Scan {
  readonly text: Buffer;
  line: number;
  private state: AfterLine = 'next';
  /** Where the next line starts. A line not yet finished waits just before `PART_START`. */
  private start: number;
  private isUnclosed = false;

  constructor(
    private readonly scanner: Scanner | undefined,
    private readonly reader: RowReader,
    { headerLines, headerBytes }: Body,
  ) {
    this.line = headerLines;
    this.start = PART_START + headerBytes;
    this.text = scanner?.text ?? Buffer.alloc(TEXT_BYTES);
  }

  get isStopped(): boolean {
    return this.state === 'stop';
  }

  /** Gives the start of the next line. */
  private readLine(start: number, line: number): number {
    const feed = this.text.indexOf(LF, start);
    this.state = this.reader.readLine(this.text.subarray(start, feed), line, this.isUnclosed);
    return feed + 1;
  }

  private takeAll(scanner: Scanner, kept: number): void {
    const { take } = this.reader;
    const { records } = scanner;
    for (let at = 0; at < kept * RECORD_FIELDS && !this.isStopped; at += RECORD_FIELDS)
      if (!take(records, at, scanner)) this.readLine(records[at + FIELD.start]!, records[at + FIELD.line]!);
  }

  /** These many bytes have been put into `text` at `PART_START`. */
  add(bytes: number): void {
    const { scanner, text } = this;
    const filled = PART_START + bytes;
    const end = PART_START + text.subarray(PART_START, filled).lastIndexOf(LF) + 1;
    let at = this.start;
    while (end > PART_START && at < end && !this.isStopped) {
      // A last line without its ending may have been cut, whatever its symbol.
      const scanned = this.isUnclosed || this.state === 'more' ? undefined : scanner?.scan(at, end, this.line);
      if (scanner && scanned) {
        this.takeAll(scanner, scanned.kept);
        at = scanned.next;
        this.line = scanned.line;
      }
      if (scanned?.isUnsure !== false && !this.isStopped) at = this.readLine(at, ++this.line);
    }
    if (this.isStopped) return;
    this.start = at - bytes;
    if (filled - at <= LIMITS.lineBytes) return void text.copyWithin(this.start, at, filled);
    this.reader.readLine(text.subarray(at, filled), ++this.line, false);
    this.state = 'stop';
  }

  close(): void {
    if (this.start >= PART_START || this.isStopped) return;
    this.text[PART_START] = LF;
    this.isUnclosed = true;
    this.add(1);
  }
}

/** Straight into the scanner's memory, which saves a copy. */
function scanFile(scan: Scan, file: PlainFile, onPart: (done: number) => void): void {
  const part = scan.text.subarray(PART_START, PART_START + PART_BYTES);
  file.reading((read) => {
    for (let done = 0, bytes; !scan.isStopped && (bytes = read(part, done));) {
      scan.add(bytes);
      onPart((done += bytes));
    }
  });
}

async function scanChunks(scan: Scan, source: Source, onPart: () => void): Promise<void> {
  const isRecoded = utf16Of(source.head) !== undefined;
  for await (const chunk of isRecoded ? utf8Chunks(source) : source.chunks()) {
    for (let at = 0; at < chunk.length && !scan.isStopped; at += PART_BYTES)
      scan.add(chunk.copy(scan.text, PART_START, at, Math.min(chunk.length, at + PART_BYTES)));
    if (scan.isStopped) return;
    if (!isRecoded) release(chunk);
    onPart();
  }
}

/** Shows a file's rows to their reader, in order. */
export async function scanRows(
  source: Source,
  body: Body,
  scanner: Scanner | undefined,
  reader: RowReader,
  { onProgress }: Reading,
): Promise<void> {
  const { base, plain, head } = source;
  const scan = new Scan(scanner, reader, body);
  if (plain && !utf16Of(head)) scanFile(scan, plain, (done) => onProgress?.(base, Math.min(1, done / plain.size)));
  else await scanChunks(scan, source, () => onProgress?.(`${base}: ${scan.line} rows`));
  scan.close();
}
