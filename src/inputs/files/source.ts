import { basename } from 'node:path';
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { LIMITS } from '../../base/limits.js';
import { refuse } from '../../base/problems.js';
import { PlainFile } from '../../host/plain-file.js';
import type { Mapping } from '../mapping/mapping.js';
import { tooManyFiles, zipEntries, type ZipEntry } from './archive.js';
import { type Chunks, gunzipped } from './inflate.js';

/** A file's content, out of whatever wrapped it. */
export interface Source {
  /** As messages name it: `day/trades.zip › trades.csv`. */
  readonly name: string;
  /** The innermost file name. */
  readonly base: string;
  /** The outermost file, which is the archive if there is one. */
  readonly path: string;
  /** Present where the content is a file on disk as it stands. */
  readonly plain?: PlainFile;
  /** The first bytes, enough to tell the format. */
  readonly head: Buffer;
  readonly isWorkbook?: boolean;
  /** For a workbook: the first rows of its sheets, as tab-separated text. */
  readonly preview?: string;
  /** The entry of layouts.yaml that describes it, if a desk wrote it in a layout of its own. */
  readonly mapping?: Mapping;
  readonly chunks: () => Chunks;
}

const HEAD_BYTES = 256 * 1024;
const MANY_FILES = 100;
/** Of .xlsx, and of the kinds that are told only to be refused by name: .xlsb, .ods and .numbers. */
const WORKBOOK_PART = /^(xl\/workbook\.(xml|bin)|META-INF\/manifest\.xml|Index\/Document\.iwa)$/i;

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
  { name, chunks, plain }: Pick<Source, 'name' | 'chunks' | 'plain'>,
  limit: number = LIMITS.wholeFileBytes,
): Promise<Buffer> {
  const tooLarge = (): never =>
    refuse(`it is over ${limit / 2 ** 20} MB, the limit for its format; split it, or save it as CSV`, {
      file: name,
    });
  if (plain && plain.size > limit) tooLarge();
  const parts: Buffer[] = [];
  let size = 0;
  for await (const chunk of chunks()) {
    parts.push(chunk);
    size += chunk.length;
    if (size > limit) tooLarge();
  }
  return Buffer.concat(parts);
}

/** The files of a zip. One that is inside another is inflated into memory, and again if it is wanted after all. */
export async function entriesOf({ name, plain, chunks }: Source): Promise<ZipEntry[]> {
  if (plain) return zipEntries(plain, name);
  let held: WeakRef<Buffer> | undefined;
  return zipEntries(async () => {
    const bytes = held?.deref() ?? (await readWhole({ name, chunks }, LIMITS.innerArchiveBytes));
    held = new WeakRef(bytes);
    return bytes;
  }, name);
}

/** The heads of thousands of files would fill the memory, so they wait deflated. */
function packedAway({ head, ...source }: Source): Source {
  const packed = Buffer.from(deflateRawSync(head, { level: 1 }));
  return {
    ...source,
    get head(): Buffer {
      return inflateRawSync(packed);
    },
  };
}

function startsWith(head: Buffer, hex: string): boolean {
  return head.subarray(0, hex.length / 2).toString('hex') === hex;
}

function outOfGzip({ name, path, base, chunks }: Source): Omit<Source, 'head'> {
  return { name, path, base: base.replace(/\.gz$/i, ''), chunks: () => gunzipped(chunks(), name) };
}

/** `found` counts the files so far, through every level of archive. */
async function unwrap(outer: Omit<Source, 'head'>, depth: number, found: { count: number }): Promise<Source[]> {
  const head = await headOf(outer.chunks());
  const isOfMany = found.count >= MANY_FILES;
  // A small file is read once.
  const source = { ...outer, head, chunks: head.length < HEAD_BYTES && !isOfMany ? () => [head] : outer.chunks };
  const innermost = (file: Source): Source[] =>
    ++found.count > LIMITS.archiveEntries ? tooManyFiles(file.path) : [isOfMany ? packedAway(file) : file];
  const { name, path } = source;
  if (startsWith(head, 'd0cf11e0'))
    refuse('this is an old or password-protected Excel workbook; save it as .xlsx or CSV', { file: name });
  const isGzip = startsWith(head, '1f8b');
  // B3's older downloads are self-extracting: a zip behind a Windows program, which is never run.
  const isZip =
    startsWith(head, '504b0304') ||
    startsWith(head, '504b0506') ||
    (startsWith(head, '4d5a') && head.includes('504b0304', 0, 'hex'));
  if (!isGzip && !isZip) return innermost(source);
  if (depth >= LIMITS.archiveDepth)
    refuse(`archives are nested more than ${LIMITS.archiveDepth} deep; unpack it first`, { file: name });
  if (isGzip) return unwrap(outOfGzip(source), depth + 1, found);

  const entries = await entriesOf(source);
  if (entries.some(({ fileName }) => WORKBOOK_PART.test(fileName))) {
    const { workbookPreview } = await import('../table/workbook/preview.js');
    return innermost({ ...source, isWorkbook: true, preview: await workbookPreview(entries, name) });
  }
  const sources: Source[] = [];
  for (const { fileName, chunks } of entries) {
    if (/(^|\/)(__MACOSX\/|\.)/.test(fileName)) continue;
    sources.push(
      ...(await unwrap(
        { name: `${name} › ${fileName}`, base: basename(fileName), path, chunks },
        depth + 1,
        found,
      )),
    );
  }
  return sources.length > 0 ? sources : refuse('the archive is empty; download it again', { file: name });
}

/** The files inside a file: itself, or the content of a gzip or zip, however named. */
export function unwrapped(file: Omit<Source, 'head'>): Promise<Source[]> {
  return unwrap(file, 0, { count: 0 });
}

/** Text or bytes in memory, to be checked like a file that a user supplied. */
export function sourceOfContent(name: string, content: string | Uint8Array): Source {
  const bytes = Buffer.from(content);
  return { name, base: basename(name), path: name, head: bytes.subarray(0, HEAD_BYTES), chunks: () => [bytes] };
}
