import type { Decimal } from '../base/decimal.js';
import { addMonths, type IsoDate, type Month, monthOf } from '../calendar/date.js';
import { isUsWinter } from '../calendar/seasons.js';
import type { Period, Time } from '../calendar/time.js';
import type { Contract } from '../instruments/contract.js';
import type { SpreadLimit } from './spread.js';

/** A liquidity group. It reaches to a fixed month, to a distance from the trade date, or without end. */
export interface Group {
  readonly through?: Month;
  readonly monthsAhead?: number;
  /** In calendar years: 0 reaches to the trade date's December. */
  readonly yearsAhead?: number;
  readonly minQuantity: number;
  readonly minTrades: number;
  readonly maxSpread?: SpreadLimit;
}

/** A harvest or off-season block. Maturities are `K25`, or `K` for that month of each year in turn. */
export interface Block {
  readonly maturities: readonly string[];
  readonly key?: string;
}

/** The two ways in which a close is observed. */
export const CLOSE_KINDS = ['window', 'call'] as const;
export type CloseKind = (typeof CLOSE_KINDS)[number];

export interface Times {
  readonly window?: Period;
  readonly call?: Period;
  readonly settlementWindow?: Period;
  /** When the extended session opens. Its trades say nothing of the call. */
  readonly extendedFrom?: Time;
}

/** One contract's, or one roll's, entry in the annex. Read its times through `parametersOn`. */
export interface Parameters extends Times {
  readonly assumed: boolean;
  /** The times that are B3's, though the rest of the entry is assumed. */
  readonly confirmed?: readonly CloseKind[];
  /** What was fitted to published prices, and on which days. */
  readonly inferred?: string;
  /** The times that differ while the United States are off daylight saving. */
  readonly usWinter?: Times;
  readonly minBooks?: number;
  readonly minExposureSeconds: number;
  readonly countCallTrades: boolean;
  readonly groups: readonly Group[];
  readonly maxMove?: SpreadLimit;
  readonly minInformants?: number;
  readonly minInformantVolume?: number;
  readonly blocks?: readonly Block[];
  /** By month code. */
  readonly seasonality?: Readonly<Record<string, Decimal | undefined>>;
  /** The months priced by the window average under the July 2017 criteria. */
  readonly averaged?: readonly Month[];
}

/** The Anexo de Parâmetros Mensais. */
export interface Annex {
  readonly month: Month;
  readonly parameters: ReadonlyMap<string, Parameters>;
  /** Contracts that the annex itself defines. */
  readonly contracts: readonly Contract[];
}

/** An entry with the times of the date's season. */
export function parametersOn(annex: Annex, code: string, date: IsoDate): Parameters | undefined {
  const entry = annex.parameters.get(code);
  if (!entry?.usWinter || !isUsWinter(date)) return entry;
  const { window = entry.window, call = entry.call, settlementWindow = entry.settlementWindow } = entry.usWinter;
  // The summer's extended session would fall inside a call that has moved.
  const extendedFrom = entry.usWinter.extendedFrom ?? (entry.usWinter.call ? undefined : entry.extendedFrom);
  return { ...entry, window, call, settlementWindow, extendedFrom };
}

export function isTimeAssumed({ assumed, confirmed }: Parameters, kind: CloseKind): boolean {
  return assumed && !confirmed?.includes(kind);
}

/** The last ticker month in a group, seen from a trade date. Nothing if it has no end. */
function lastMonthOf({ through, monthsAhead, yearsAhead }: Group, date: IsoDate): Month | undefined {
  if (monthsAhead !== undefined) return addMonths(monthOf(date), monthsAhead);
  return yearsAhead === undefined ? through : addMonths(`${date.slice(0, 4)}-12`, 12 * yearsAhead);
}

/** The first group that reaches the month in a ticker. */
export function groupOf(groups: readonly Group[], month: Month, date: IsoDate): Group | undefined {
  return groups.find((group) => month <= (lastMonthOf(group, date) ?? month));
}
