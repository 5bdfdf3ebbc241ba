import { LIMITS } from '../../base/limits.js';
import { PlainFile } from '../../host/plain-file.js';
import { release } from '../files/inflate.js';
import type { Source } from '../files/source.js';
import type { Reading } from '../reading.js';
import { FIELD, RECORD_FIELDS } from './sieve/shape.js';
import { PART_BYTES, PART_START, type Sieve, TEXT_BYTES } from './sieve/sieve.js';

const [LF, CR] = [10, 13];

/** Where the rows start. */
export interface Body {
  readonly headerBytes: number;
  readonly headerLines: number;
}

export interface RowReader {
  /** A row that the sieve read and kept, whose record starts at `at`. False sends it to `judge` instead. */
  readonly take: (records: Float64Array, at: number) => boolean;
  /** Any other line, without its ending. One over the limit comes cut. False ends the scan. */
  readonly judge: (bytes: Buffer, line: number, isUnclosed: boolean) => boolean;
}

/** Goes through a file a part at a time. Without a sieve, every line is judged. */
class Scan {
  readonly text: Buffer;
  line: number;
  isStopped = false;
  /** Where the next line starts. A line not yet finished waits just before `PART_START`. */
  private start: number;
  private isUnclosed = false;

  constructor(
    private readonly sieve: Sieve | undefined,
    private readonly reader: RowReader,
    { headerLines, headerBytes }: Body,
  ) {
    [this.line, this.start] = [headerLines, PART_START + headerBytes];
    this.text = sieve?.text ?? Buffer.alloc(TEXT_BYTES);
  }

  /** Gives the start of the next line. */
  private judge(start: number, line: number): number {
    const feed = this.text.indexOf(LF, start);
    const stop = feed > start && this.text[feed - 1] === CR ? feed - 1 : feed;
    this.isStopped ||= !this.reader.judge(this.text.subarray(start, stop), line, this.isUnclosed);
    return feed + 1;
  }

  private takeAll(records: Float64Array, kept: number): void {
    const { take } = this.reader;
    for (let at = 0; at < kept * RECORD_FIELDS && !this.isStopped; at += RECORD_FIELDS)
      if (!take(records, at)) this.judge(records[at + FIELD.start]!, records[at + FIELD.line]!);
  }

  /** These many bytes have been put into `text` at `PART_START`. */
  add(bytes: number): void {
    const [{ sieve, text }, filled] = [this, PART_START + bytes];
    const end = PART_START + text.subarray(PART_START, filled).lastIndexOf(LF) + 1;
    let at = this.start;
    while (end > PART_START && at < end && !this.isStopped) {
      // A last line without its ending may have been cut, whatever its symbol.
      const sifted = this.isUnclosed ? undefined : sieve?.sift(at, end, this.line);
      if (sieve && sifted) {
        this.takeAll(sieve.records, sifted.kept);
        [at, this.line] = [sifted.next, sifted.line];
      }
      if (sifted?.isUnsure !== false && !this.isStopped) at = this.judge(at, ++this.line);
    }
    if (this.isStopped) return;
    this.start = at - bytes;
    if (filled - at <= LIMITS.lineBytes) return void text.copyWithin(this.start, at, filled);
    this.reader.judge(text.subarray(at, filled), ++this.line, false);
    this.isStopped = true;
  }

  close(): void {
    if (this.start >= PART_START || this.isStopped) return;
    [this.text[PART_START], this.isUnclosed] = [LF, true];
    this.add(1);
  }
}

/** Straight into the sieve's memory, which saves a copy. */
function scanFile(scan: Scan, file: PlainFile, onPart: (done: number) => void): void {
  const part = scan.text.subarray(PART_START, PART_START + PART_BYTES);
  file.reading((read) => {
    for (let done = 0, bytes; !scan.isStopped && (bytes = read(part, done));) {
      scan.add(bytes);
      onPart((done += bytes));
    }
  });
}

async function scanChunks(scan: Scan, { chunks }: Source, onPart: () => void): Promise<void> {
  for await (const chunk of chunks()) {
    for (let at = 0; at < chunk.length && !scan.isStopped; at += PART_BYTES)
      scan.add(chunk.copy(scan.text, PART_START, at, Math.min(chunk.length, at + PART_BYTES)));
    if (scan.isStopped) return;
    release(chunk);
    onPart();
  }
}

/** Shows a file's rows to their reader, in order. Gives the number of the last line that it reached. */
export async function scanRows(
  source: Source,
  body: Body,
  sieve: Sieve | undefined,
  reader: RowReader,
  { onProgress }: Reading,
): Promise<number> {
  const { base, plain } = source;
  const scan = new Scan(sieve, reader, body);
  if (!plain) await scanChunks(scan, source, () => onProgress?.(`${base}: ${scan.line} rows`));
  else scanFile(scan, plain, (done) => onProgress?.(base, Math.min(1, done / plain.size)));
  scan.close();
  return scan.line;
}
