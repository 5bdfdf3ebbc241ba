import { refuse } from '../../base/problems.js';
import { formatTime, SECOND } from '../../calendar/time.js';
import type { TickerTrades, Tape } from '../../day/tape.js';
import { type ListedTrade, NO_ID, TradeList } from '../../day/trade-list.js';
import { FLAG, type Trade } from '../../day/trade.js';

/** With fewer distinct instants than these, pairs of equal trades may be chance. */
const FEWEST_INSTANTS = 3;
const OPPOSITES = [FLAG.call | FLAG.regular, FLAG.direct | FLAG.indirect];

/** Stamps are compared to the second, as one export may have dropped the fraction. */
export function likenessOf({ time, price, quantity }: Trade): string {
  return `${Math.floor(time / SECOND)} ${price} ${quantity}`;
}

/** Two rows with one id as one trade, with all that either says of it. Nothing if they disagree. */
export function asOneTrade(a: ListedTrade, b: ListedTrade): ListedTrade | undefined {
  const flags = a.flags | b.flags;
  const agree = likenessOf(a) === likenessOf(b) && OPPOSITES.every((pair) => (flags & pair) !== pair);
  return agree ? { ...a, flags, time: Math.max(a.time, b.time) } : undefined;
}

/** The sign of an auction is left out: a repeat of its first rows has it where they did not. */
const isEqual = (a: Trade, b: Trade | undefined): boolean =>
  a.time === b?.time &&
  a.price === b.price &&
  a.quantity === b.quantity &&
  ((a.flags ^ b.flags) & ~FLAG.auction) === 0;

const instantsOf = (trades: readonly Trade[]): number => new Set(trades.map(({ time }) => time)).size;

/** Whether every trade appears an even number of times, as when an export is appended to itself and sorted. */
function isDoubled(lists: readonly TradeList[]): boolean {
  if (lists.some(({ length, numbered }) => length % 2 === 1 || numbered > 0)) return false;
  const paired: Trade[][] = [];
  for (const list of lists) {
    const trades = list
      .filter()
      .sort(
        (a, b) =>
          a.time - b.time ||
          a.price - b.price ||
          a.quantity - b.quantity ||
          (a.flags & ~FLAG.auction) - (b.flags & ~FLAG.auction),
      );
    if (trades.some((trade, i) => i % 2 === 0 && !isEqual(trade, trades[i + 1]))) return false;
    paired.push(trades);
  }
  return instantsOf(paired.flat()) >= FEWEST_INSTANTS;
}

/** For each place in `trades`, how many from there on repeat its first ones. Gusfield's Z algorithm, in linear time. */
function repeatLengths(trades: readonly (Trade | undefined)[]): number[] {
  const lengths = [0];
  let left = 0;
  let right = 0;
  for (let i = 1; i < trades.length; i++) {
    let length = i < right ? Math.min(right - i, lengths[i - left]!) : 0;
    while (trades[length] && isEqual(trades[length]!, trades[i + length])) length++;
    lengths.push(length);
    if (i + length <= right) continue;
    left = i;
    right = i + length;
  }
  return lengths;
}

/** The first of a run of rows in order of time from which the rows `after` repeat it, to its end or to theirs. */
function repeatedFrom(run: readonly ListedTrade[], after: readonly ListedTrade[]): ListedTrade | undefined {
  const lengths = repeatLengths([...after, undefined, ...run]).slice(after.length + 1);
  return run.find((first, i) => {
    const length = Math.min(run.length - i, after.length);
    // Equal trades of one instant may be chance.
    return lengths[i] === length && run[i + length - 1]!.time > first.time;
  });
}

/** Where the clock goes back and the rows just above come again, as when one download is appended to another. */
function overlapIn(trades: readonly ListedTrade[]): [first: ListedTrade, again: ListedTrade] | undefined {
  let runStart = 0;
  for (const [i, again] of trades.entries()) {
    if (i === 0 || again.time >= trades[i - 1]!.time) continue;
    const first = again.id === NO_ID && repeatedFrom(trades.slice(runStart, i), trades.slice(i, 2 * i - runStart));
    if (first) return [first, again];
    runStart = i;
  }
  return undefined;
}

/** Cheap beside `onceEach`, and most lists whose ids do not rise still repeat none. */
function repeatsAnId(list: TradeList): boolean {
  if (list.idsRise) return false;
  const ids = new Float64Array(list.length);
  let count = 0;
  list.filter((_, __, id) => {
    ids[count++] = id;
    return false;
  });
  return ids.sort().some((id, i) => id !== NO_ID && id === ids[i + 1]);
}

function onceEach(
  ticker: string,
  list: TradeList,
  cancelled: TickerTrades['cancelled'],
  file: string,
  nameOf: (id: number) => string,
): TradeList {
  const trades = new Map<number | ListedTrade, ListedTrade>();
  for (const trade of list.filter((_, __, id) => !cancelled.has(id))) {
    const first = trades.get(trade.id);
    const one = first ? asOneTrade(first, trade) : trade;
    if (!one)
      refuse(
        `trade ${nameOf(trade.id)} of ${ticker} is also on line ${first?.line}, and the two differ; keep the right one`,
        { file, line: trade.line, column: 'id' },
      );
    trades.set(trade.id === NO_ID ? trade : trade.id, one);
  }
  return TradeList.of(trades.values());
}

/** Leaves one of the rows that repeat an id in one file. Without ids a repeat cannot be proved, so it is refused. */
export function dropRepeats({ byTicker }: Tape, file: string, nameOf: (id: number) => string): void {
  const cure = 'supply each trade once, or add an id column';
  if (isDoubled([...byTicker.values()].flatMap(({ list }) => list ?? [])))
    refuse(`every trade is in it twice, which would double the quantities; ${cure}`, { file });
  for (const [ticker, { list, cancelled }] of byTicker) {
    if (!list) continue;
    const overlap = !list.timesRise && list.numbered < list.length && overlapIn(list.filter());
    if (overlap) {
      const [first, { line, time }] = overlap;
      refuse(`the trades of ${ticker} from ${formatTime(time)} repeat those from line ${first.line}; ${cure}`, {
        file,
        line,
      });
    }
    if (repeatsAnId(list))
      byTicker.set(ticker, { list: onceEach(ticker, list, cancelled, file, nameOf), cancelled });
  }
}
