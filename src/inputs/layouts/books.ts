import { ensure } from '../../base/collections.js';
import type { Findings, Place } from '../../base/problems.js';
import { formatTime, type Period, SECOND } from '../../calendar/time.js';
import { isCrossed, type Snapshot } from '../../day/books.js';
import type { Side } from '../../day/spread.js';
import type { Lot } from '../../day/units.js';
import { MarketChecks, type MarketContext } from '../cells/market-checks.js';
import { SIDES } from '../cells/sides.js';
import { isRateRow } from '../cells/tickers.js';
import { timeOfDay } from '../cells/times.js';
import type { Source } from '../files/source.js';
import type { Reading } from '../reading.js';
import { type Layout, readTable } from '../table/table.js';

const BOOKS: Layout = {
  name: 'books',
  required: ['ticker', 'time', 'side', 'price', 'quantity'],
  optional: ['level', 'date'],
  numbers: ['price'],
  isSmall: isRateRow,
};

type Level = Lot & { readonly level?: number };
type Located = Pick<Snapshot, 'time'> & Record<Side, Level[]> & { readonly place: Place };

/** One ticker's snapshots: the latest for each sample instant, so that a whole day's books take the memory of a window. */
class Shelf {
  private readonly slots = new Map<number, Located>();

  constructor(
    private readonly window: Period | undefined,
    private readonly keepsEveryChange: boolean,
  ) {}

  /** The snapshot that a row belongs to, unless no sample would see it. */
  at(time: number, place: Place): Located | undefined {
    if (!this.window || time >= this.window.end) return undefined;
    const elapsed = time - this.window.start;
    const slot = this.keepsEveryChange ? Math.max(-1, elapsed) : Math.max(0, Math.ceil(elapsed / SECOND));
    const held = this.slots.get(slot);
    if (held && held.time >= time) return held.time === time ? held : undefined;
    const snapshot = { time, bid: [], ask: [], place };
    this.slots.set(slot, snapshot);
    return snapshot;
  }

  get snapshots(): Located[] {
    return [...this.slots.values()].sort((a, b) => a.time - b.time);
  }
}

/** An auction can cross a real book for a moment; one that is mostly crossed has its sides swapped. */
function checkCrossing(ticker: string, snapshots: readonly Located[], findings: Findings): void {
  const crossed = snapshots.filter(isCrossed);
  const [first] = crossed;
  if (!first) return;
  const what = `the book of ${ticker} at ${formatTime(first.time)} is crossed, with a bid above an ask`;
  if (crossed.length * 2 > snapshots.length)
    findings.problem(first.place, `${what}; check the side column (for a rate, the bid is the lower rate)`);
  else
    findings.warn(
      'crossed-book',
      `${first.place.file}:${first.place.line}: ${what}; its ${crossed.length} crossed snapshots are not sampled`,
    );
}

export async function readBooks(
  sources: readonly Source[],
  context: MarketContext,
  reading: Reading,
): Promise<Map<string, Snapshot[]>> {
  const { catalogue, annex } = context;
  const [checks, shelves] = [new MarketChecks(context), new Map<string, Shelf>()];
  const shelfFor = (ticker: string): Shelf => {
    const contract = catalogue.find(ticker)?.contract;
    return new Shelf(contract && annex.parameters.get(contract.code)?.window, contract?.family === 'sugar');
  };
  await reading.findings.each(sources, (source) =>
    readTable(source, BOOKS, reading, (row) => {
      const ticker = checks.ticker(row);
      if (ticker === undefined) return;
      const [time, side, quantity] = [
        timeOfDay(row, 'time', catalogue.date),
        row.choice('side', SIDES),
        row.count('quantity'),
      ];
      // A quantity of zero marks an empty side.
      const price = quantity > 0 ? checks.price(row, ticker) : undefined;
      const snapshot = ensure(shelves, ticker, () => shelfFor(ticker)).at(time, row.place);
      if (!snapshot || price === undefined) return;
      const level = row.optional('level', 'count');
      if (snapshot[side].some((lot) => (level === undefined ? lot.price === price : lot.level === level))) {
        row.fail(`this ${side} is twice in the book of ${ticker} at ${formatTime(time)}; keep one row per level`);
      }
      // Copied to its exact length: a pushed array reserves room for sixteen more.
      snapshot[side] = snapshot[side].concat({ price, quantity, level });
    }),
  );
  checks.reportUnknown('books', reading.findings);
  return new Map(
    [...shelves].map(([ticker, { snapshots }]) => {
      checkCrossing(ticker, snapshots, reading.findings);
      return [ticker, snapshots.map(({ time, bid, ask }) => ({ time, bid, ask }))];
    }),
  );
}
