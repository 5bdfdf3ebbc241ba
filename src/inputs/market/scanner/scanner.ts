import { LIMITS } from '../../../base/limits.js';
import type { Period, Time } from '../../../calendar/time.js';
import { readPackaged } from '../../../host/package.js';
import { isPlainCount, isPlainPrice, timeForm, writeClock } from './patterns.js';
import {
  CLOCK,
  FIELD,
  KINDS,
  LABEL_DIGITS,
  MARK,
  type NumberMarks,
  RECORD_FIELDS,
  type Shape,
  type SoundPrices,
  WORD,
  type Word,
} from './shape.js';
import { type Guesses, STENCIL_ROOM, Stencils } from './stencils.js';

/** The little of WebAssembly that is used here; its full types come only with the browser's. */
declare const WebAssembly: {
  Memory: new (size: { initial: number; maximum: number }) => { buffer: ArrayBuffer };
  Module: new (bytes: Buffer) => object;
  Instance: new (module: object, imports: object) => { exports: unknown };
};

type Global = 'line' | 'next' | 'isUnsure' | 'earliest' | 'latest' | 'decimalMark' | 'groupMark';

interface Exports extends Guesses, Readonly<Record<Global, { value: number }>> {
  bucketOf(at: number, length: number, scope: number): number;
  find(at: number, length: number, scope: number): number;
  scan(start: number, end: number): number;
}

/** What the reader says of a ticker. */
export interface Instrument {
  /** Its records carry this. */
  readonly number: number;
  /** Rows outside it are dropped. */
  readonly period?: Period;
  /** A row with any other price is left to the reader. */
  readonly prices: SoundPrices;
}

/** Small enough to stay in the processor's cache between the read and the scan. */
export const PART_BYTES = 256 * 1024;
/**
 * After room for the start of a line, and on a page's edge, as the parts of a file are. AMD's Zen 3 copies five times
 * slower to a place that lies less than 32 bytes further into its page than the source.
 */
export const PART_START = LIMITS.lineBytes;
/** With room for the scanner to read ahead. */
export const TEXT_BYTES = PART_START + PART_BYTES + 256;

const MOST_COLUMNS = 256;
const LONGEST_WORD = 256;
const LONGEST_TIME = 63;
const TIME_FORM_BYTES = 192;
const RECORD_BYTES = RECORD_FIELDS * 8;
/** A heading and 32 rows each. A deeper book, or a symbol past these, is only slower. */
const MOST_OPENINGS = 2048;
const OPENING_BYTES = 33 * RECORD_BYTES;

// The memory, in order.
const PLAN = TEXT_BYTES;
const POWERS = PLAN + 4 * MOST_COLUMNS;
const SCRATCH = POWERS + 64;
const TIME_FORMS = SCRATCH + LONGEST_WORD + 64;
const KEPT = TIME_FORMS + (LONGEST_TIME + 1) * TIME_FORM_BYTES;
const KEPT_END = KEPT + 128 * RECORD_BYTES;
const BUCKETS = KEPT_END + RECORD_BYTES;
const ROOT = BUCKETS + 4 * 2 ** 14;
/** A symbol's scope is the word before it plus its column, so no word may start that near the root. */
const WORDS = ROOT + MOST_COLUMNS;
const STENCILS = WORDS + 4 * 2 ** 20;
/** Only books have what follows. V8 counts the whole memory towards its next full collection, used or not. */
const OPENINGS = STENCILS + STENCIL_ROOM;
const WAITING = OPENINGS + MOST_OPENINGS * OPENING_BYTES;
/** A row that waits takes sixteen bytes, and no row of a book is under eight. */
const END = WAITING + 2 * TEXT_BYTES;

let compiled: object | undefined;

/**
 * The WebAssembly of this folder, and its memory. It knows nothing until a reader explains the cells of a row that it has
 * accepted. The texts of cells are their bytes, as Latin-1, without the quotes around them.
 */
export class Scanner {
  /** Where the text to be scanned goes. */
  readonly text: Buffer;
  readonly records: Float64Array;
  private readonly memory: Buffer;
  private readonly wasm: Exports;
  private readonly stencils: Stencils;
  private nextWord = WORDS;
  /** One more than the highest number of an instrument. */
  private instruments = 0;

