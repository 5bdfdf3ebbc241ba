// Synthetic market data at full size, around the prices of the first sample day.
import { closeSync, createReadStream, openSync, writeSync } from 'node:fs';
import { Zip, ZipDeflate } from 'fflate';
import { fair, scriptOf } from '../scripts/samples/fair-prices.js';
import { DAYS, MARKETS } from '../scripts/samples/scenario.js';
import { memoized } from '../src/base/collections.js';
import { seeded } from '../src/base/random.js';
import { clock, formatTime, HOUR } from '../src/calendar/time.js';
import { MONTH_CODES } from '../src/instruments/ticker.js';
import { HEADERS } from '../test/support/ticks.js';

export const [DATE] = DAYS;
const FULL_DAY_ROWS = 7_300_000;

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
  const open = clock(9, 0);
  const close = clock(18, 25);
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

export function writeTicks(path: string): void {
  const deal = dealer(FULL_DAY_ROWS);
  writeLines(path, HEADERS[2], FULL_DAY_ROWS, (i) => {
    const { ticker, time, price, quantity, id, isCancellation, brokers } = deal(i);
    const stamp = partsOf(time).join('') + thousandths(time);
    return `${DATE};${ticker};${isCancellation ? 2 : 0};${price.replace('.', ',')};${quantity};${stamp};${id};1;${DATE};${brokers.join(';')};1`;
  });
}

/** A way of writing the same market data. */
export interface Form<Row> {
  readonly file: string;
  readonly header: string;
  readonly line: (row: Row, i: number) => string;
  /** The entry of layouts.yaml that it needs. */
  readonly layout?: object;
}

const stampOf = (time: number): string => `${partsOf(time).join(':')}.${thousandths(time)}`;
const utcStampOf = (time: number): string => `${DATE.replaceAll('-', '')}-${stampOf(time + 3 * HOUR)}`;
const UTC_STAMPS = { format: 'yyyyMMdd-HH:mm:ss.SSS', zone: 'UTC' };

/** From -0.030 to 0.000, by the row's number. */
const nonPositiveRate = (i: number): string => (i % 7 === 0 ? '0.000' : `-0.0${10 + (i % 21)}`);
const NOTES = ['Mesa de ações', 'São Paulo — nº 2', 'Londres £', '東京'];

/** Twelve hexadecimal digits that differ for each trade of a ticker. */
function textId({ id }: Deal): string {
  return (
    (Math.imul(id, 0x9e3779b1) >>> 0).toString(16).padStart(8, '0') + (id & 0xffff).toString(16).padStart(4, 'f')
  );
}

function tradeLine(
  { ticker, time, price, quantity, id, isCancellation }: Deal,
  text: string | number = id,
): string {
  return `${ticker},${stampOf(time)},${price},${quantity},${text},${isCancellation}`;
}

const TRADES = { file: 'trades.csv', header: 'ticker,time,price,quantity,id,cancelled' };

export const TRADE_FORMS: Readonly<Record<string, Form<Deal>>> = {
  plain: { ...TRADES, line: (deal) => tradeLine(deal) },
  quoted: { ...TRADES, line: (deal) => `"${tradeLine(deal).replaceAll(',', '","')}"` },
  // Three rows in four are WIN's, which no procedure reads. These are DDI's instead, which none reads either.
  'rates of zero or less': {
    ...TRADES,
    line: (deal, i) =>
      tradeLine(deal.ticker === 'WINM25' ? { ...deal, ticker: 'DDIF26', price: nonPositiveRate(i) } : deal),
  },
  'text ids': { ...TRADES, line: (deal) => tradeLine(deal, textId(deal)) },
  'UTF-8 text': {
    ...TRADES,
    header: `${TRADES.header},note`,
    line: (deal) => `${tradeLine(deal)},${NOTES[Math.sqrt(deal.brokers[0]) % NOTES.length]}`,
  },
  "a desk's layout": {
    file: 'NEGOCIOS.csv',
    header: 'CD_INSTRUMENTO;DH_NEGOCIO;VL_PRECO;QT_NEGOCIO;NR_NEGOCIO;TP_EVENTO',
    line: ({ ticker, time, price, quantity, id, isCancellation }, i) => {
      const event = isCancellation ? 'CANCEL' : ticker === 'WINM25' && i % 8 === 0 ? 'BID' : 'TRADE';
      return `BMF:${ticker};${utcStampOf(time)};${price.replace('.', ',')};${quantity};${id};${event}`;
    },
    layout: {
      input: 'trades',
      columns: {
        ticker: 'CD_INSTRUMENTO',
        time: 'DH_NEGOCIO',
        price: 'VL_PRECO',
        quantity: 'QT_NEGOCIO',
        id: 'NR_NEGOCIO',
        cancelled: 'TP_EVENTO',
      },
      where: { TP_EVENTO: ['TRADE', 'CANCEL'] },
      values: { cancelled: { CANCEL: 'yes', TRADE: 'no' } },
      tickers: { 'BMF:*': '*' },
      time: UTC_STAMPS,
    },
  },
};

