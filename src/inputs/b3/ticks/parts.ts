import { closeSync, openSync, readSync } from 'node:fs';
import { LIMITS } from '../../../limits.js';
import type { Interest } from '../../interest.js';
import type { TickLayout } from './layout.js';
import { type Fault, LF, MOST_FAULTS, PADDING, TickScanner } from './scanner.js';

/** What one thread found. */
export interface Harvest {
  readonly listings: readonly { ticker: string; blocks: Float64Array[]; cancelled: number[] }[];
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
  readonly interest: Interest;
  /** The next part that nobody has taken. */
  readonly next: Int32Array;
}

function harvestOf(scanner: TickScanner, lines: Harvest['lines'], isCut: boolean): Harvest {
  const listings = scanner.symbols.listings
    .filter(({ isOfTheDay }) => isOfTheDay)
    .map(({ ticker, trades, cancelled }) => ({ ticker, blocks: trades?.blocks ?? [], cancelled }));
  return { listings, lines, isCut, faults: scanner.faults, otherDate: scanner.otherDate };
}

function isCutShort(lastLine: Buffer, layout: TickLayout): boolean {
  const text = lastLine.toString('latin1').trim();
  return text !== '' && text.split(';').length < layout.fields.length;
}

/** Scans parts until none is left. A part owns the lines that start in it. */
export function scanParts(
  { path, size, partBytes, layout, interest, next }: Job,
  onProgress?: (done: number) => void,
): Harvest {
  const scanner = new TickScanner(layout, interest);
  const buffer = Buffer.allocUnsafeSlow(1 + partBytes + LIMITS.lineBytes + 1 + PADDING);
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
      lines.set(part, scanner.scan(buffer, start, end, part, 0));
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
  interest: Interest,
  onChunk?: (lines: number) => void,
): Promise<Harvest> {
  const scanner = new TickScanner(layout, interest);
  let [rest, skip, line] = [Buffer.alloc(0), layout.headerBytes, 0];
  const scanCopy = (...pieces: Buffer[]): void => {
    const bytes = Buffer.concat([...pieces, Buffer.alloc(PADDING)]);
    line = scanner.scan(bytes, 0, bytes.length - PADDING, 0, line);
  };
  for await (const whole of chunks) {
    const chunk = whole.subarray(skip);
    skip = Math.max(0, skip - whole.length);
    // Lines are scanned in place, but for those that cross from the last chunk or lack padding after them.
    const start = chunk.indexOf(LF) + 1;
    const end = Math.max(
      start,
      chunk.length > PADDING ? chunk.lastIndexOf(LF, chunk.length - PADDING - 1) + 1 : 0,
    );
    if (start > 0) scanCopy(rest, chunk.subarray(0, start));
    line = scanner.scan(chunk, start, end, 0, line);
    rest = Buffer.concat(start > 0 ? [chunk.subarray(end)] : [rest, chunk]);
    onChunk?.(line);
    if (rest.length > LIMITS.lineBytes * 2 || scanner.faults.length >= MOST_FAULTS) break;
  }
  const lastLine = rest.subarray(rest.lastIndexOf(LF) + 1);
  if (rest.length > 0) scanCopy(rest, Buffer.from(lastLine.length > 0 ? [LF] : []));
  return harvestOf(
    scanner,
    new Map([[0, line]]),
    scanner.faults.length < MOST_FAULTS && isCutShort(lastLine, layout),
  );
}
