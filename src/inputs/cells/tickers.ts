import { didYouMean, quoted } from '../../base/wording.js';
import type { Catalogue } from '../../day/catalogue.js';
import type { Maturity } from '../../instruments/contract.js';
import { CONTRACTS } from '../../instruments/table.js';
import { codeOf, parseFuture } from '../../instruments/ticker.js';
import type { Row } from '../table/row.js';
import { checkDate } from './times.js';

export function tickerOfContract(row: Row, catalogue: Catalogue, code: string): string {
  const { ticker, contract } = knownMaturity(row, catalogue);
  checkDate(row, row.optional('date', 'date'), catalogue.date);
  return contract.code === code
    ? ticker
    : row.fail(`${ticker} is not a maturity of ${code}; correct it or remove the row`, 'ticker');
}

const RATES = new Set(CONTRACTS.filter(({ quotedAs }) => quotedAs === 'rate').map(({ code }) => code));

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
