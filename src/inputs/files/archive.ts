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

async function openZip(archive: PlainFile | Buffer): Promise<ZipFile> {
  const { default: yauzl } = await import('yauzl');
  const options: Options = { autoClose: false, lazyEntries: true };
  if (!(archive instanceof PlainFile))
    return promisify<Buffer, Options, ZipFile>(yauzl.fromBuffer)(archive, options);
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
    archive.size,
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
