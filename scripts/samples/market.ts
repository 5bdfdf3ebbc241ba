import { seeded } from '../../src/base/random.js';
import { clock, formatTime } from '../../src/calendar/time.js';
import { fair, maturityOf, scriptOf } from './fair-prices.js';
import { ANNEX, ROLLS } from './scenario.js';

export type Rows = (string | number)[][];

const timeOf = (text: string): number => clock(Number(text.slice(0, 2)), Number(text.slice(3, 5)));
const stamp = (time: number): string => formatTime(time, 'milliseconds');

/** The day's trades, books, orders, given prices and overrides, as the scenario scripts them. */
export function marketRows(day: number): Record<string, Rows> {
  const random = seeded(100 + day);
  const [trades, books, orders, given, overrides]: Rows[] = [[], [], [], [], []];
  const trade = (ticker: string, time: number, price: number, quantity: number) =>
    trades.push([ticker, stamp(time), price, quantity, random(1, 40), random(41, 80)]);

  for (const [ticker, letter] of scriptOf(day)) {
    const { contract, month } = maturityOf(ticker, day);
    const { window, call, groups = [] } = ANNEX[contract.code] ?? {};
    const close = contract.trades === 'call' ? call : window;
    const lot = groups.find(({ through }) => !through || month <= through)?.min_quantity ?? 10;
    if (letter === 'G') given.push([ticker, fair(ticker, day)]);
    if (letter === 'X') overrides.push([ticker, fair(ticker, day, 2), 'Synthetic example of an arbitrated price', 'sample desk']);
    if (!close) continue;
    const [start, end] = [timeOf(close.start), timeOf(close.end)];
    const closing = (quantity: number) =>
      close === call ? trade(ticker, end, fair(ticker, day), quantity) : trade(ticker, random(start, end - 1), fair(ticker, day, random(-2, 2)), quantity);
    const offer = (side: string, steps: number) => {
      if (contract.offers !== 'sampled-books') return orders.push([ticker, side, fair(ticker, day, steps), lot * 2, stamp(end - random(60, 200) * 1000)]);
      for (const time of [start - 5000, (start + end) / 2]) books.push([ticker, stamp(time), side, fair(ticker, day, steps + (time > start ? 1 : 0)), lot * 2]);
    };

    if ('Tte'.includes(letter)) trade(ticker, start - random(60, 900) * 1000, fair(ticker, day, random(-3, 3)), lot);
    if (letter === 'T') for (let i = 0; i < 4; i++) closing(random(lot / 2, lot * 2));
    if (letter === 't') closing((lot * 7) >> 3);
    if (letter === 'O' || letter === 'b') offer('bid', letter === 'b' ? 6 : -2);
    if (letter === 'O') offer('ask', 2);
  }
  for (const [, ticker, price] of ROLLS.filter(([when]) => when === day)) {
    trade(ticker, { IR1: clock(17, 15), DR1: clock(15, 55) }[ticker.slice(0, 3)] ?? clock(11, 30), price, 50);
  }
  // ACF's spread reads the dollar and Sugar No. 11 as they last traded.
  for (const ticker of day < 3 ? ['DOLM25', 'DOLN25'] : ['DOLN25']) trade(ticker, clock(13, 30), fair(ticker, day), 5);
  trade('SBV25', clock(13, 30), 17.1, 5);

  // A contract without any row could have been lost from the export, so each shows that it was watched.
  // In the trades, that is a row with a quantity of 0 and no price.
  const show = (rows: Rows, ticker: string, ...cells: (string | number)[]) => {
    if (!rows.some(([other]) => `${other}`.startsWith(ticker.slice(0, 3)))) rows.push([ticker, ...cells]);
  };
  const open = scriptOf(day).map(([ticker]) => maturityOf(ticker, day)).filter(({ calendarDays }) => calendarDays > 0);
  for (const [i, { ticker, contract }] of open.entries()) {
    const roll = contract.roll && contract.code !== 'DOL' ? contract.roll + ticker.slice(3) + open[i + 1].ticker.slice(3) : undefined;
    for (const each of [contract.trades && ticker, roll]) if (each) show(trades, each, '', '', 0, '', '');
    if (contract.trades === 'window' || contract.family === 'sugar') show(books, ticker, stamp(clock(9, 0)), 'bid', '', 0);
    if (contract.offers && contract.offers !== 'sampled-books') show(orders, ticker, 'bid', fair(ticker, day, -20), 1, stamp(clock(9, 0)));
    if (roll && contract.offers !== 'sampled-books') show(orders, roll, 'bid', 1, 1, stamp(clock(9, 0)));
  }

  return {
    trades: [['ticker', 'time', 'price', 'quantity', 'buyer', 'seller'], ...trades.sort((a, b) => ((a[1] || '~') < (b[1] || '~') ? -1 : 1))],
    books: [['ticker', 'time', 'side', 'price', 'quantity'], ...books],
    orders: [['ticker', 'side', 'price', 'quantity', 'modified'], ...orders],
    given: [['ticker', 'settlement'], ...given],
    overrides: [['ticker', 'settlement', 'reason', 'author'], ...overrides],
  };
}
