import { createReadStream } from 'node:fs';
import { open, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { LIMITS } from '../../base/limits.js';
import { errorCode, refuse } from '../../base/problems.js';
import { zipEntries } from './archive.js';
import { type Chunks, gunzipped } from './inflate.js';

/** A file's content, out of whatever wrapped it. */
export interface Source {
  /** As messages name it: `day/trades.zip › trades.csv`. */
  readonly name: string;
  /** The innermost file name. */
  readonly base: string;
  /** The file on disk. */
  readonly path: string;
  /** Its size, where the content is the file itself and can be read in ranges. */
  readonly plainSize?: number;
  /** The first bytes, enough to tell the format. */
  readonly head: Buffer;
  readonly isWorkbook?: boolean;
  readonly chunks: () => Chunks;
}

const HEAD_BYTES = 256 * 1024;
const CHUNK_BYTES = 1024 * 1024;

async function headOf(chunks: Chunks): Promise<Buffer> {
  const head: Buffer[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    head.push(chunk);
    if ((size += chunk.length) >= HEAD_BYTES) break;
  }
  return Buffer.concat(head, Math.min(size, HEAD_BYTES));
}

export async function readWhole(
  { name, chunks }: Pick<Source, 'name' | 'chunks'>,
  limit: number = LIMITS.wholeFileBytes,
): Promise<Buffer> {
  const parts: Buffer[] = [];
  let size = 0;
  for await (const chunk of chunks()) {
    parts.push(chunk);
    size += chunk.length;
    if (size > limit)
      refuse(`it is over ${limit / 2 ** 20} MB, the limit for a format that is read whole; save it as CSV`, {
        file: name,
      });
  }
  return Buffer.concat(parts);
}

function startsWith(head: Buffer, hex: string): boolean {
  return head.subarray(0, hex.length / 2).toString('hex') === hex;
}

async function unwrap(outer: Omit<Source, 'head'>, depth: number): Promise<Source[]> {
  const head = await headOf(outer.chunks());
  // A small file is read once.
  const source = { ...outer, head, chunks: head.length < HEAD_BYTES ? () => [head] : outer.chunks };
  const { name, base, path } = source;
  if (startsWith(head, 'd0cf11e0'))
    refuse('this is an old or password-protected Excel workbook; save it as .xlsx or CSV', { file: name });
  const isGzip = startsWith(head, '1f8b');
  // B3's older downloads are self-extracting: a zip behind a Windows program, which is never run.
  const isZip =
    startsWith(head, '504b0304') ||
    startsWith(head, '504b0506') ||
    (startsWith(head, '4d5a') && head.includes('504b0304', 0, 'hex'));
  if (!isGzip && !isZip) return [source];
  if (depth >= LIMITS.archiveDepth)
    refuse(`archives are nested more than ${LIMITS.archiveDepth} deep; unpack it first`, { file: name });
  if (isGzip)
    return unwrap(
      { name, path, base: base.replace(/\.gz$/i, ''), chunks: () => gunzipped(source.chunks(), name) },
      depth + 1,
    );

  const entries = await zipEntries(
    source.plainSize === undefined ? await readWhole(source, LIMITS.innerArchiveBytes) : path,
    name,
  );
  if (entries.some((entry) => entry.fileName === 'xl/workbook.xml')) return [{ ...source, isWorkbook: true }];
  const sources: Source[] = [];
  for (const { fileName, chunks } of entries) {
    if (/(^|\/)(__MACOSX\/|\.)/.test(fileName)) continue;
    sources.push(
      ...(await unwrap({ name: `${name} › ${fileName}`, base: basename(fileName), path, chunks }, depth + 1)),
    );
  }
  return sources.length > 0 ? sources : refuse('the archive is empty; download it again', { file: name });
}

const UNREADABLE: Readonly<Record<string, string>> = {
  ENOENT: 'no such file; check the path',
  ENOTDIR: 'no such file; check the path',
  EACCES: 'it cannot be read; check its permissions',
};

/** The files inside a path: itself, or the content of a gzip or zip, however named. */
export async function openSources(path: string): Promise<Source[]> {
  let size: number;
  try {
    const status = await stat(path);
    if (!status.isFile())
      refuse(`it is ${status.isDirectory() ? 'a folder' : 'not a regular file'}; name a file`, { file: path });
    await (await open(path)).close();
    size = status.size;
  } catch (error) {
    const message = UNREADABLE[errorCode(error) ?? ''];
    if (message) refuse(message, { file: path });
    throw error;
  }
  const chunks = (): AsyncIterable<Buffer> =>
    createReadStream(path, { highWaterMark: Math.min(size + 1, CHUNK_BYTES) });
  return unwrap({ name: path, base: basename(path), path, plainSize: size, chunks }, 0);
}
