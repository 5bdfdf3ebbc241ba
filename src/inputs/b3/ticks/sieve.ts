import { readFileSync } from 'node:fs';
import { LIMITS } from '../../../base/limits.js';
import { packaged } from '../../../host/package.js';
import { FIELD } from './layout.js';

/** The little of WebAssembly that is used here; its full types come only with the browser's. */
declare const WebAssembly: {
  Memory: new (size: { initial: number }) => { buffer: ArrayBuffer };
  Module: new (bytes: Buffer) => object;
  Instance: new (module: object, imports: object) => { exports: unknown };
};

interface Exports {
  readonly line: { value: number };
  readonly next: { value: number };
  slot(at: number, length: number): number;
  sift(start: number, end: number, column: number): number;
}

/** Small enough to stay in the processor's cache between the read and the scan. */
export const PART_BYTES = 256 * 1024;
/** A part, the rest of its last line, and room for the sieve to read ahead. */
const TEXT_BYTES = PART_BYTES + LIMITS.lineBytes + 256;
const [SLOTS, SLOT_BYTES, MARK_OFFSET, MOST_NAME_BYTES] = [2 ** 17, 32, 16, 15];
const [CELLS, TABLE] = [TEXT_BYTES, TEXT_BYTES + 16_384];
const KEPT = TABLE + SLOTS * SLOT_BYTES;

/** A kept row's record, in 4-byte words: these five, then a cell of four words for each FIELD. */
export const RECORD = {
  start: 0,
  stop: 1,
  line: 2,
  mark: 3,
  columns: 4,
  cells: 8,
  words: 8 + 4 * Object.keys(FIELD).length,
} as const;

/** Few records at a time stay in the cache, and let a new symbol be marked before many of its rows come. */
const KEPT_END = KEPT + 128 * RECORD.words * 4;

/** A symbol's mark is this, or else a positive number of the caller's own. Rows of unmarked symbols come with zero. */
export const NOT_NEEDED = -1;

/** sieve.wat and its memory. */
export class Sieve {
  /** Where the text to be sifted goes. */
  readonly text: Buffer;
  /** The records of the rows let through, as words and as the numbers in their cells. */
  readonly kept: Int32Array;
  readonly numbers: Float64Array;
  readonly column: number;
  private readonly words: Int32Array;
  private readonly wasm: Exports;
  private marked = 0;

  constructor(fields: readonly number[]) {
    const memory = new WebAssembly.Memory({ initial: Math.ceil(KEPT_END / 65_536) });
    const places = { table: TABLE, kept: KEPT, keptEnd: KEPT_END, cells: CELLS };
    const sizes = {
      slotMask: SLOTS - 1,
      recordBytes: RECORD.words * 4,
      columns: fields.length,
      longestLine: LIMITS.lineBytes,
    };
    const sieve = { memory, ...places, ...sizes };
    new Uint8Array(memory.buffer).set(
      [...fields, FIELD.other].map((field) => (RECORD.cells + 4 * field) * 4),
      CELLS,
    );
    this.column = fields.indexOf(FIELD.ticker);
    this.numbers = new Float64Array(memory.buffer, KEPT);
    const module = new WebAssembly.Module(readFileSync(packaged('dist/sieve.wasm')));
    this.wasm = new WebAssembly.Instance(module, { sieve }).exports as Exports;
    this.text = Buffer.from(memory.buffer, 0, TEXT_BYTES);
    this.kept = new Int32Array(memory.buffer, KEPT);
    this.words = new Int32Array(memory.buffer);
  }

  /** Sifts whole lines, handing over a batch of records at a time. Returns the lines, counted on from `line`. */
  sift(start: number, end: number, line: number, take: (records: number) => void): number {
    const { wasm } = this;
    wasm.line.value = line;
    for (let at = start; at < end; at = wasm.next.value) take(wasm.sift(at, end, this.column));
    return wasm.line.value;
  }

  /** Marks the symbol at this place in the text. One that does not fit stays unmarked, which is only slower. */
  mark(from: number, to: number, mark: number): void {
    if (to - from > MOST_NAME_BYTES || this.marked === SLOTS / 2) return;
    const word = (this.wasm.slot(from, to - from) + MARK_OFFSET) / 4;
    if (this.words[word] === 0) this.marked++;
    this.words[word] = mark;
  }
}