/** The same day as `writeTicks` writes. */
export function writeTrades(path: string, { header, line }: Form<Deal>): void {
  const deal = dealer(FULL_DAY_ROWS);
  writeLines(path, header, FULL_DAY_ROWS, (i) => line(deal(i), i));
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

interface Offer {
  readonly ticker: string;
  readonly time: number;
  readonly side: 'bid' | 'ask';
  readonly price: string;
}

const BOOKS = { file: 'books.csv', header: 'ticker,time,side,price,quantity' };
const wholeSecond = memoized((time: number) => formatTime(time), undefined, 100);
const offerLine = ({ ticker, time, side, price }: Offer): string =>
  `${ticker},${wholeSecond(time)},${side},${price},50`;

export const BOOK_FORMS: Readonly<Record<string, Form<Offer>>> = {
  plain: { ...BOOKS, line: offerLine },
  quoted: { ...BOOKS, line: (offer) => `"${offerLine(offer).replaceAll(',', '","')}"` },
  // Until ten minutes before the window, so that the same books are sampled.
  'rates of zero or less': {
    ...BOOKS,
    line: (offer, i) =>
      offerLine(
        offer.time < clock(16, 0)
          ? { ...offer, ticker: offer.ticker.replace('DI1', 'DDI'), price: nonPositiveRate(i) }
          : offer,
      ),
  },
  'UTF-8 text': {
    ...BOOKS,
    header: `${BOOKS.header},note`,
    line: (offer, i) => `${offerLine(offer)},${NOTES[i % NOTES.length]}`,
  },
  "a desk's layout": {
    file: 'OFERTAS.csv',
    header: 'Symbol,TransactTime,EntryType,Px,Size',
    line: ({ ticker, time, side, price }, i) => {
      const type = time < clock(16, 0) && i % 8 === 0 ? 2 : Number(side === 'ask');
      return `BMF:${ticker},${utcStampOf(time)},${type},${price},50`;
    },
    layout: {
      input: 'books',
      columns: { ticker: 'Symbol', time: 'TransactTime', side: 'EntryType', price: 'Px', quantity: 'Size' },
      where: { EntryType: ['0', '1'] },
      values: { side: { 0: 'bid', 1: 'ask' } },
      tickers: { 'BMF:*': '*' },
      time: UTC_STAMPS,
    },
  },
};

/** A bid and an ask every second from 09:00 to 18:00, for 200 maturities of DI1. */
export function writeBooks(path: string, { header, line }: Form<Offer>): void {
  const tickers = Array.from({ length: 200 }, (_, i) => `DI1${MONTH_CODES[i % 12]}${26 + Math.floor(i / 12)}`);
  writeLines(path, header, 9 * 3600 * tickers.length * 2, (i) => {
    const second = Math.floor(i / 400);
    const side = i % 2 ? 'ask' : 'bid';
    const price = side === 'ask' ? `14.3${second % 5}` : `14.2${5 + (second % 5)}`;
    return line({ ticker: tickers[(i >> 1) % 200], time: clock(9, 0, second), side, price }, i);
  });
}
