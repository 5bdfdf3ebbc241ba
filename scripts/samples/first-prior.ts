import { stringify as toCsv } from 'csv-stringify/sync';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { run } from '../../src/index.js';
import { dateOf, fair, scriptOf } from './fair-prices.js';
import { indicatorRows } from './indicators.js';

/** The contracts that formulas price from the others. */
const DERIVED = 'DDI DOL WDO OC1 FRO DCO SCS IAP EUP JAP EUR JPY CNY WIN WSP BRI PETRP'.split(' ');

const isDerived = (ticker: string): boolean => DERIVED.includes(ticker.slice(0, -3)) && ticker !== 'DOLM25';

/** The prior of the first day. Its formula prices are worked out from its market prices, so that the two agree. */
export async function firstPrior(work: string): Promise<string> {
  const date = dateOf(-1);
  const tickers = scriptOf(-1).map(([ticker]) => ticker);
  const tables = {
    instruments: [['ticker'], ...tickers.map((ticker) => [ticker])],
    given: [['ticker', 'settlement'], ...tickers.filter((ticker) => !isDerived(ticker)).map((ticker) => [ticker, fair(ticker, -1)])],
    indicators: indicatorRows(0, 65).indicators,
  };
  const folder = join(work, date);
  mkdirSync(folder, { recursive: true });
  for (const [name, rows] of Object.entries(tables)) writeFileSync(join(folder, `${name}.csv`), toCsv(rows));

  const { settlements } = await run({ folder, out: join(work, 'out'), only: DERIVED });
  const priceOf = (ticker: string): string | number => {
    const price = isDerived(ticker) ? settlements.find((row) => row.ticker === ticker)?.settlement : fair(ticker, -1);
    if (!price) throw new Error(`${ticker} is unpriced on ${date}; see ${work}`);
    return price;
  };
  return toCsv([
    ['date', 'ticker', 'settlement', 'open_interest'],
    ...tickers.map((ticker, i) => [date, ticker, priceOf(ticker), ticker.startsWith('CCM') ? 60_000 - 100 * i : '']),
  ]);
}
