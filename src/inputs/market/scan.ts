import { closeSync, openSync, readSync } from 'node:fs';
import { LIMITS } from '../../base/limits.js';
import type { Source } from '../files/source.js';
import type { Reading } from '../reading.js';
import { FIELD, PART_BYTES, RECORD_FIELDS, type Sieve, TEXT_BYTES } from './sieve.js';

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
  /** The bytes at the start of `text` that belong to a line not yet finished. */
  held = 0;
  isStopped = false;
  private isUnclosed = false;

  constructor(
    private readonly sieve: Sieve | undefined,
    private readonly reader: RowReader,
    public line: number,
  ) {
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

  /** These many bytes have been put into `text`, after those held. */
  add(bytes: number): void {
    const [{ sieve, text }, filled] = [this, this.held + bytes];
    const end = text.lastIndexOf(LF, filled - 1) + 1;
    for (let at = 0; at < end && !this.isStopped;) {
      // A last line without its ending may have been cut, whatever its symbol.
      const sifted = this.isUnclosed ? undefined : sieve?.sift(at, end, this.line);
      if (sieve && sifted) {
        this.takeAll(sieve.records, sifted.kept);
        [at, this.line] = [sifted.next, sifted.line];
      }
      if (sifted?.isUnsure !== false && !this.isStopped) at = this.judge(at, ++this.line);
    }
    this.held = text.copy(text, 0, end, filled);
    if (this.held <= LIMITS.lineBytes || this.isStopped) return;
    this.reader.judge(text.subarray(0, this.held), ++this.line, false);
    this.isStopped = true;
  }

  close(): void {
    if (this.held === 0 || this.isStopped) return;
    [this.text[this.held], this.isUnclosed] = [LF, true];
    this.add(1);
  }
}

/** Straight into the sieve's memory, which saves a copy. */
function scanFile(scan: Scan, path: string, from: number, onPart: (done: number) => void): void {
  const file = openSync(path, 'r');
  try {
    for (
      let at = from, bytes;
      !scan.isStopped && (bytes = readSync(file, scan.text, scan.held, PART_BYTES, at));
      at += bytes
    ) {
      scan.add(bytes);
      onPart(at + bytes);
    }
  } finally {
    closeSync(file);
  }
}

async function scanChunks(scan: Scan, { chunks }: Source, from: number, onPart: () => void): Promise<void> {
  let skip = from;
  for await (const chunk of chunks()) {
    for (let at = skip; at < chunk.length && !scan.isStopped; at += PART_BYTES)
      scan.add(chunk.copy(scan.text, scan.held, at, Math.min(chunk.length, at + PART_BYTES)));
    if (scan.isStopped) return;
    skip = Math.max(0, skip - chunk.length);
    onPart();
  }
}

/** Shows a file's rows to their reader, in order. Gives the number of the last line that it reached. */
export async function scanRows(
  source: Source,
  { headerBytes, headerLines }: Body,
  sieve: Sieve | undefined,
  reader: RowReader,
  { onProgress }: Reading,
): Promise<number> {
  const { base, path, plainSize } = source;
  const scan = new Scan(sieve, reader, headerLines);
  if (plainSize === undefined)
    await scanChunks(scan, source, headerBytes, () => onProgress?.(`${base}: ${scan.line} rows`));
  else scanFile(scan, path, headerBytes, (done) => onProgress?.(base, Math.min(1, done / plainSize)));
  scan.close();
  return scan.line;
}
