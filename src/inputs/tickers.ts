import type { IsoDate } from '../calendar/date.js';
import type { Time } from '../calendar/time.js';
import type { Catalogue } from '../instruments/catalogue.js';
import type { Maturity } from '../instruments/contract.js';
import { CONTRACTS } from '../instruments/table.js';
import { codeOf, parseFuture } from '../instruments/ticker.js';
import { didYouMean, quoted } from '../wording.js';
import type { Row } from './table/row.js';

const RATES = new Set(CONTRACTS.filter(({ quote }) => quote === 'rate').map(({ code }) => code));

/** For a layout's `isSmall`. */
export function isRateRow(row: Row, column: string): boolean {
  return column !== 'pu' && RATES.has(codeOf(row.ticker()));
}

export function futureTicker(row: Row): string {
  const ticker = row.ticker();
  return parseFuture(ticker)
    ? ticker
    : row.fail(
        `${quoted(ticker)} is not a future's ticker; write the contract, month letter and year, as in DI1F27`,
        'ticker',
      );
}

export function knownMaturity(row: Row, catalogue: Catalogue): Maturity {
  const ticker = futureTicker(row);
  const code = codeOf(ticker);
  return (
    catalogue.find(ticker) ??
    row.fail(
      `${code} is not a contract with a rule${didYouMean(code, catalogue.codes)}; correct it, or define it in the annex`,
      'ticker',
    )
  );
}

export function checkDate(row: Row, date: IsoDate | undefined, today: IsoDate): void {
  if (date !== undefined && date !== today)
    row.fail(`the row is dated ${date}, not ${today}; supply the right day's file, or pass --date`, 'date');
}

/** A time of the trade date, to the second at least. */
export function timeOfDay(row: Row, column: string, today: IsoDate): Time {
  const { date, time, isCoarse } = row.moment(column, today);
  if (isCoarse)
    row.fail(
      `${quoted(row.text(column))} has no seconds, which the windows need; export the times as HH:MM:SS`,
      column,
    );
  checkDate(row, date, today);
  return time;
}
