import { promisify } from 'node:util';
import type { Entry, Options, ZipFile } from 'yauzl';
import { LIMITS } from '../../base/limits.js';
import { errorCode, errorMessage, InputError, refuse } from '../../base/problems.js';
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

/** A zip's files, in its own order. `archive` is its path, or gives its bytes. */
export async function zipEntries(archive: string | (() => Promise<Buffer>), file: string): Promise<ZipEntry[]> {
  const { default: yauzl } = await import('yauzl');
  let zip: ZipFile | undefined;
  try {
    const options: Options = { autoClose: false, lazyEntries: true };
    zip = await (typeof archive === 'string'
      ? promisify<string, Options, ZipFile>(yauzl.open)(archive, options)
      : promisify<Buffer, Options, ZipFile>(yauzl.fromBuffer)(await archive(), options));
    if (zip.entryCount > LIMITS.archiveEntries) tooManyFiles(file);
    return (await locate(zip)).map(([entry, start]) => ({
      fileName: entry.fileName,
      size: entry.uncompressedSize,
      async *chunks() {
        const bytes = typeof archive === 'string' ? archive : await archive();
        yield* content(bytes, entry, start, `${file} › ${entry.fileName}`);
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
