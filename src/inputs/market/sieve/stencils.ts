import { type Digits, NO_PRICE, patternOf, priceDigits, RANGES, timeDigits } from './patterns.js';
import { BOOK_FIELD, FIELD, type Shape, SLOT } from './shape.js';

/** The hashes of stencils.wat, which give places in the memory. */
export interface Guesses {
  maskOf(row: number, length: number): number;
  entryOf(row: number, length: number, mask: number): number;
}

/** A row that the sieve has read in full and dropped. Each is a place in the memory, but for its length. */
interface DroppedRow {
  readonly start: number;
  /** With its line feed. */
  readonly length: number;
  readonly record: number;
  readonly symbol: number;
}

/** A stencil's bytes, as stencils.wat and openings.wat read them. */
const AT = {
  /** Eight places each, and where in the row they count from. */
  ...{ timeDigits: 0, priceDigits: 8, timeFrom: 16, priceFrom: 18 },
  ...{ leastPrice: 24, prices: 28, period: 32, timePlus: 40 },
  /** For books. The cells are the price, quantity and level, each as its start and its length. */
  ...{ meaning: 44, side: 48, cells: 56 },
  /** For each 32 bytes of a row, the lowest that they may be, and then by how much they may pass that. */
  blocks: 64,
};
const [LONGEST_ROW, STENCIL_BYTES, MOST_STENCILS] = [128, 320, 2 ** 15];
/** After the masks, whose number, like that of the entries, follows from the bits of a hash. */
const TRIALS = 2 ** 14 * LONGEST_ROW;
const ENTRIES = TRIALS + 64 * 16;
const STENCILS = ENTRIES + 2 ** 16 * 2;
export const STENCIL_ROOM = STENCILS + MOST_STENCILS * STENCIL_BYTES;

const NEVER = 2 ** 31 - 1;

const ANY_BYTE = { lowest: 0, span: 255 };

/** A place past a vector's end picks a zero. */
function picks({ places }: Digits): number[] {
  return Array.from({ length: 8 }, (_, i) => places[i] ?? 16);
}

/** Cuts the stencils that stencils.wat tries rows against. The first is left blank, and no row fits it. */
export class Stencils {
  readonly places: Readonly<Record<'masks' | 'trials' | 'trialsEnd' | 'entries' | 'stencils', number>>;
  private cuts = 0;
  private made = 0;

  constructor(
    private readonly shape: Shape,
    private readonly memory: Buffer,
    from: number,
  ) {
    const [trials, entries] = [from + TRIALS, from + ENTRIES];
    this.places = { masks: from, trials, trialsEnd: entries, entries, stencils: from + STENCILS };
  }

  /** Gives how many dropped rows to let pass before the next cut: ever more, so that rows that never repeat cost little. */
  cut(guesses: Guesses, row: DroppedRow): number {
    if (!this.shape.columns.some(({ kind }) => kind === 'clock')) return NEVER;
    if (row.length <= LONGEST_ROW) this.write(guesses, row);
    return this.cuts++ >> 5;
  }

  private write(guesses: Guesses, row: DroppedRow): void {
    const [{ memory }, { columns, delimiter, takeHeld }] = [this, this.shape];
    const text = memory.toString('latin1', row.start, row.start + row.length);
    const cells = text.replace(/\r?\n$/, '').split(delimiter);
    const valueOf = (field: number): number => memory.readDoubleLE(row.record + 8 * field);
    const cellOf = (field: number): [cell: string, at: number] => {
      const i = columns.findIndex((column) => column.field === field);
      return i < 0 ? ['', 0] : [cells[i]!, cells.slice(0, i).reduce((at, { length }) => at + length + 1, 0)];
    };
    if (takeHeld && Number.isNaN(valueOf(BOOK_FIELD.level))) return;

    const patterns = columns.map((column, i) => patternOf(cells[i]!, column, this.shape));
    const [stencil, pattern] = [this.placeFor(guesses, row, patterns), patterns.join('=')];
    for (let i = 0; i < Math.ceil(text.length / 32) * 32; i++) {
      const range = i < text.length ? RANGES[pattern.charAt(i)] : ANY_BYTE;
      const at = stencil + AT.blocks + i + (i & ~31);
      memory[at] = range?.lowest ?? text.charCodeAt(i);
      memory[at + 32] = range?.span ?? 0;
    }
    // A symbol's prices only widen and its period only narrows, so a copy that is out of date drops fewer rows.
    const [low, high] = [0, 8].map((at) => memory.readDoubleLE(row.symbol + SLOT.prices + at)) as [number, number];
    memory.copyWithin(stencil + AT.period, row.symbol + SLOT.period, row.symbol + SLOT.period + 8);
    const [[timeCell, timeAt], [priceCell, priceAt]] = [cellOf(FIELD.time), cellOf(FIELD.price)];
    const time = timeDigits(timeCell, valueOf(FIELD.time));
    const price = valueOf(FIELD.quantity) > 0 ? priceDigits(priceCell, { low, high }, this.shape) : NO_PRICE;
    memory.set(picks(time), stencil + AT.timeDigits);
    memory.set(picks(price), stencil + AT.priceDigits);
    memory[stencil + AT.timeFrom] = timeAt + time.from;
    memory[stencil + AT.priceFrom] = priceAt + price.from;
    memory.writeInt32LE(time.plus, stencil + AT.timePlus);
    memory.writeInt32LE(price.least, stencil + AT.leastPrice);
    memory.writeInt32LE(price.count, stencil + AT.prices);
    if (!takeHeld) return;
    memory.writeInt32LE(valueOf(FIELD.symbol), stencil + AT.meaning);
    memory.writeDoubleLE(valueOf(BOOK_FIELD.side), stencil + AT.side);
    const held = [FIELD.price, FIELD.quantity, BOOK_FIELD.level].map(cellOf);
    memory.set(
      held.flatMap(([cell, at]) => [at, cell.length]),
      stencil + AT.cells,
    );
  }

  /** Masks the row's words, and gives the place that they lead to. When all are taken, the oldest is used again. */
  private placeFor(guesses: Guesses, { start, length }: DroppedRow, patterns: readonly string[]): number {
    const { memory } = this;
    const mask = guesses.maskOf(start, length);
    memory.fill(0, mask, mask + LONGEST_ROW);
    patterns.reduce((at, pattern, i) => {
      if (this.shape.columns[i]!.kind === 'word' && !pattern.includes('#'))
        memory.fill(255, at, at + pattern.length);
      return at + pattern.length + 1;
    }, mask);
    const entry = guesses.entryOf(start, length, mask);
    const number = memory.readUInt16LE(entry) || 1 + (this.made++ % (MOST_STENCILS - 1));
    memory.writeUInt16LE(number, entry);
    return this.places.stencils + number * STENCIL_BYTES;
  }
}
