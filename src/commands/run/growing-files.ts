// A file that is still being written may end in half a row, and `…,50` cut from `…,500` reads as well as a whole one.
import type { Role } from '../../assembly/inputs.js';
import type { DayFiles } from '../../assembly/sources.js';
import type { PlainFile } from '../../host/plain-file.js';
import { utf16Of } from '../../inputs/files/encoding.js';
import type { Source } from '../../inputs/files/source.js';
import type { Reading } from '../../inputs/reading.js';
import { isYaml } from '../../inputs/table/table.js';

const GROWING: readonly Role[] = ['trades', 'books', 'index_values'];
/** No row is this long. */
const TAIL_BYTES = 64 * 1024;

export interface WholeLines {
  readonly files: DayFiles;
  /** The names of the files whose last line was left out. */
  readonly cut: ReadonlySet<string>;
}

/** Where the last whole line ends, and whether a row has begun after it. */
function lastBreak(plain: PlainFile, isWide: boolean): { end: number; isCut: boolean } | undefined {
  const start = Math.max(0, plain.size - TAIL_BYTES);
  const buffer = Buffer.alloc(plain.size - start);
  const tail = buffer.subarray(
    0,
    plain.reading((read) => read(buffer, start)),
  );
  const at = Math.max(tail.lastIndexOf('\n'), tail.lastIndexOf('\r'));
  if (at < 0) return undefined;
  // In UTF-16 a line break is two bytes, and starts at an even place.
  const end = start + at + 1 + (isWide ? (start + at + 1) % 2 : 0);
  return { end, isCut: /\w/.test(tail.toString('latin1', at)) };
}

/** Each growing file as it stood when it was opened, up to its last line break. */
export function withWholeLines(files: DayFiles, { findings }: Reading): WholeLines {
  const cut = new Set<string>();
  const trimmed = (source: Source): Source => {
    const { plain, name, head } = source;
    const last = plain && !source.isWorkbook && !isYaml(source) && lastBreak(plain, Boolean(utf16Of(head)));
    if (!last) return source;
    if (last.isCut) {
      cut.add(name);
      findings.warn(
        'still-writing',
        `${name} ends inside a line, which was left out, and no price is firm that the rest of the file could change; if the file is whole, end it with a line break`,
      );
    }
    return {
      ...source,
      plain: undefined,
      head: head.subarray(0, last.end),
      chunks: () => plain.range(0, last.end),
    };
  };
  return {
    files: new Map(
      [...files].map(([role, sources]) => [role, GROWING.includes(role) ? sources.map(trimmed) : sources]),
    ),
    cut,
  };
}
