import { LIMITS } from '../../../base/limits.js';
import type { Period, Time } from '../../../calendar/time.js';
import { readPackaged } from '../../../host/package.js';
import { FIELD, KINDS, LABEL_DIGITS, type PriceRange, RECORD_FIELDS, type Shape, SLOT } from './shape.js';
import { type Guesses, STENCIL_ROOM, Stencils } from './stencils.js';

/** The little of WebAssembly that is used here; its full types come only with the browser's. */
declare const WebAssembly: {
  Memory: new (size: { initial: number; maximum: number }) => { buffer: ArrayBuffer };
  Module: new (bytes: Buffer) => object;
  Instance: new (module: object, imports: object) => { exports: unknown };
};

interface Exports
  extends Guesses, Readonly<Record<'line' | 'next' | 'isUnsure' | 'earliest' | 'latest', { value: number }>> {
  slot(at: number, length: number, column: number, adds: number): number;
  sift(start: number, end: number): number;
}

export interface Word {
  readonly meaning: number;
  /** Its rows are kept whatever their time. */
  readonly keeps?: boolean;
}

export const ANY_PRICE: PriceRange = { low: -Infinity, high: Infinity };

/** The meaning of a symbol whose rows are passed over. */
export const NOT_NEEDED = -1;

/** Small enough to stay in the processor's cache between the read and the scan. */
export const PART_BYTES = 256 * 1024;
/**
 * After room for the start of a line, and on a page's edge, as the parts of a file are. AMD's Zen 3 copies five times
 * slower to a place that lies less than 32 bytes further into its page than the source.
 */
export const PART_START = LIMITS.lineBytes;
/** With room for the sieve to read ahead. */
export const TEXT_BYTES = PART_START + PART_BYTES + 256;

const [MOST_COLUMNS, LONGEST_WORD, SLOTS, SLOT_BYTES] = [254, 31, 2 ** 17, 64];
/** An accent in the next byte would look like the top bit of a short word; see words.wat. */
const LONGEST_ACCENTED = 24;
const PLAN = TEXT_BYTES;
const [POWERS, FRAME, LESSON, KEPT] = [PLAN + 512, PLAN + 576, PLAN + 640, PLAN + 1024];
const KEPT_END = KEPT + 128 * RECORD_FIELDS * 8;
const OPENINGS = KEPT_END + SLOTS * SLOT_BYTES;
/** A heading, 32 rows and a spare each. A deeper book, or a symbol past these, is only slower. */
const [MOST_OPENINGS, OPENING_BYTES] = [2048, 34 * RECORD_FIELDS * 8];
const WAITING = OPENINGS + MOST_OPENINGS * OPENING_BYTES;
/** A row that waits takes sixteen bytes, and no row of a book is under eight. */
const STENCILS = WAITING + 2 * TEXT_BYTES;
const PAGES = Math.ceil((STENCILS + STENCIL_ROOM) / 65_536);

/** The WebAssembly of this folder, and its memory. */
export class Sieve {
  /** Where the text to be sifted goes. */
  readonly text: Buffer;
  readonly records: Float64Array;
  private readonly memory: Buffer;
  private readonly symbolColumn: number;
  private readonly wasm: Exports;
  private readonly takeHeld: Shape['takeHeld'];
  private words = 0;
  /** One more than the highest meaning of a symbol. */
  private meanings = 0;

  private constructor(shape: Shape) {
    const { columns, delimiter, decimalMark, groupMark, takeHeld, skips } = shape;
    const memory = new WebAssembly.Memory({ initial: PAGES, maximum: PAGES });
    this.memory = Buffer.from(memory.buffer);
    this.text = this.memory.subarray(0, TEXT_BYTES);
    this.records = new Float64Array(memory.buffer, KEPT);
    this.takeHeld = takeHeld;
    this.symbolColumn = columns.findIndex(({ field }) => field === FIELD.symbol);
    this.memory.set(
      columns.flatMap(({ kind, field }) => [KINDS.indexOf(kind), field * 8]),
      PLAN,
    );
    for (let power = 0; power <= 6; power++) this.memory.writeInt32LE(10 ** power, POWERS + 4 * power);
    const stencils = new Stencils(shape, this.memory, STENCILS);
    const sieve = {
      memory,
      ...stencils.places,
      cut: (start: number, length: number, record: number, symbol: number): number =>
        stencils.cut(this.wasm, { start, length, record, symbol }),
      ...{ words: KEPT_END, kept: KEPT, keptEnd: KEPT_END, plan: PLAN, powersOfTen: POWERS, frame: FRAME },
      ...{ slotMask: SLOTS - 1, recordBytes: RECORD_FIELDS * 8, longestLine: LIMITS.lineBytes },
      columns: columns.length,
      delimiter: delimiter.charCodeAt(0),
      decimalMark: decimalMark.charCodeAt(0),
      groupMark: groupMark?.charCodeAt(0) ?? -1,
      labelDigits: takeHeld ? LABEL_DIGITS.level : LABEL_DIGITS.id,
      allowsEmptySide: takeHeld ? 1 : 0,
      openings: takeHeld ? OPENINGS : 0,
      openingBytes: OPENING_BYTES,
      waiting: WAITING,
      spill: (record: number): void => takeHeld?.(this.records, (record - KEPT) / 8),
      skipColumn: skips ? this.symbolColumn : -1,
    };
    const module = new WebAssembly.Module(readPackaged('dist/sieve.wasm'));
    this.wasm = new WebAssembly.Instance(module, { sieve }).exports as Exports;
  }

