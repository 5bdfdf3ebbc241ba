// Our own list of options, a row for each series. The volatility, in percent a year, and the columns after it are optional.
//   ticker,contract,type,strike,expiry,volatility,underlying,premium,arbitrated
//   DOLN25C005700,DOL,call,5700,2025-07-01,13.5,,,
import type { Decimal } from '../../base/decimal.js';
import { didYouMean } from '../../base/wording.js';
import {
  listedOption,
  OPTION_CONTRACTS,
  type OptionContract,
  optionOnShare,
  type Series,
  SYNTHETIC,
} from '../../options/series.js';
import type { Source } from '../files/source.js';
import type { Reading } from '../reading.js';
import type { Row } from '../table/row.js';
import { readRowsInOrder } from '../table/rows.js';

const LAYOUT = {
  name: 'series',
  required: ['ticker', 'contract', 'type', 'strike', 'expiry'],
  optional: ['volatility', 'underlying', 'premium', 'arbitrated'],
  numbers: ['strike', 'volatility', 'premium', 'arbitrated'],
  isSmall: (_: Row, column: string) => column === 'volatility',
};

export function optionContractOf(row: Row): OptionContract {
  const code = row.code('contract');
  const known = listedOption(code) ?? optionOnShare(code);
  if (known) return known;
  const codes = OPTION_CONTRACTS.map((contract) => contract.code);
  return row.fail(
    `${code} is not an option contract${didYouMean(code, codes)}; write ${codes.join(', ')} or a share`,
    'contract',
  );
}

export function volatilityIn(row: Row): Decimal {
  const volatility = row.decimal('volatility');
  if (volatility.isNegative() && !volatility.isZero())
    row.fail('the volatility is negative; give it in percent a year', 'volatility');
  return volatility.lt(1000)
    ? volatility
    : row.fail('the volatility is over 1,000%; give it in percent a year', 'volatility');
}

function underlyingIn(row: Row, { code, underlying }: OptionContract): string | undefined {
  const ticker = row.optional('underlying', 'code');
  return ticker === SYNTHETIC && !['dollar', 'index', 'quarterly-future', 'commodity'].includes(underlying)
    ? row.fail(
        `an option on ${code} has no synthetic future; name its underlying, or leave it empty`,
        'underlying',
      )
    : ticker;
}

export function readSeries(sources: readonly Source[], reading: Reading): Promise<Series[]> {
  return readRowsInOrder(sources, LAYOUT, reading, (row) => {
    const ticker = row.text('ticker');
    const contract = optionContractOf(row);
    const volatility = row.has('volatility') ? volatilityIn(row) : undefined;
    // Only an index of accrued interest is that calm.
    if (volatility?.gt(0) && volatility.lt(1) && contract.underlying !== 'rate-index') {
      reading.findings.warn(
        'low-volatility',
        `${row.place.file}: a volatility of ${contract.code} is under 1%; give it in percent (15.5, not 0.155)`,
      );
    }
    const series = {
      ticker,
      contract,
      type: row.choice('type', { call: 'c compra', put: 'p v venda' }),
      strike: row.positive('strike'),
      expiry: row.date('expiry'),
      volatility,
      underlying: underlyingIn(row, contract),
      premium: row.optional('premium', 'positive'),
      centre: row.optional('arbitrated', 'positive'),
      place: row.place,
    };
    return [ticker, series];
  });
}
