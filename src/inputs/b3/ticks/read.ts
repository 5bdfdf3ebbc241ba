import { availableParallelism } from 'node:os';
import { LIMITS } from '../../../base/limits.js';
import { InputError, type Problem, refuse } from '../../../base/problems.js';
import { quoted } from '../../../base/wording.js';
import type { Tape } from '../../../day/tape.js';
import type { Watchlist } from '../../../day/watchlist.js';
import { inThread } from '../../../host/threads.js';
import type { Source } from '../../files/source.js';
import { encodingOf } from '../../files/text.js';
import type { Reading } from '../../reading.js';
import { FIELD, type TickLayout, tickLayoutOf } from './layout.js';
import { type Harvest, type Job, scanParts, scanStream } from './parts.js';
import { type Fault, MOST_FAULTS } from './scanner.js';
import { PART_BYTES } from './sieve.js';

/** A thread takes about as long to start and warm up as this much takes to scan. */
const BYTES_PER_THREAD = 128 * 1024 * 1024;
const MOST_THREADS = 4;

const EXPECTED: Readonly<Record<number, string>> = {
  [FIELD.action]: '0 or 2',
  [FIELD.price]: 'a price with a decimal comma',
  [FIELD.quantity]: 'a quantity above zero',
  [FIELD.time]: 'a time as HHMMSSmmm',
  [FIELD.date]: 'a date',
};

function describeFault(
  { field, text, isTooLong }: Fault,
  { fields, headings }: TickLayout,
): Pick<Problem, 'column' | 'message'> {
  if (isTooLong) return { message: `the line is over ${LIMITS.lineBytes / 1024} KB; download the file again` };
  if (field === undefined)
    return {
      message: `the row ${quoted(text)} does not have the header's ${fields.length} columns; download the file again`,
    };
  return {
    column: headings[fields.indexOf(field)],
    message: `${quoted(text)} is not ${EXPECTED[field] ?? 'a whole number'}; download the file again`,
  };
}

/** Joins the threads' findings onto the tape, or refuses the file. */
export function gather(
  harvests: readonly Harvest[],
  layout: TickLayout,
  file: string,
  date: string,
  tape: Tape,
): void {
  const parts = harvests.flatMap(({ lines }) => [...lines]);
  const linesBefore = (part: number): number =>
    parts.reduce((total, [each, lines]) => (each < part ? total + lines : total), layout.headerLines);
  const faults = harvests
    .flatMap((harvest) => harvest.faults)
    .sort((a, b) => a.part - b.part || a.line - b.line)
    .slice(0, MOST_FAULTS);
  const problems: Problem[] = faults.map((fault) => ({
    file,
    line: linesBefore(fault.part) + fault.line,
    ...describeFault(fault, layout),
  }));
  if (harvests.some(({ isCut }) => isCut)) {
    const line = linesBefore(Infinity);
    if (problems.at(-1)?.line === line) problems.pop();
    problems.push({
      file,
      line,
      message: 'the file ends in the middle of a row, so it is truncated; download it again',
    });
  }
  if (problems.length > 0) throw new InputError(problems);

  const symbols = harvests.flatMap((harvest) => harvest.symbols);
  const otherDate = harvests.find((harvest) => harvest.otherDate)?.otherDate;
  if (symbols.length === 0) {
    refuse(
      otherDate
        ? `its trades are of ${otherDate}; download the file of ${date}, or pass --date`
        : `it has no trades, as on a holiday; download the file of ${date} after the close`,
      { file },
    );
  }
  for (const { ticker, blocks, cancelled } of symbols) tape.add(ticker, blocks, cancelled);
  if (tape.isDoubled())
    refuse('every trade is in it twice, which would double the quantities; download it again', { file });
}

/** One core is left to the file's hash, which cannot be split and takes longer than the scan. */
function threadsFor({ plainSize = 0 }: Source): number {
  return Math.max(1, Math.min(availableParallelism() - 1, MOST_THREADS, Math.ceil(plainSize / BYTES_PER_THREAD)));
}

/** B3's trade-by-trade file. */
export async function readTicks(
  source: Source,
  watchlist: Watchlist,
  { onProgress }: Reading,
  tape: Tape,
  threads = threadsFor(source),
): Promise<void> {
  const { name: file, path, plainSize: size } = source;
  if (encodingOf(source.head).startsWith('utf-16'))
    refuse('it was saved again as UTF-16; use the file as B3 publishes it', { file });
  const layout = tickLayoutOf(source.head, file);
  if (size === undefined) {
    const harvest = await scanStream(source.chunks(), layout, watchlist, (lines) =>
      onProgress?.(`${source.base}: ${lines} rows`),
    );
    return gather([harvest], layout, file, watchlist.date, tape);
  }
  const job: Job = {
    path,
    size,
    layout,
    watchlist,
    partBytes: PART_BYTES,
    next: new Int32Array(new SharedArrayBuffer(4)),
  };
  const helpers = Array.from({ length: threads - 1 }, () => inThread<Harvest>('inputs/b3/ticks/worker.js', job));
  const own = scanParts(job, (done) => onProgress?.(source.base, done));
  gather([own, ...(await Promise.all(helpers.map(({ result }) => result)))], layout, file, watchlist.date, tape);
}
