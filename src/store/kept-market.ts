import { gzipSync } from 'node:zlib';
import { WHOLE_DAY } from '../calendar/time.js';
import { bestFirst, type Snapshot } from '../day/books.js';
import type { Day } from '../day/day.js';
import { FLAG, type Trade } from '../day/trade.js';
import { byTicker, type Cells, price, time } from './kept-cells.js';

function tradeRows(trades: readonly Trade[]): Cells[] {
  // The ticker traded, but at no time that counted.
  if (trades.length === 0) return [{ cancelled: 'true' }];
  return trades.map((trade, i) => ({
    time: time(trade.time),
    price: price(trade.price),
    quantity: `${trade.quantity}`,
    id: `${i + 1}`,
    phase: trade.flags & FLAG.call ? 'call' : trade.flags & FLAG.regular ? 'regular' : '',
    direct: trade.flags & FLAG.direct ? 'true' : trade.flags & FLAG.indirect ? 'false' : '',
  }));
}

function bookRows(snapshots: readonly Snapshot[]): Cells[] {
  const empty = (instant: number): Cells[] => [{ time: time(instant), side: 'bid', quantity: '0' }];
  if (snapshots.length === 0) return empty(WHOLE_DAY.end - 1);
  return snapshots.flatMap((snapshot) => {
    const rows = (['bid', 'ask'] as const).flatMap((side) =>
      bestFirst(snapshot[side], side).map((lot, i) => ({
        time: time(snapshot.time),
        side,
        price: price(lot.price),
        quantity: `${lot.quantity}`,
        level: `${i + 1}`,
      })),
    );
    return rows.length > 0 ? rows : empty(snapshot.time);
  });
}

/** Trades and books are long and hold nothing that needs quoting, and joining them is ten times as fast. */
function joined(heading: string, rows: readonly Cells[]): string {
  const columns = heading.split(',');
  return `${[columns, ...rows.map((row) => columns.map((column) => row[column]))].map((cells) => cells.join()).join('\n')}\n`;
}

/** The trades and snapshots that counted, by the name of their file. */
export function keptMarket({ tape, books, maturities }: Day): Map<string, string | Buffer> {
  const files = new Map<string, string | Buffer>();
  if (tape) {
    const trades = byTicker(tape.kept(), tradeRows);
    // A day on which nothing traded is not a day without its trades. The row also shows how far the file went.
    const end = { ticker: (trades[0] ?? maturities[0])?.ticker, cancelled: 'true' };
    const rows = [...trades, { ...end, time: tape.latest < 0 ? '' : time(tape.latest) }];
    files.set('trades.csv', joined('ticker,time,price,quantity,id,phase,direct,cancelled', rows));
  }
  if (books.size > 0) {
    const csv = joined('ticker,time,side,price,quantity,level', byTicker(books, bookRows));
    files.set('books.csv.gz', gzipSync(csv, { level: 1 }));
  }
  return files;
}
