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

/** A zip's files, in its own order. */
export async function zipEntries(archive: string | Buffer, file: string): Promise<ZipEntry[]> {
  const { default: yauzl } = await import('yauzl');
  let zip: ZipFile | undefined;
  try {
    const options: Options = { autoClose: false };
    const opened = await (typeof archive === 'string'
      ? promisify<string, Options, ZipFile>(yauzl.open)(archive, options)
      : promisify<Buffer, Options, ZipFile>(yauzl.fromBuffer)(archive, options));
    zip = opened;
    if (opened.entryCount > LIMITS.archiveEntries)
      refuse(`it holds over ${LIMITS.archiveEntries} files; unpack it first`, { file });
    const entries = await new Promise<Entry[]>((resolve, reject) => {
      const found: Entry[] = [];
      opened
        .on('entry', (entry: Entry) => found.push(entry))
        .on('error', reject)
        .on('end', () => resolve(found));
    });
    const located = entries
      .filter(({ fileName }) => !fileName.endsWith('/'))
      .map(async (entry) => {
        const start = await new Promise<number>((resolve, reject) => {
          opened.readLocalFileHeader(entry, { minimal: true }, (error, header) =>
            error ? reject(error) : resolve(header.fileDataStart),
          );
        });
        const { fileName, uncompressedSize: size } = entry;
        return { fileName, size, chunks: () => content(archive, entry, start, `${file} › ${fileName}`) };
      });
    return await Promise.all(located);
  } catch (error) {
    // An error with a code comes from the machine; yauzl's own have none.
    if (error instanceof InputError || errorCode(error)) throw error;
    return damaged(file, errorMessage(error).split('.')[0] ?? '');
  } finally {
    zip?.close();
  }
}
