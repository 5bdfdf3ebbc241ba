import { Decimal } from '../base/decimal.js';
import { missing } from '../curves/price-view.js';
import type { SettledPrices } from '../curves/settled-prices.js';
import type { Series } from '../options/series.js';
import type { Surface } from '../options/surface.js';
import { type ModelTerms, onForward, premiumAt, quotedPremium, valueSeries } from '../options/valuation.js';
import type { Range } from './bands.js';
import type { Pivot } from './pivots.js';
import { type Ranges, type UnderlyingRange, underlyingRange } from './underlyings.js';

export const OPTION_TUNNELS = ['auction', 'rejection'] as const;
export type Tunnel = (typeof OPTION_TUNNELS)[number];

export interface Shocks {
  /** `percent` of the volatility (of the premium, for D11 to D14), or `absolute` points of it. */
  readonly form: 'percent' | 'absolute';
  /** How far down and up, both positive, and the minimum band: the least distance from the centre. */
  readonly tunnels: Readonly<Record<Tunnel, Range & { readonly width?: Decimal }>>;
  readonly pivot?: Pivot;
}

export interface OptionTunnels extends Readonly<Record<Tunnel, Range>> {
  readonly centre: Decimal;
  readonly underlying?: UnderlyingRange;
  /** Percent a year. */
  readonly volatility?: Decimal;
  readonly isOutsideSurface?: boolean;
  /** The tunnels that the minimum band set. */
  readonly widened: readonly Tunnel[];
}

function shocked(value: Decimal, size: Decimal, form: Shocks['form']): Decimal {
  return Decimal.max(0, value.plus(form === 'percent' ? value.times(size).div(100) : size));
}

/**
 * Of the shocked tunnel and the minimum band around the centre, the wider is used.
 * An arbitrated centre (§7) carries the shocked tunnels with it.
 */
function withMinimumBand(
  series: Series,
  shocks: Shocks,
  modelled: Decimal,
  limitsFor: (sizes: Range) => Range,
): OptionTunnels {
  const centre = series.centre ?? modelled;
  const away = (distance: Decimal): Decimal => quotedPremium(series, centre.plus(distance));
  const widened: Tunnel[] = [];
  const tunnel = (name: Tunnel): Range => {
    const { width } = shocks.tunnels[name];
    const { low, high } = limitsFor(shocks.tunnels[name]);
    if (!width?.times(2).gt(high.minus(low)))
      return { low: away(low.minus(modelled)), high: away(high.minus(modelled)) };
    widened.push(name);
    return { low: away(width.neg()), high: away(width) };
  };
  return { centre, auction: tunnel('auction'), rejection: tunnel('rejection'), widened };
}

/** §6: D11 to D14 take percentages of their reference premium. */
function onPremium(settled: SettledPrices, series: Series, shocks: Shocks, surface: Surface): OptionTunnels {
  const around = (premium: Decimal): OptionTunnels => {
    const limit = (size: Decimal): Decimal => quotedPremium(series, shocked(premium, size, 'percent'));
    return withMinimumBand(series, shocks, premium, ({ low, high }) => ({
      low: limit(low.neg()),
      high: limit(high),
    }));
  };
  const given = series.centre ?? series.premium;
  if (given) return around(given);
  const { terms } = valueSeries(settled, surface.withUnderlying(series));
  const { volatility, isOutside } = surface.volatility(series, terms);
  return { ...around(premiumAt(series, terms, volatility)), isOutsideSurface: isOutside };
}

/** Circular 039/2017, annex II. */
export function optionLimits(
  settled: SettledPrices,
  series: Series,
  all: ReadonlyMap<string, Shocks>,
  ranges: Ranges,
  surface: Surface,
): OptionTunnels {
  const shocks = all.get(series.contract.code) ?? missing(`a row for ${series.contract.code} in the shocks`);
  if (series.contract.underlying === 'rate-future') return onPremium(settled, series, shocks, surface);

  const underlying = underlyingRange(settled, series, ranges, shocks.pivot);
  const { range, forward, name } = underlying;
  const termsAt = (price: Decimal): ModelTerms => onForward(settled, series, forward(price), name).terms;
  const read = surface.volatility(series, termsAt(range.low.plus(range.high).div(2)));
  const volatility = series.volatility ?? new Decimal(read.volatility).times(100);
  // A call is cheapest at the underlying's low, and a put at its high.
  const cheap = series.type === 'call' ? range.low : range.high;
  const dear = series.type === 'call' ? range.high : range.low;
  const limit = (price: Decimal, size: Decimal): Decimal =>
    premiumAt(series, termsAt(price), shocked(volatility, size, shocks.form).div(100).toNumber());
  const limitsFor = ({ low, high }: Range): Range => ({ low: limit(cheap, low.neg()), high: limit(dear, high) });
  const auction = limitsFor(shocks.tunnels.auction);
  return {
    ...withMinimumBand(series, shocks, quotedPremium(series, auction.low.plus(auction.high).div(2)), limitsFor),
    underlying,
    volatility,
    isOutsideSurface: read.isOutside,
  };
}
