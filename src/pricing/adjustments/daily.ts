import { type Decimal, ONE, round, truncate } from '../../base/decimal.js';
import type { IsoDate } from '../../calendar/date.js';
import { proRataIpca } from '../../curves/inflation.js';
import { ifAvailable, previousPtax } from '../../curves/price-view.js';
import type { Indicator } from '../../day/indicators.js';
import { isQuotedInDollars } from '../../instruments/contract.js';
import { Inquiry } from '../engine/inquiry.js';
import type { Ledger } from '../engine/ledger.js';
import type { Settlement } from '../engine/settlement.js';
import { carriedPrevious } from '../steps/carried-previous.js';

export interface DailyAdjustment {
  readonly carried?: Decimal;
  /** In reais per contract, for whoever is long the price or the PU. */
  readonly amount?: Decimal;
  readonly indicators: readonly Indicator[];
}

/** The units that convert at the previous trading day's rates, with their currencies. */
const AS_OF_YESTERDAY: Readonly<Record<string, string>> = { 'EUR(t-1)': 'EUR', 'MXN(t-1)': 'MXN' };

function reaisPerCurrency(q: Inquiry, iso: string, date: IsoDate): Decimal {
  const dollar = q.indicator('USD_B3', date);
  if (iso === 'USD') return dollar;
  const spot = q.indicator(`SPOT_${iso}`, date);
  // B3's published adjustments show this cross rate at seven decimals.
  return round(isQuotedInDollars(iso) ? dollar.times(spot) : dollar.div(spot), 7);
}

export function reaisPer(q: Inquiry, unit: string): Decimal {
  if (unit === 'BRL') return ONE;
  if (unit === 'PTAX') return q.indicator('PTAX', q.date);
  if (unit === 'PTAX(t-1)') return previousPtax(q);
  if (unit === 'IPCA') return proRataIpca(q, q.date);
  const lagged = AS_OF_YESTERDAY[unit];
  return lagged ? reaisPerCurrency(q, lagged, q.yesterday.catalogue.date) : reaisPerCurrency(q, unit, q.date);
}

/** An absent rate leaves a figure out; it never holds up the price. */
export function dailyAdjustment(
  ledger: Ledger,
  { maturity, price, pu }: Pick<Settlement, 'maturity' | 'price' | 'pu'>,
): DailyAdjustment {
  const q = new Inquiry(ledger, maturity);
  const carried = ifAvailable(() => carriedPrevious(q));
  const today = pu ?? price;
  const { point } = maturity.contract;
  const amount =
    carried &&
    today &&
    point &&
    ifAvailable(() => truncate(today.minus(carried).times(point.amount).times(reaisPer(q, point.unit)), 2));
  return { carried, amount, indicators: q.trail.indicators };
}
