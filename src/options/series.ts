import { Decimal } from '../base/decimal.js';
import type { Place } from '../base/problems.js';
import type { IsoDate } from '../calendar/date.js';
import type { OptionType } from './black.js';

/** How an option finds its forward (July 2017 criteria, "Opções de compra e de venda"). */
export type Underlying =
  'dollar' | 'gold' | 'rate-index' | 'rate-future' | 'index' | 'quarterly-future' | 'commodity' | 'share';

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

/** The 250 g bar. */
export const SPOT_GOLD = 'OZ1D';

export const OPTION_CONTRACTS: readonly OptionContract[] = [
  ...['DOL', 'WDO'].map((code) => ({ code, underlying: 'dollar', on: code, decimals: 3 }) as const),
  { code: 'OZ1', underlying: 'gold', on: 'OZ1', decimals: 3 },
  { code: 'IDI', underlying: 'rate-index', on: 'DI1', decimals: 2 },
  { code: 'ITC', underlying: 'rate-index', on: 'OC1', decimals: 2 },
  ...[3, 6, 12, undefined].map(
    (months, i) => ({ code: `D1${i + 1}`, underlying: 'rate-future', on: 'DI1', decimals: 2, months }) as const,
  ),
  { code: 'IND', underlying: 'index', on: 'IND', decimals: 0 },
  { code: 'ISP', underlying: 'quarterly-future', on: 'ISP', decimals: 2 },
  ...COMMODITIES.map((code) => ({ code, underlying: 'commodity', on: code, decimals: 2 }) as const),
];

/** Options on the Ibovespa itself share the model of those on its future. */
export function listedOption(written: string): OptionContract | undefined {
  const code = /^IBOV(11)?$/.test(written) ? 'IND' : written;
  return OPTION_CONTRACTS.find((contract) => contract.code === code);
}

/** An option on a share or a fund is named by that share: `PETR4`, `BOVA11`. */
export function optionOnShare(code: string): OptionContract | undefined {
  return /^[A-Z][A-Z0-9]{3}\d{1,2}$/.test(code) ? { code, underlying: 'share', on: code, decimals: 2 } : undefined;
}

/** One unit of the last decimal, which is also the least premium. */
export function unitOf({ decimals }: OptionContract): Decimal {
  return new Decimal(`1e-${decimals}`);
}

/** In place of a ticker, asks for a future interpolated at the option's expiry. */
export const SYNTHETIC = 'SYNTHETIC';

export interface Series {
  readonly ticker: string;
  readonly contract: OptionContract;
  readonly type: OptionType;
  readonly strike: Decimal;
  readonly expiry: IsoDate;
  /** Percent a year. */
  readonly volatility?: Decimal;
  /** The future it is on, where that is not the usual one, or `SYNTHETIC`. */
  readonly underlying?: string;
  /** B3's reference premium, which a fit and the tunnels of D11 to D14 read. */
  readonly premium?: Decimal;
  /** An arbitrated centre for its tunnels. */
  readonly centre?: Decimal;
  readonly place: Place;
}

export interface PublishedSeries extends Series {
  readonly premium: Decimal;
}
