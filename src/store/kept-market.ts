import { gzipSync } from 'node:zlib';
import { WHOLE_DAY } from '../calendar/time.js';
import { bestFirst, type Book } from '../day/books.js';
import type { Day } from '../day/day.js';
import type { Side } from '../day/spread.js';
import { FLAG, type Trade } from '../day/trade.js';
import type { Lot } from '../day/units.js';
import { inOrderOfTicker, price, time } from './kept-cells.js';

// Trades and books are long and hold nothing that needs quoting, so their lines are written directly.

function tradeLines(ticker: string, trades: readonly Trade[]): string {
  if (trades.length === 0) return cancelledLine(ticker);
  const lines = trades.map((trade, i) => {
    const phase = trade.flags & FLAG.call ? 'call' : trade.flags & FLAG.regular ? 'regular' : '';
    const direct = trade.flags & FLAG.direct ? 'true' : trade.flags & FLAG.indirect ? 'false' : '';
    return `${ticker},${time(trade.time)},${price(trade.price)},${trade.quantity},${i + 1},${phase},${direct},\n`;
  });
  return lines.join('');
}

/** Says that the ticker traded, though at no time that counted. */
function cancelledLine(ticker: string, at = ''): string {
  return `${ticker},${at},,,,,,true\n`;
}

function offerLines(start: string, side: Side, lots: readonly Lot[]): string {
  let [text, level] = ['', 0];
  for (const lot of bestFirst(lots, side))
    text += `${start}${side},${price(lot.price)},${lot.quantity},${++level}\n`;
  return text;
}

/** As bytes, so that the many small strings of one ticker are freed before those of the next are made. */
function bookLines(ticker: string, book: Book): Buffer {
  const [startOf, empty] = [(instant: number): string => `${ticker},${time(instant)},`, 'bid,,0,\n'];
  let text = '';
  for (const snapshot of book.snapshots()) {
    const start = startOf(snapshot.time);
    text += offerLines(start, 'bid', snapshot.bid) + offerLines(start, 'ask', snapshot.ask) || start + empty;
  }
  return Buffer.from(text || startOf(WHOLE_DAY.end - 1) + empty);
}

/** The trades and snapshots that counted, by the name of their file. */
export function keptMarket({ tape, books, maturities }: Day): Map<string, string | Buffer> {
  const files = new Map<string, string | Buffer>();
  if (tape) {
    const trades = inOrderOfTicker(tape.kept());
    // A day on which nothing traded is not a day without its trades. The row also shows how far the file went.
    const end = cancelledLine(
      trades[0]?.[0] ?? maturities[0]?.ticker ?? '',
      tape.latest < 0 ? '' : time(tape.latest),
    );
    const lines = trades.map(([ticker, own]) => tradeLines(ticker, own));
    files.set('trades.csv', ['ticker,time,price,quantity,id,phase,direct,cancelled\n', ...lines, end].join(''));
  }
  if (books.size > 0) {
    const lines = inOrderOfTicker(books).map(([ticker, own]) => bookLines(ticker, own));
    files.set(
      'books.csv.gz',
      gzipSync(Buffer.concat([Buffer.from('ticker,time,side,price,quantity,level\n'), ...lines]), { level: 1 }),
    );
  }
  return files;
}
