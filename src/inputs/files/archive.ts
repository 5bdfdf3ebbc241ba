import { promisify } from 'node:util';
import type { Entry, Options, RandomAccessReader, ZipFile } from 'yauzl';
import { LIMITS } from '../../base/limits.js';
import { errorCode, errorMessage, InputError, refuse } from '../../base/problems.js';
import { PlainFile } from '../../host/plain-file.js';
import { content, damaged } from './inflate.js';

export interface ZipEntry {
  readonly fileName: string;
  readonly size: number;
  readonly chunks: () => AsyncIterable<Buffer>;
}

export function tooManyFiles(file: string): never {
  return refuse(`it holds over ${LIMITS.archiveEntries} files, the limit; unpack it first`, { file });
}

/** Each entry with the offset of its content. One read at a time, so that none is pending when the zip is closed. */
function locate(zip: ZipFile): Promise<[Entry, number][]> {
  return new Promise((resolve, reject) => {
    const found: [Entry, number][] = [];
    zip.on('error', reject).on('end', () => resolve(found));
    zip.on('entry', (entry: Entry) =>
      zip.readLocalFileHeader(entry, { minimal: true }, (error, header) => {
        if (error) return reject(error);
        if (!entry.fileName.endsWith('/')) found.push([entry, header.fileDataStart]);
        zip.readEntry();
      }),
    );
    zip.readEntry();
  });
}

/** A zip ends in this record, whose last field is the length of a comment that follows it. */
const END_RECORD = { signature: Buffer.from('504b0506', 'hex'), bytes: 22 };
/** Room for the longest comment, and as much again after it. */
const TAIL_BYTES = 128 * 1024;

function tailOf(archive: PlainFile | Buffer): { tail: Buffer; start: number } {
  const size = archive instanceof PlainFile ? archive.size : archive.length;
  const start = Math.max(0, size - TAIL_BYTES);
  if (!(archive instanceof PlainFile)) return { tail: archive.subarray(start), start };
  const tail = Buffer.alloc(size - start);
  archive.reading((read) => read(tail, start));
  return { tail, start };
}

/** Where the zip ends. A server or a script may have added a line break or padding, which yauzl would refuse. */
function lengthOfZip(archive: PlainFile | Buffer): number {
  const { tail, start } = tailOf(archive);
  const record = tail.lastIndexOf(END_RECORD.signature);
  const comment = record + END_RECORD.bytes;
  if (record < 0 || comment > tail.length) return start + tail.length;
  return start + Math.min(tail.length, comment + tail.readUInt16LE(comment - 2));
}

async function openZip(archive: PlainFile | Buffer): Promise<ZipFile> {
  const { default: yauzl } = await import('yauzl');
  const options: Options = { autoClose: false, lazyEntries: true };
  const length = lengthOfZip(archive);
  if (!(archive instanceof PlainFile))
    return promisify<Buffer, Options, ZipFile>(yauzl.fromBuffer)(archive.subarray(0, length), options);
  const file = archive;
  const reader = new (class extends yauzl.RandomAccessReader {
    override read(
      buffer: Buffer,
      offset: number,
      length: number,
      position: number,
      done: (error: Error | null) => void,
    ): void {
      Promise.resolve()
        .then(() => file.reading((read) => read(buffer.subarray(offset, offset + length), position)))
        .then((bytes) => done(bytes < length ? new Error('unexpected EOF') : null), done);
    }
  })();
  return promisify<RandomAccessReader, number, Options, ZipFile>(yauzl.fromRandomAccessReader)(
    reader,
    length,
    options,
  );
}

/** A zip's files, in its own order. `archive` is on disk, or gives its bytes. */
export async function zipEntries(archive: PlainFile | (() => Promise<Buffer>), file: string): Promise<ZipEntry[]> {
  const bytes = async (): Promise<PlainFile | Buffer> => (archive instanceof PlainFile ? archive : archive());
  let zip: ZipFile | undefined;
  try {
    zip = await openZip(await bytes());
    if (zip.entryCount > LIMITS.archiveEntries) tooManyFiles(file);
    return (await locate(zip)).map(([entry, start]) => ({
      fileName: entry.fileName,
      size: entry.uncompressedSize,
      async *chunks() {
        yield* content(await bytes(), entry, start, `${file} › ${entry.fileName}`);
      },
    }));
  } catch (error) {
    // An error with a code comes from the machine; yauzl's own have none.
    if (error instanceof InputError || errorCode(error)) throw error;
    return damaged(file, errorMessage(error).split('.')[0] ?? '');
  } finally {
    zip?.close();
  }
}