  private constructor(private readonly shape: Shape) {
    const { columns, delimiter, takeHeld, skips } = shape;
    const pages = Math.ceil((takeHeld ? END : skips ? STENCILS : OPENINGS) / 65_536);
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    this.memory = Buffer.from(memory.buffer);
    this.text = this.memory.subarray(0, TEXT_BYTES);
    this.records = new Float64Array(memory.buffer, KEPT);
    columns.forEach(({ kind, field = FIELD.unread, prefix = 0xffff }, i) => {
      this.memory.set([KINDS.indexOf(kind), field * 8], PLAN + 4 * i);
      this.memory.writeUInt16LE(prefix, PLAN + 4 * i + 2);
    });
    for (let power = 0; power <= 6; power++) this.memory.writeInt32LE(10 ** power, POWERS + 4 * power);
    this.stencils = new Stencils(shape, this.memory, STENCILS);
    const scanner = {
      memory,
      delimiter: delimiter.charCodeAt(0),
      longestLine: LIMITS.lineBytes,
      labelDigits: takeHeld ? LABEL_DIGITS.level : LABEL_DIGITS.id,
      powersOfTen: POWERS,
      plan: PLAN,
      planEnd: PLAN + 4 * columns.length,
      buckets: BUCKETS,
      root: ROOT,
      timeForms: TIME_FORMS,
      kept: KEPT,
      keptEnd: KEPT_END,
      openings: takeHeld ? OPENINGS : 0,
      openingBytes: OPENING_BYTES,
      waiting: WAITING,
      spill: (record: number): void => takeHeld?.(this.records, (record - KEPT) / 8),
      hasAsk: Number(columns.some(({ field }) => field === FIELD.askPrice)),
      ...this.stencils.places,
      cut: (start: number, length: number, record: number, line: number): number =>
        this.stencils.cut(this.wasm, { start, length, record, line }),
      skipColumn: skips ? columns.findIndex(({ kind }) => kind === 'symbol') : -1,
    };
    compiled ??= new WebAssembly.Module(readPackaged('dist/scanner.wasm'));
    this.wasm = new WebAssembly.Instance(compiled, { scanner }).exports as Exports;
  }

  /** Nothing under --jitless, on a processor without SIMD, or where `ulimit -v` leaves no room for the memory's guards. */
  static open(shape: Shape): Scanner | undefined {
    if (typeof WebAssembly === 'undefined' || shape.columns.length > MOST_COLUMNS) return undefined;
    try {
      return new Scanner(shape);
    } catch (error) {
      if (error instanceof RangeError || (error instanceof Error && error.name === 'CompileError'))
        return undefined;
      throw error;
    }
  }

  /** Scans whole lines of `text` into `records`, and gives their number. `line` is that of the row before `start`. */
  scan(start: number, end: number, line: number): { kept: number; next: number; line: number; isUnsure: boolean } {
    const { wasm } = this;
    wasm.line.value = line;
    const kept = wasm.scan(start, end);
    return { kept, next: wasm.next.value, line: wasm.line.value, isUnsure: wasm.isUnsure.value === 1 };
  }

  /** The earliest and latest time among the rows that it read and dropped. */
  get dropped(): Time[] {
    const { earliest, latest } = this.wasm;
    return latest.value < 0 ? [] : [earliest.value, latest.value];
  }

  /** Hands over the rows that are still held, once the file is read. */
  takeOpenings(): void {
    const { takeHeld } = this.shape;
    for (let number = 0; takeHeld && number < Math.min(this.instruments, MOST_OPENINGS); number++) {
      const opening = OPENINGS + number * OPENING_BYTES;
      const used = this.memory.readInt32LE(opening + 4);
      for (let at = RECORD_BYTES; at <= used; at += RECORD_BYTES)
        takeHeld(this.records, (opening + at - KEPT) / 8);
    }
  }

