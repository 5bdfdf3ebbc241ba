import type { Decimal } from '../../base/decimal.js';
import { didYouMean } from '../../base/wording.js';
import type { IsoDate } from '../../calendar/date.js';
import { OPTION_CONTRACTS, type OptionContract, type Series, SYNTHETIC } from '../../options/series.js';
import type { Source } from '../files/source.js';
import type { Reading } from '../reading.js';
import type { Row } from '../table/row.js';
import { readRowsInOrder } from '../table/rows.js';

/** An option on a share or a fund is named by that share: `PETR4`, `BOVA11`. */
export function optionContractOf(row: Row): OptionContract {
  const code = row.code('contract') === 'IBOV' ? 'IND' : row.code('contract');
  const known = OPTION_CONTRACTS.find((contract) => contract.code === code);
  if (known) return known;
  if (/^[A-Z][A-Z0-9]{3}\d{1,2}$/.test(code)) return { code, underlying: 'share', on: code, decimals: 2 };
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
  return ticker === SYNTHETIC && !['dollar', 'index', 'commodity'].includes(underlying)
    ? row.fail(
        `an option on ${code} has no synthetic future; name its underlying, or leave it empty`,
        'underlying',
      )
    : ticker;
}

export async function readSeries(sources: readonly Source[], date: IsoDate, reading: Reading): Promise<Series[]> {
  const layout = {
    name: 'series',
    required: ['ticker', 'contract', 'type', 'strike', 'expiry'],
    optional: ['volatility', 'underlying', 'premium', 'arbitrated'],
    numbers: ['strike', 'volatility', 'premium', 'arbitrated'],
    isSmall: (_: Row, column: string) => column === 'volatility',
  };
  return readRowsInOrder(sources, layout, reading, (row) => {
    const [ticker, contract, expiry] = [row.text('ticker'), optionContractOf(row), row.date('expiry')];
    if (expiry < date) row.fail(`the option expired on ${expiry}; remove the row`, 'expiry');
    const volatility = row.has('volatility') ? volatilityIn(row) : undefined;
    // Only an index of accrued interest is that calm.
    if (volatility?.gt(0) && volatility.lt(1) && contract.underlying !== 'rate-index') {
      reading.findings.warn(
        'low-volatility',
        `${row.place.file}: a volatility of ${contract.code} is under 1%; give it in percent (15.5, not 0.155)`,
      );
    }
    const [type, strike] = [row.choice('type', { call: 'c compra', put: 'p v venda' }), row.positive('strike')];
    const more = {
      underlying: underlyingIn(row, contract),
      premium: row.optional('premium', 'positive'),
      centre: row.optional('arbitrated', 'positive'),
    };
    return [ticker, { ticker, contract, type, strike, expiry, volatility, ...more, place: row.place }];
  });
}