  /** Nothing under --jitless, on a processor without SIMD, or where `ulimit -v` leaves no room for the memory's guards. */
  static open(shape: Shape): Sieve | undefined {
    if (typeof WebAssembly === 'undefined' || shape.columns.length > MOST_COLUMNS) return undefined;
    try {
      return new Sieve(shape);
    } catch (error) {
      if (error instanceof RangeError || (error instanceof Error && error.name === 'CompileError'))
        return undefined;
      throw error;
    }
  }

  /** Sifts whole lines of `text` into `records`, and gives their number. `line` is that of the row before `start`. */
  sift(start: number, end: number, line: number): { kept: number; next: number; line: number; isUnsure: boolean } {
    const { wasm } = this;
    wasm.line.value = line;
    const kept = wasm.sift(start, end);
    return { kept, next: wasm.next.value, line: wasm.line.value, isUnsure: wasm.isUnsure.value === 1 };
  }

  /** The earliest and latest time among the rows that it read and dropped. */
  get dropped(): Time[] {
    const { earliest, latest } = this.wasm;
    return latest.value < 0 ? [] : [earliest.value, latest.value];
  }

  /** Hands over the rows that are still held, once the file is read. */
  takeOpenings(): void {
    for (let meaning = 0; this.takeHeld && meaning < Math.min(this.meanings, MOST_OPENINGS); meaning++) {
      const opening = OPENINGS + meaning * OPENING_BYTES;
      const [first, used] = [(opening - KEPT) / 8, this.memory.readInt32LE(opening + 4) / 8];
      for (let at = RECORD_FIELDS; at <= used; at += RECORD_FIELDS) this.takeHeld(this.records, first + at);
    }
  }

  /** Gives its slot, or 0 for a word that does not fit. That one stays unknown, which is only slower. */
  teachWord(column: number, text: string, word: Word): number {
    if (/^[ -~]*$/.test(text)) return text.length > LONGEST_WORD ? 0 : this.store(column, text, 'latin1', word);
    if (!/^[ -~\xc0-\xff]*$/.test(text) || Buffer.byteLength(text) > LONGEST_ACCENTED) return 0;
    return this.store(column, text, 'latin1', word) && this.store(column, text, 'utf8', word);
  }

  private store(column: number, text: string, encoding: BufferEncoding, { meaning, keeps }: Word): number {
    const length = this.memory.write(text, LESSON, encoding);
    const known = this.wasm.slot(LESSON, length, column, 0);
    if (!known && this.words === SLOTS / 2) return 0;
    if (!known) this.words++;
    const slot = known || this.wasm.slot(LESSON, length, column, 1);
    this.memory.writeInt32LE(meaning, slot + SLOT.meaning);
    this.memory.writeInt32LE(keeps ? 1 : 0, slot + SLOT.keeps);
    return slot;
  }

  /** Rows outside the period are dropped, and one with a price outside the range is left to the reader. */
  teachSymbol(text: string, meaning: number, period: Period | undefined, prices: PriceRange | undefined): void {
    // An accent would take two slots, one for each encoding.
    const slot = /[^ -~]/.test(text) ? 0 : this.teachWord(this.symbolColumn, text, { meaning });
    if (!slot) return;
    this.meanings = Math.max(this.meanings, meaning + 1);
    this.memory.writeInt32LE(
      this.takeHeld && meaning >= MOST_OPENINGS ? 0 : (period?.start ?? 0),
      slot + SLOT.period,
    );
    this.memory.writeInt32LE(period?.end || -1, slot + SLOT.period + 4);
    this.memory.writeDoubleLE(prices?.low ?? Infinity, slot + SLOT.prices);
    this.memory.writeDoubleLE(prices?.high ?? -Infinity, slot + SLOT.prices + 8);
  }

  /** Shows it the date and offset around a clock, by a cell that the reader took for this time. */
  teachTime(text: string, time: Time): void {
    const [, before = '', h, m, s, after = ''] =
      /^([\d/.-]{8,10}[T ])?(\d\d):(\d\d):(\d\d)(?:[.,]\d{1,9})?(Z|[+-][\d:]{2,5})?$/.exec(text) ?? [];
    if (h === undefined) return;
    this.memory.write(before, FRAME, 'latin1');
    this.memory.write(after, FRAME + 16, 'latin1');
    const shift = Math.floor(time / 1000) - (Number(h) * 3600 + Number(m) * 60 + Number(s));
    [before.length, after.length, shift * 1000].forEach((value, i) =>
      this.memory.writeInt32LE(value, FRAME + 32 + 4 * i),
    );
  }
}