  /** Until it has been told these, it reads only whole numbers. */
  learnNumberMarks(marks: NumberMarks): void {
    this.stencils.numberMarks = marks;
    this.wasm.decimalMark.value = marks.decimal.charCodeAt(0);
    this.wasm.groupMark.value = marks.group?.charCodeAt(0) ?? 0;
  }

  /** Where a word is, once it has been added. 0 for one that does not fit, which stays unknown and is only slower. */
  private wordFor(text: string, scope: number): number {
    if (text.length > LONGEST_WORD) return 0;
    const { memory, wasm, nextWord: word } = this;
    const length = memory.write(text, SCRATCH, 'latin1');
    const known = wasm.find(SCRATCH, length, scope);
    if (known || word + WORD.text + LONGEST_WORD + 8 > STENCILS) return known;
    const bucket = wasm.bucketOf(SCRATCH, length, scope);
    memory.writeInt32LE(memory.readInt32LE(bucket), word + WORD.next);
    memory.writeInt32LE(word, bucket);
    memory.writeInt32LE(scope, word + WORD.scope);
    memory.writeInt32LE(length, word + WORD.length);
    memory.write(text, word + WORD.text, 'latin1');
    this.nextWord += WORD.text + 8 + (length & ~7);
    return word;
  }

  /** Whether it can read a number in this column without being told what it is. */
  reads(column: number, text: string): boolean {
    const kind = this.shape.columns[column]?.kind;
    return kind === 'price'
      ? isPlainPrice(text, this.stencils.numberMarks)
      : kind === 'count' && isPlainCount(text);
  }

  learnWord(column: number, text: string, { value = 0, marks = 0 }: Word): void {
    const word = this.wordFor(text.slice(0, this.shape.columns[column]?.prefix), column);
    if (!word) return;
    this.memory.writeDoubleLE(value, word + WORD.value);
    this.memory.writeInt32LE(marks, word + WORD.marks);
  }

  /** The word that a row's symbol columns lead to, as far as the column `last`. */
  private symbolFor(cells: readonly string[], last = Infinity): number {
    return this.shape.columns.reduce(
      (word, { kind }, i) =>
        word && kind === 'symbol' && i <= last ? this.wordFor(cells[i] ?? '', word + i) : word,
      ROOT,
    );
  }

  learnSymbol(cells: readonly string[], { number, period, prices }: Instrument): void {
    const { memory } = this;
    const word = this.symbolFor(cells);
    if (!word) return;
    this.instruments = Math.max(this.instruments, number + 1);
    const isHeld = !this.shape.takeHeld || number < MOST_OPENINGS;
    memory.writeDoubleLE(number, word + WORD.value);
    memory.writeInt32LE(isHeld ? (period?.start ?? 0) : 0, word + WORD.period);
    memory.writeInt32LE(period?.end || -1, word + WORD.period + 4);
    [prices.positive, prices.nonPositive].forEach((range, i) => {
      memory.writeDoubleLE(range?.low ?? Infinity, word + WORD.prices + 16 * i);
      memory.writeDoubleLE(range?.high ?? -Infinity, word + WORD.prices + 16 * i + 8);
    });
  }

  /** Any row that has this row's text in this column does not count. */
  learnToPassOver(cells: readonly string[], column: number): void {
    if (this.shape.columns[column]?.kind !== 'symbol')
      return this.learnWord(column, cells[column] ?? '', { marks: MARK.passOver });
    const word = this.symbolFor(cells, column);
    if (word) this.memory.writeInt32LE(MARK.passOver, word + WORD.marks);
  }

  /**
   * Learns a form of time from a cell, which the reader took for `time` since the trade date's midnight. If that is on
   * another day, the rows of other days in this form are passed over.
   */
  learnTime(text: string, time: Time, isOfOtherDay = false): void {
    const form = text.length <= LONGEST_TIME && timeForm(text, time, this.shape.timeFormat);
    if (!form) return;
    const at = TIME_FORMS + text.length * TIME_FORM_BYTES;
    writeClock(this.memory, at, form);
    this.memory.writeInt32LE(isOfOtherDay ? MARK.otherDay : MARK.unsure, at + CLOCK.outside);
  }
}
