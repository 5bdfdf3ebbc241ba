import { closeSync, openSync, readSync } from 'node:fs';
import { LIMITS } from '../../../base/limits.js';
import type { Watchlist } from '../../../day/watchlist.js';
import type { TickLayout } from './layout.js';
import { LF } from './row.js';
import { type Fault, MOST_FAULTS, TickScanner } from './scanner.js';
import { PART_BYTES } from './sieve.js';

/** What one thread found. */
export interface Harvest {
  readonly symbols: readonly { ticker: string; blocks: Float64Array[]; cancelled: number[] }[];
  readonly faults: readonly Fault[];
  /** The lines in each part that it scanned. */
  readonly lines: ReadonlyMap<number, number>;
  readonly otherDate?: string;
  /** The last line has no line feed and too few columns. */
  readonly isCut: boolean;
}

/** A plain file cut into parts, which threads take in turn. */
export interface Job {
  readonly path: string;
  readonly size: number;
  readonly partBytes: number;
  readonly layout: TickLayout;
  readonly watchlist: Watchlist;
  /** The next part that nobody has taken. */
  readonly next: Int32Array;
}

function harvestOf(scanner: TickScanner, lines: Harvest['lines'], isCut: boolean): Harvest {
  const symbols = scanner.symbols
    .filter(({ isOfTheDay }) => isOfTheDay)
    .map(({ ticker, trades, cancelled }) => ({ ticker, blocks: trades?.blocks ?? [], cancelled }));
  return { symbols, lines, isCut, faults: scanner.faults, otherDate: scanner.row.otherDate };
}

function isCutShort(lastLine: Buffer, layout: TickLayout): boolean {
  const text = lastLine.toString('latin1').trim();
  return text !== '' && text.split(';').length < layout.fields.length;
}

/** Scans parts until none is left. A part owns the lines that start in it. */
export function scanParts(
  { path, size, partBytes, layout, watchlist, next }: Job,
  onProgress?: (done: number) => void,
): Harvest {
  const scanner = new TickScanner(layout, watchlist);
  const buffer = scanner.text;
  const lines = new Map<number, number>();
  let isCut = false;
  const file = openSync(path, 'r');
  try {
    while (scanner.faults.length < MOST_FAULTS) {
      const part = Atomics.add(next, 0, 1);
      // One byte early, to see whether a line starts exactly on the boundary.
      const from = layout.headerBytes + part * partBytes - 1;
      if (from + 1 >= size) break;
      let filled = readSync(file, buffer, 0, 1 + partBytes + Math.min(256, partBytes), from);
      const lineFeedFrom = (offset: number): number => buffer.subarray(0, filled).indexOf(LF, offset);
      if (lineFeedFrom(partBytes) < 0)
        filled += readSync(file, buffer, filled, 1 + partBytes + LIMITS.lineBytes - filled, from + filled);

      const start = lineFeedFrom(0) + 1;
      if (start === 0 || start > partBytes) continue;
      let end = lineFeedFrom(Math.min(partBytes, filled - 1)) + 1;
      if (end === 0) {
        // The file's last line, or one over the limit: either is closed here and judged by the scanner.
        isCut =
          from + filled >= size &&
          isCutShort(buffer.subarray(buffer.lastIndexOf(LF, filled - 1) + 1, filled), layout);
        buffer[filled] = LF;
        end = filled + 1;
      }
      lines.set(part, scanner.scan(start, end, part, 0));
      onProgress?.(Math.min(1, (from + partBytes) / size));
    }
  } finally {
    closeSync(file);
  }
  return harvestOf(scanner, lines, isCut);
}

/** Scans a stream, such as a zip being inflated on another thread, as one part. */
export async function scanStream(
  chunks: AsyncIterable<Buffer> | Iterable<Buffer>,
  layout: TickLayout,
  watchlist: Watchlist,
  onChunk?: (lines: number) => void,
): Promise<Harvest> {
  const scanner = new TickScanner(layout, watchlist);
  const { text } = scanner;
  let [held, skip, line] = [0, layout.headerBytes, 0];
  const isStopped = (): boolean => held > LIMITS.lineBytes || scanner.faults.length >= MOST_FAULTS;
  for await (const chunk of chunks) {
    for (let from = skip; from < chunk.length && !isStopped(); from += PART_BYTES) {
      const filled = held + chunk.copy(text, held, from, Math.min(chunk.length, from + PART_BYTES));
      const end = text.lastIndexOf(LF, filled - 1) + 1;
      line = scanner.scan(0, end, 0, line);
      // The start of a line that the next bytes will finish.
      held = text.copy(text, 0, end, filled);
    }
    skip = Math.max(0, skip - chunk.length);
    onChunk?.(line);
    if (isStopped()) break;
  }
  const isCut = !isStopped() && isCutShort(text.subarray(0, held), layout);
  text[held] = LF;
  if (held > 0) line = scanner.scan(0, held + 1, 0, line);
  return harvestOf(scanner, new Map([[0, line]]), isCut);
}
