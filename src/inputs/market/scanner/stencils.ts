import { splitLine } from '../../table/split.js';
import {
  anyDigits,
  anyText,
  countPattern,
  exactly,
  joined,
  type Pattern,
  pricePattern,
  timeForm,
  writeClock,
} from './patterns.js';
import { type Column, FIELD, MARK, type NumberMarks, type Shape, type SoundPrices, WORD } from './shape.js';

/** The hashes of stencils.wat, which give places in the memory. */
export interface Guesses {
  maskOf(row: number): number;
  entryOf(row: number, length: number, mask: number): number;
}

/** A row that the scanner has read in full and dropped. */
interface DroppedRow {
  /** Where it is in the memory, and where its record is. */
  readonly start: number;
  readonly record: number;
  /** With its line feed. */
  readonly length: number;
  readonly line: number;
}

/** A stencil is a clock, with these between its fields and its pattern. */
const AT = { period: 32, symbol: 40 };
const LONGEST_ROW = 128;
const STENCIL_BYTES = 320;
const MOST_STENCILS = 2 ** 14;
/** After the masks, whose number, like that of the entries, follows from the bits of a hash. */
const TRIALS = 2 ** 14 * LONGEST_ROW;
const ENTRIES = TRIALS + 64 * 16;
const STENCILS = ENTRIES + 2 ** 16 * 2;
export const STENCIL_ROOM = STENCILS + MOST_STENCILS * STENCIL_BYTES;

const GIVE_UP = -1;
/** After each round of this many cuts, stencils are given up if most rows still miss them. */
const ROUND = 2048;
/** The time that stencils.wat takes for a row to be passed over. */
const PASSED_OVER = { from: 0, picks: [], shift: -(2 ** 30) };

/** Cuts the stencils that stencils.wat tries rows against. The first is left blank, and no row fits it. */
export class Stencils {
  readonly places: Readonly<Record<'masks' | 'trials' | 'trialsEnd' | 'entries' | 'stencils', number>>;
  numberMarks?: NumberMarks;
  private cuts = 0;
  private made = 0;
  private round = { firstLine: 0, misses: 0 };

  constructor(
    private readonly shape: Shape,
    private readonly memory: Buffer,
    from: number,
  ) {
    const entries = from + ENTRIES;
    this.places = { masks: from, trials: from + TRIALS, trialsEnd: entries, entries, stencils: from + STENCILS };
  }

  /** Gives how many dropped rows to let pass before the next cut: ever more, so that rows that never repeat cost little. */
  cut(guesses: Guesses, row: DroppedRow): number {
    if (this.shape.skips) return GIVE_UP;
    if (row.length <= LONGEST_ROW) this.write(guesses, row);
    const wait = ++this.cuts >> 5;
    this.round.misses += wait;
    if (this.cuts % ROUND > 0) return wait;
    const { firstLine, misses } = this.round;
    this.round = { firstLine: row.line, misses: 0 };
    return misses * 2 > row.line - firstLine ? GIVE_UP : wait;
  }

  private soundPrices(symbol: number): SoundPrices {
    const at = (i: number): number => this.memory.readDoubleLE(symbol + WORD.prices + 8 * i);
    return { positive: { low: at(0), high: at(1) }, nonPositive: { low: at(2), high: at(3) } };
  }

  /** What else may stand in a cell without changing what the scanner would say of its row. */
  private patternFor(cell: string, { kind, field = 0, prefix }: Column, record: number): Pattern {
    const { memory } = this;
    if (kind === 'word' && prefix) return joined(exactly(cell.slice(0, prefix)), anyText(cell.slice(prefix)));
    if (kind === 'word' || kind === 'symbol' || kind === 'blank') return exactly(cell);
    if (memory.readInt32LE(record + 8 * FIELD.internal + 4) & MARK.passOver) return anyText(cell);
    if (kind === 'count') return countPattern(cell);
    if (kind === 'label' && this.shape.takeHeld) return anyDigits(cell);
    // An empty side of a book has no price to check. A price's quantity is the next field.
    if (kind !== 'price' || memory.readDoubleLE(record + 8 * (field + 1)) === 0) return anyText(cell);
    return pricePattern(cell, this.soundPrices(memory.readInt32LE(record + 8 * FIELD.internal)), this.numberMarks);
  }

  private write(guesses: Guesses, row: DroppedRow): void {
    const { memory, shape } = this;
    const { record } = row;
    const valueAt = (field: number): number => memory.readDoubleLE(record + 8 * field);
    const isPassedOver = (valueAt(FIELD.marks) & MARK.passOver) !== 0;
    if (shape.takeHeld && valueAt(FIELD.label) < -1 && !isPassedOver) return;
    const text = memory.toString('latin1', row.start, row.start + row.length);
    const cells = splitLine(text.replace(/\r?\n$/, ''), shape.delimiter) ?? [];
    const timeCell = cells[shape.columns.findIndex(({ kind }) => kind === 'time')];
    const form = isPassedOver
      ? undefined
      : timeCell && timeForm(timeCell.text, valueAt(FIELD.time), shape.timeFormat);
    if (!form && !isPassedOver) return;

    const parts: Pattern[] = [];
    let end = 0;
    for (const [i, cell] of cells.entries()) {
      const pattern = form && cell === timeCell ? form : this.patternFor(cell.text, shape.columns[i]!, record);
      parts.push(exactly(text.slice(end, cell.start)), pattern);
      end = cell.start + cell.text.length;
    }
    const mask = guesses.maskOf(row.start);
    memory.fill(0, mask, mask + LONGEST_ROW);
    for (const [i, { start, text: cell }] of cells.entries()) {
      const { kind, prefix = Infinity } = shape.columns[i]!;
      if (kind === 'word' || kind === 'symbol')
        memory.fill(255, mask + start, mask + start + Math.min(cell.length, prefix));
    }

    const stencil = this.placeFor(guesses.entryOf(row.start, row.length, mask));
    const clock = form && timeCell ? { ...form, from: timeCell.start + form.from } : PASSED_OVER;
    writeClock(memory, stencil, { ...clock, ...joined(...parts, exactly(text.slice(end))) });
    // A symbol's prices only widen and its period only narrows, so a copy that is out of date drops fewer rows.
    const period = memory.readInt32LE(record + 8 * FIELD.internal) + WORD.period;
    memory.copyWithin(stencil + AT.period, period, period + 8);
    memory.writeInt32LE(valueAt(FIELD.symbol), stencil + AT.symbol);
  }

  /** The stencil that an entry leads to. When all are taken, the oldest is used again. */
  private placeFor(entry: number): number {
    const number = this.memory.readUInt16LE(entry) || 1 + (this.made++ % (MOST_STENCILS - 1));
    this.memory.writeUInt16LE(number, entry);
    return this.places.stencils + number * STENCIL_BYTES;
  }
}
