import { closeSync, createReadStream, openSync, readSync } from 'node:fs';
import type { Readable } from 'node:stream';

const CHUNK_BYTES = 2 * 1024 * 1024;

/** A file on disk, for the readers that skip about in one or fill a buffer of their own. */
export class PlainFile {
  constructor(
    private readonly path: string,
    readonly size: number,
  ) {}

  /** From `start` up to `end`, or to wherever the file ends by then. */
  range(start = 0, end = Infinity): Readable {
    const highWaterMark = Math.min(this.size + 1, end - start, CHUNK_BYTES);
    return createReadStream(this.path, { start, end: end - 1, highWaterMark });
  }

  /** Opens the file for as long as `work` takes. `read` fills a buffer from a position, and says with how many bytes. */
  reading<T>(work: (read: (into: Buffer, position: number) => number) => T): T {
    const file = openSync(this.path, 'r');
    try {
      return work((into, position) => readSync(file, into, 0, into.length, position));
    } finally {
      closeSync(file);
    }
  }
}
