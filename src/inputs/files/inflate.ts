import { PassThrough, pipeline, Readable, type Transform } from 'node:stream';
import { MessageChannel, type MessagePort } from 'node:worker_threads';
import { crc32, createGunzip, createInflateRaw } from 'node:zlib';
import type { Entry } from 'yauzl';
import { LIMITS } from '../../base/limits.js';
import { errorCode, errorMessage, refuse } from '../../base/problems.js';
import { PlainFile } from '../../host/plain-file.js';

export type Chunks = AsyncIterable<Buffer> | Iterable<Buffer>;

const MB = 1024 * 1024;
/** Large chunks and a deep buffer let zlib's thread run ahead of whoever reads. */
const INFLATE = { chunkSize: 2 * MB, readableHighWaterMark: 4 * MB, writableHighWaterMark: 4 * MB };
const CHUNKS_AHEAD = 8;
const STORED = 0;
const DEFLATED = 8;

export function damaged(file: string, why: string): never {
  return refuse(`the archive is truncated or damaged (${why}); download or copy it again`, {
    file,
    code: 'truncated',
  });
}

/** Those that fill up one of zlib's buffers, which it does not touch again. */
const lastChunks = new WeakSet<Buffer>();
let nowhere: MessagePort | undefined;

/**
 * For a reader that keeps no chunk: it is done with this one and all before. Left to the collector, a day's buffers
 * would set off dozens of full collections. One that is sent through a closed port is freed at once.
 */
export function release(chunk: Buffer): void {
  if (!lastChunks.has(chunk)) return;
  if (!nowhere) (nowhere = new MessageChannel().port1).close();
  nowhere.postMessage(undefined, [chunk.buffer as ArrayBuffer]);
}

async function* inflated(input: Chunks, inflater: Transform, file: string): AsyncGenerator<Buffer> {
  // A stream of bytes would join the chunks that wait, which copies them.
  const queue = new PassThrough({
    objectMode: true,
    writableHighWaterMark: 2,
    readableHighWaterMark: CHUNKS_AHEAD,
  });
  let size = 0;
  try {
    // A failure anywhere in the pipeline reaches this loop.
    for await (const chunk of pipeline(Readable.from(input), inflater, queue, () => {}) as AsyncIterable<Buffer>) {
      if (chunk.byteOffset + chunk.length === INFLATE.chunkSize) lastChunks.add(chunk);
      if ((size += chunk.length) > LIMITS.inflatedBytes) tooLarge(file);
      yield chunk;
    }
  } catch (error) {
    if (errorCode(error)?.startsWith('Z_')) damaged(file, errorMessage(error));
    throw error;
  }
}

function tooLarge(file: string): never {
  return refuse(
    `it inflates to over ${LIMITS.inflatedBytes / 2 ** 30} GB, which no B3 file does; check where it came from`,
    { file },
  );
}

export function gunzipped(input: Chunks, file: string): AsyncIterable<Buffer> {
  return inflated(input, createGunzip(INFLATE), file);
}

/** yauzl finds the entry. Its bytes are read here, in larger chunks and with the CRC check that yauzl leaves out. */
export async function* content(
  archive: PlainFile | Buffer,
  entry: Entry,
  start: number,
  file: string,
): AsyncGenerator<Buffer> {
  if (entry.isEncrypted()) refuse('it is password-protected; unpack it first', { file });
  if (![STORED, DEFLATED].includes(entry.compressionMethod))
    refuse('its compression is not deflate; unpack it first', { file });
  if (entry.uncompressedSize > LIMITS.inflatedBytes) tooLarge(file);
  if (entry.compressedSize === 0) return;
  const end = start + entry.compressedSize;
  const raw: AsyncIterable<Buffer> =
    archive instanceof PlainFile ? archive.range(start, end) : Readable.from([archive.subarray(start, end)]);
  let size = 0;
  let crc = 0;
  for await (const chunk of entry.compressionMethod === STORED
    ? raw
    : inflated(raw, createInflateRaw(INFLATE), file)) {
    if ((size += chunk.length) > entry.uncompressedSize) damaged(file, 'an entry is larger than declared');
    crc = crc32(chunk, crc);
    yield chunk;
  }
  if (size !== entry.uncompressedSize) damaged(file, 'an entry is smaller than declared');
  if (crc !== entry.crc32) damaged(file, 'bad CRC');
}
