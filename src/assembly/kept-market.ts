// Trades and books are long, so their lines are written directly.
import type { Book } from '../day/books.js';
import { gzipSync } from 'node:zlib';
import { stringify } from 'csv-stringify/sync';
import { WHOLE_DAY } from '../calendar/time.js';
import { bestFirst } from '../day/books.js';
import type { KeptPeriods, PartlyKept } from '../day/coverage.js';
import type { Day } from '../day/day.js';
import type { Side } from '../day/spread.js';
import { Tape } from '../day/tape.js';
import type { ListedTrade } from '../day/trade-list.js';
import { FLAG } from '../day/trade.js';
import type { Lot } from '../day/units.js';
import { inOrderOfTicker, priceText, timeText } from './kept-cells.js';

/** An id is a user's text, which a spreadsheet must not run. */
function idCell(id: string): string {
  return /^\w[\w.-]*$/.test(id) ? id : stringify([[id]], { quoted: true, eof: false, escape_formulas: true });
}

function tradeLines(ticker: string, trades: readonly ListedTrade[], tape: Tape): string {
  if (trades.length === 0) return untradedLine(ticker);
  const names = tape.namesOf(trades);
  const lines = trades.map(({ time, price, quantity, flags }, i) => {
    const phase = flags & FLAG.call ? 'call' : flags & FLAG.regular ? 'regular' : '';
    const direct = flags & FLAG.direct ? 'true' : flags & FLAG.indirect ? 'false' : '';
    return `${ticker},${timeText(time)},${priceText(price)},${quantity},${idCell(names[i] ?? '')},${phase},${direct},,${flags & FLAG.auction ? 'true' : ''}\n`;
  });
  return lines.join('');
}

/** Says that the ticker was watched, and has no trade that counted. */
function untradedLine(ticker: string, at = ''): string {
  return `${ticker},${at},,0,,,,,\n`;
}

/** The trades that counted. A copy of a copy is kept whole, so that a rerun never narrows what later ones can do. */
export function keptTrades({ tape, maturities, coverage }: Day): string | undefined {
  if (!tape) return undefined;
  const trades = inOrderOfTicker(tape.kept(coverage?.kept.has('trades')));
  // A day on which nothing traded is not a day without its trades. The row also shows how far the file went.
  const end = untradedLine(
    trades[0]?.[0] ?? maturities[0]?.ticker ?? '',
    tape.latest < 0 ? '' : timeText(tape.latest),
  );
  const lines = trades.map(([ticker, own]) => tradeLines(ticker, own, tape));
  return ['ticker,time,price,quantity,id,phase,direct,cancelled,auction\n', ...lines, end].join('');
}

function offerLines(start: string, side: Side, lots: readonly Lot[]): string {
  let text = '';
  let level = 0;
  for (const { price, quantity } of bestFirst(lots, side))
    text += `${start}${side},${priceText(price)},${quantity},${++level}\n`;
  return text;
}

const EMPTY_BOOK = 'bid,,0,\n';

/** As bytes, so that the many small strings of one ticker are freed before those of the next are made. */
function bookLines(ticker: string, book: Book): Buffer {
  let text = '';
  for (const { time, bid, ask } of book.snapshots()) {
    const start = `${ticker},${timeText(time)},`;
    text += offerLines(start, 'bid', bid) + offerLines(start, 'ask', ask) || start + EMPTY_BOOK;
  }
  return Buffer.from(text || `${ticker},${timeText(WHOLE_DAY.end - 1)},${EMPTY_BOOK}`);
}

/** The snapshots of each window, gzipped. */
export function keptBooks({ books }: Day): Buffer | undefined {
  if (books.size === 0) return undefined;
  const lines = inOrderOfTicker(books).map(([ticker, own]) => bookLines(ticker, own));
  return gzipSync(Buffer.concat([Buffer.from('ticker,time,side,price,quantity,level\n'), ...lines]), { level: 1 });
}

/** By ticker, the periods that the day's kept copy of an input covers. */
export function keptPeriods({ tape, books, coverage }: Day, input: PartlyKept): KeptPeriods['byTicker'] {
  if (input === 'trades') return coverage?.kept.get(input)?.byTicker ?? tape?.selections() ?? new Map();
  const windows = [...books].flatMap(([ticker, { window }]) =>
    window ? { ticker, whole: { period: window, of: 'all' } as const } : [],
  );
  return new Map(
    windows
      .filter(({ ticker, whole }) => coverage?.holds(input, ticker, whole) ?? true)
      .map(({ ticker, whole }) => [ticker, [whole]]),
  );
}
