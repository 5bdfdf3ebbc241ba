// Synthetic market data at full size, around the prices of the first sample day.
import { closeSync, createReadStream, openSync, writeSync } from 'node:fs';
import { Zip, ZipDeflate } from 'fflate';
import { fair, scriptOf } from '../scripts/samples/fair-prices.js';
import { DAYS, MARKETS } from '../scripts/samples/scenario.js';
import { seeded } from '../src/base/random.js';
import { clock, formatTime } from '../src/calendar/time.js';
import { MONTH_CODES } from '../src/instruments/ticker.js';
import { HEADERS } from '../test/support/ticks.js';

export const [DATE] = DAYS;
export const FULL_DAY_ROWS = 7_300_000;

function writeLines(path: string, header: string, count: number, lineOf: (i: number) => string): void {
  const file = openSync(path, 'w');
  writeSync(file, `${header}\n`);
  for (let from = 0; from < count; from += 10_000) {
    let text = '';
    for (let i = from; i < Math.min(count, from + 10_000); i++) text += `${lineOf(i)}\n`;
    writeSync(file, text);
  }
  closeSync(file);
}

/** Rows per ten thousand. As in B3's file, 93% are WIN and WDO. */
function mix(): [ticker: string, share: number][] {
  const traded = scriptOf(0).filter(
    ([ticker, letter]) => letter === 'T' && /^(DI1|BGI|CCM|BIT|ISP|ICF)/.test(ticker),
  );
  const options = Array.from({ length: 30 }, (_, i): [string, number] => [`DOLN25C00${5500 + 25 * i}`, 1]);
  const rest = traded.map(([ticker]): [string, number] => [ticker, ticker.startsWith('DI1') ? 35 : 12]);
  return [['WINM25', 7700], ['WDOM25', 1600], ['DOLM25', 80], ['INDM25', 110], ...rest, ...options];
}

interface Deal {
  readonly ticker: string;
  readonly time: number;
  readonly price: string;
  readonly quantity: number;
  readonly id: number;
  readonly isCancellation: boolean;
  readonly brokers: [number, number];
}

/** Gives the day's deals, asked for in order. */
function dealer(rows: number): (i: number) => Deal {
  const random = seeded(7);
  const symbols = mix().flatMap(([ticker, share]) => {
    const isFuture = ticker.length === 6;
    const symbol = {
      ticker,
      price: isFuture ? fair(ticker, 0) : 20,
      step: isFuture ? MARKETS[ticker.slice(0, 3)].step : 0.1,
      id: 0,
      steps: 0,
    };
    return Array<typeof symbol>(share).fill(symbol);
  });
  const [open, close] = [clock(9, 0), clock(18, 25)];
  return (i) => {
    const symbol = symbols[random(0, symbols.length - 1)];
    if (i % 8 === 0) symbol.steps = Math.max(-6, Math.min(6, symbol.steps + random(-1, 1)));
    const isCancellation = i % 100_003 === 100_002;
    return {
      ticker: symbol.ticker,
      time: Math.floor(open + ((close - open) * i) / rows),
      price: (symbol.price + symbol.steps * symbol.step).toFixed(3),
      id: isCancellation ? 10 * random(1, symbol.id / 10 + 1) : (symbol.id += 10),
      quantity: random(1, 4) ** 2,
      isCancellation,
      brokers: [random(1, 16) ** 2, random(1, 16) ** 2],
    };
  };
}

const two = (n: number): string => `${Math.floor(n)}`.padStart(2, '0');
const partsOf = (time: number): string[] => [time / 3_600_000, (time / 60_000) % 60, (time / 1000) % 60].map(two);
const thousandths = (time: number): string => `${time % 1000}`.padStart(3, '0');

export function writeTicks(path: string, rows: number): void {
  const deal = dealer(rows);
  writeLines(path, HEADERS[2], rows, (i) => {
    const { ticker, time, price, quantity, id, isCancellation, brokers } = deal(i);
    const stamp = partsOf(time).join('') + thousandths(time);
    return `${DATE};${ticker};${isCancellation ? 2 : 0};${price.replace('.', ',')};${quantity};${stamp};${id};1;${DATE};${brokers.join(';')};1`;
  });
}

/** The same day in our own layout. */
export function writeTrades(path: string, rows: number): void {
  const deal = dealer(rows);
  writeLines(path, 'ticker,time,price,quantity,id,cancelled', rows, (i) => {
    const { ticker, time, price, quantity, id, isCancellation } = deal(i);
    const stamp = `${partsOf(time).join(':')}.${thousandths(time)}`;
    return `${ticker},${stamp},${price},${quantity},${id},${isCancellation}`;
  });
}

export async function zipOf(path: string, zipPath: string): Promise<void> {
  const file = openSync(zipPath, 'w');
  const zip = new Zip((error, bytes) => {
    if (error) throw error;
    writeSync(file, bytes);
  });
  const entry = new ZipDeflate('ticks.txt');
  zip.add(entry);
  for await (const chunk of createReadStream(path, { highWaterMark: 2 ** 22 })) entry.push(chunk);
  entry.push(new Uint8Array(), true);
  zip.end();
  closeSync(file);
}

/** A bid and an ask every second from 09:00 to 18:00, for 200 maturities of DI1. */
export function writeBooks(path: string): void {
  const tickers = Array.from({ length: 200 }, (_, i) => `DI1${MONTH_CODES[i % 12]}${26 + Math.floor(i / 12)}`);
  const times = Array.from({ length: 9 * 3600 }, (_, second) => formatTime(clock(9, 0, second)));
  writeLines(path, 'ticker,time,side,price,quantity', times.length * tickers.length * 2, (i) => {
    const second = Math.floor(i / 400);
    return `${tickers[(i >> 1) % 200]},${times[second]},${i % 2 ? 'ask,14.3' : 'bid,14.2'}${(second % 5) + (i % 2 ? 0 : 5)},50`;
  });
}
