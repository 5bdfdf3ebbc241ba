import type { IsoDate } from '../calendar/date.js';
import type { Decimal } from '../decimal.js';
import type { Source } from '../inputs/files/source.js';
import type { Reading } from '../inputs/reading.js';
import type { Row } from '../inputs/table/row.js';
import { readRows, readRowsInOrder } from '../inputs/table/rows.js';
import type { Place } from '../problems.js';
import { didYouMean } from '../wording.js';
import type { OptionType } from './black.js';
import type { SurfacePoint } from './surface.js';

/** How an option finds its forward (July 2017 criteria, "Opções de compra e de venda"). */
export type Underlying = 'dollar' | 'gold' | 'rate-index' | 'rate-future' | 'index' | 'commodity' | 'share';

export interface OptionContract {
  readonly code: string;
  readonly underlying: Underlying;
  /** The future, rate or share that it is on. */
  readonly on: string;
  readonly decimals: number;
  /** For D11 to D13, the months from the option's expiry to its DI1's. D14 names its own. */
  readonly months?: number;
}

const COMMODITIES = ['ACF', 'BGI', 'CCM', 'ETH', 'ICF', 'KFE', 'SFI', 'SJC', 'SOY', 'CNL'];

const OPTION_CONTRACTS: readonly OptionContract[] = [
  ...['DOL', 'WDO'].map((code) => ({ code, underlying: 'dollar', on: code, decimals: 3 }) as const),
  { code: 'OZ1', underlying: 'gold', on: 'OZ1', decimals: 3 },
  { code: 'IDI', underlying: 'rate-index', on: 'DI1', decimals: 2 },
  { code: 'ITC', underlying: 'rate-index', on: 'OC1', decimals: 2 },
  ...[3, 6, 12, undefined].map(
    (months, i) => ({ code: `D1${i + 1}`, underlying: 'rate-future', on: 'DI1', decimals: 2, months }) as const,
  ),
  { code: 'IND', underlying: 'index', on: 'IND', decimals: 0 },
  ...COMMODITIES.map((code) => ({ code, underlying: 'commodity', on: code, decimals: 2 }) as const),
];

export interface Series {
  readonly ticker: string;
  readonly contract: OptionContract;
  readonly type: OptionType;
  readonly strike: Decimal;
  readonly expiry: IsoDate;
  /** Percent a year. */
  readonly volatility?: Decimal;
  /** The future it is on, where that is not the usual one. */
  readonly underlying?: string;
  /** B3's reference premium, for the tunnels of D11 to D14. */
  readonly premium?: Decimal;
  readonly place: Place;
}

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

function volatilityIn(row: Row): Decimal {
  const volatility = row.decimal('volatility');
  if (volatility.isNegative() && !volatility.isZero())
    row.fail('the volatility is negative; give it in percent a year', 'volatility');
  return volatility.lt(1000)
    ? volatility
    : row.fail('the volatility is over 1,000%; give it in percent a year', 'volatility');
}

export async function readSeries(sources: readonly Source[], date: IsoDate, reading: Reading): Promise<Series[]> {
  const layout = {
    name: 'series',
    required: ['ticker', 'contract', 'type', 'strike', 'expiry'],
    optional: ['volatility', 'underlying', 'premium'],
    numbers: ['strike', 'volatility', 'premium'],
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
    const more = { underlying: row.optional('underlying', 'code'), premium: row.optional('premium', 'positive') };
    return [ticker, { ticker, contract, type, strike, expiry, volatility, ...more, place: row.place }];
  });
}

export function readSurface(sources: readonly Source[], reading: Reading): Promise<SurfacePoint[]> {
  const layout = {
    name: 'surface',
    required: ['contract', 'expiry', 'delta', 'volatility'],
    numbers: ['delta', 'volatility'],
    isSmall: () => true,
  };
  return readRows(sources, layout, reading, (row) => {
    const [{ code: contract }, expiry, delta] = [optionContractOf(row), row.date('expiry'), row.decimal('delta')];
    if (delta.lt(1) || delta.gt(99))
      row.fail("the delta is a call's, in percent from 1 to 99; a 25-delta put is 75", 'delta');
    const point = {
      contract,
      expiry,
      delta: delta.div(100).toNumber(),
      volatility: volatilityIn(row).div(100).toNumber(),
    };
    return [`delta ${delta.toFixed()} of ${contract} ${expiry}`, point];
  });
}
