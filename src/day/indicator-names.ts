import { type Decimal, shown } from '../base/decimal.js';
import { CONTRACTS } from '../instruments/table.js';
import { DOLLAR_RATES } from './indicators.js';

/** What an indicator's key is. */
export type KeyKind = 'none' | 'ticker' | 'tenor' | 'name';

const CURRENCIES = [...new Set(CONTRACTS.flatMap(({ currency }) => currency?.iso ?? []))];
const FOREIGN_OVERNIGHT_RATES = CONTRACTS.flatMap(({ carriedBy }) => carriedBy ?? []);
const each = (names: string[], kind: KeyKind): [string, KeyKind][] => names.map((name) => [name, kind]);

/** docs/inputs.md says what each one is. */
export const INDICATOR_KEYS: ReadonlyMap<string, KeyKind> = new Map([
  ...each(
    [
      'PTAX',
      'CDI',
      'SELIC',
      'IPCA',
      'IPCA_PROJECTION',
      'IPCA_PRORATA',
      'USD_CLEAN',
      'USD_B3',
      'PLATTS',
      'IDI',
      'ITC',
      ...FOREIGN_OVERNIGHT_RATES,
    ],
    'none',
  ),
  ...each(['NTNB', 'FOREIGN_SETTLEMENT', 'FOREIGN_TRADE', 'FINAL_SETTLEMENT', 'OPEN_INTEREST'], 'ticker'),
  ...each(
    ['CLOSE', 'LENDING_RATE', 'LENDING_RATE_3D', 'INDEX_WEIGHT', 'CARRY', 'FOREIGN_HOLIDAY', 'CORRECTION_FACTOR'],
    'name',
  ),
  ...each(
    CURRENCIES.flatMap((iso) => [`SPOT_${iso}`, `FIXING_${iso}`]),
    'none',
  ),
  ...each(
    CURRENCIES.map((iso) => `FORWARD_${iso}`),
    'tenor',
  ),
]);

const OVERNIGHT_RATES = ['CDI', 'SELIC'];
const MAY_BE_ZERO_OR_LESS =
  /^(IPCA_PROJECTION|NTNB|CARRY|LENDING_RATE|INDEX_WEIGHT|OPEN_INTEREST|FOREIGN_HOLIDAY)/;

/** FIXING_CLP is the dollar pair's without a key, and with the key CLP that of the pair against the real. */
export function hasOwnFigure(name: string, key: string): boolean {
  return CONTRACTS.some(
    ({ code, currency, hasOwnFixing }) => hasOwnFixing && code === key && name === `FIXING_${currency?.iso}`,
  );
}

export function isSmallIndicator(name: string): boolean {
  return [
    ...DOLLAR_RATES,
    ...OVERNIGHT_RATES,
    ...FOREIGN_OVERNIGHT_RATES,
    'IPCA_PROJECTION',
    'NTNB',
    'CARRY',
    'LENDING_RATE',
    'INDEX_WEIGHT',
    'CORRECTION_FACTOR',
  ].includes(name);
}

/** Why a value cannot be in the indicator's unit, if it cannot. */
export function implausibleIndicator(name: string, value: Decimal): string | undefined {
  // The lowest Selic on record is 1.90% a year; the highest daily rate since 1999 is under 0.2%.
  if (OVERNIGHT_RATES.includes(name) && value.lt('1.1')) {
    return `${shown(value)} looks like a daily rate, a factor or a fraction; give ${name} in percent a year (central bank series ${name === 'CDI' ? '4389, not 12' : '1178, not 11'})`;
  }
  if (OVERNIGHT_RATES.includes(name) && value.gte(1000))
    return `${shown(value)} is not a rate; give ${name} in percent a year`;
  if (FOREIGN_OVERNIGHT_RATES.includes(name))
    return value.abs().gte(100)
      ? `${shown(value)} is not a rate; give ${name} in percent a year (4.24)`
      : undefined;
  if (DOLLAR_RATES.includes(name) && value.gte(100))
    return `${shown(value)} looks like a price per thousand; give ${name} in reais per dollar (5.8301)`;
  if (name.startsWith('IPCA') && name !== 'IPCA_PROJECTION' && value.lt(100))
    return `${shown(value)} looks like a monthly change; give the index number (7100.50)`;
  if (name === 'IPCA_PROJECTION' && value.abs().gte(20))
    return `${shown(value)} is not a month's inflation; give it in percent (0.45)`;
  if (name === 'CORRECTION_FACTOR' && value.minus(1).abs().gt('0.01'))
    return `${shown(value)} is not a day's factor; give it as 1.0001083`;
  return value.lte(0) && !MAY_BE_ZERO_OR_LESS.test(name)
    ? `${name} must be above zero; correct it or remove the row`
    : undefined;
}
