import { missing } from '../curves/price-view.js';
import { Decimal } from '../decimal.js';
import type { Source } from '../inputs/files/source.js';
import type { Reading } from '../inputs/reading.js';
import { readRows } from '../inputs/table/rows.js';
import { isRateRow } from '../inputs/tickers.js';
import { onForward, premiumAt, quotedPremium, valuationOf, volatilityFor } from '../options/premium.js';
import type { PriceSheet } from '../options/price-sheet.js';
import { optionContractOf, type Series } from '../options/series.js';
import type { SurfacePoint } from '../options/surface.js';
import type { Range } from './bands.js';
import { type Ranges, type Underlying, underlyingOf } from './underlyings.js';

export const OPTION_TUNNELS = ['auction', 'rejection'] as const;
type Tunnel = (typeof OPTION_TUNNELS)[number];

export interface Shocks {
  /** `percent` of the volatility (of the premium, for D11 to D14), or `absolute` points of it. */
  readonly form: 'percent' | 'absolute';
  /** How far down and up, both positive, and the minimum band: the least distance from the centre. */
  readonly tunnels: Readonly<Record<Tunnel, Range & { readonly width?: Decimal }>>;
  readonly pivot?: string;
}

export interface OptionTunnels extends Readonly<Record<Tunnel, Range>> {
  readonly centre: Decimal;
  readonly underlying?: Underlying;
  /** Percent a year. */
  readonly volatility?: Decimal;
  /** The tunnels that the minimum band set. */
  readonly widened: readonly Tunnel[];
}

export async function readShocks(sources: readonly Source[], reading: Reading): Promise<Map<string, Shocks>> {
  const [sizes, widths] = [
    OPTION_TUNNELS.flatMap((tunnel) => [`${tunnel}_low`, `${tunnel}_high`]),
    OPTION_TUNNELS.map((tunnel) => `${tunnel}_width`),
  ];
  const layout = {
    name: 'shocks',
    required: ['contract', 'form', ...sizes],
    optional: [...widths, 'pivot'],
    numbers: [...sizes, ...widths],
  };
  const rows = await readRows(sources, layout, reading, (row) => {
    const { code, on, underlying } = optionContractOf(row);
    const form = row.choice('form', { percent: 'percentual', absolute: 'absoluto' });
    if (underlying === 'rate-future' && form !== 'percent')
      row.fail(`${code}'s tunnels are percentages of its premium; write percent`, 'form');
    const size = (column: string): Decimal =>
      row.decimal(column).gte(0)
        ? row.decimal(column)
        : row.fail('a shock is a size, with no sign; remove the minus', column);
    const sized = (tunnel: Tunnel): Shocks['tunnels'][Tunnel] => ({
      low: size(`${tunnel}_low`),
      high: size(`${tunnel}_high`),
      width: row.has(`${tunnel}_width`) ? size(`${tunnel}_width`) : undefined,
    });
    const tunnels = { auction: sized('auction'), rejection: sized('rejection') };
    if (tunnels.rejection.low.lt(tunnels.auction.low) || tunnels.rejection.high.lt(tunnels.auction.high)) {
      row.fail(
        'the bands are inverted: a rejection shock is smaller than the auction shock; swap them',
        'rejection_low',
      );
    }
    const pivot = row.optional('pivot', 'code');
    return [
      `the row of ${code}`,
      [code, { form, tunnels, pivot: pivot?.length === 3 ? on + pivot : pivot }] as const,
    ];
  });
  return new Map(rows);
}

export async function readRanges(sources: readonly Source[], reading: Reading): Promise<Ranges> {
  const layout = {
    name: 'underlyings',
    required: ['ticker', 'low', 'high'],
    numbers: ['low', 'high'],
    isSmall: isRateRow,
  };
  const rows = await readRows(sources, layout, reading, (row) => {
    const [ticker, low, high] = [row.ticker(), row.positive('low'), row.positive('high')];
    return low.gt(high)
      ? row.fail('the low is above the high; swap them', 'low')
      : [ticker, [ticker, { low, high }] as const];
  });
  return new Map(rows);
}

function shocked(value: Decimal, size: Decimal, form: Shocks['form']): Decimal {
  return Decimal.max(0, value.plus(form === 'percent' ? value.times(size).div(100) : size));
}

/** Of the shocked tunnel and the minimum band around the centre, the wider is used. */
function withMinimumBand(
  series: Series,
  shocks: Shocks,
  centre: Decimal,
  limitsOf: (sizes: Range) => Range,
): OptionTunnels {
  const widened: Tunnel[] = [];
  const tunnel = (name: Tunnel): Range => {
    const { width } = shocks.tunnels[name];
    const limits = limitsOf(shocks.tunnels[name]);
    if (!width?.times(2).gt(limits.high.minus(limits.low))) return limits;
    widened.push(name);
    return { low: quotedPremium(series, centre.minus(width)), high: quotedPremium(series, centre.plus(width)) };
  };
  return { centre, auction: tunnel('auction'), rejection: tunnel('rejection'), widened };
}

/** Circular 039/2017, annex II. */
export function optionTunnelsOf(
  sheet: PriceSheet,
  series: Series,
  all: ReadonlyMap<string, Shocks>,
  ranges: Ranges,
  surface: readonly SurfacePoint[],
): OptionTunnels {
  const shocks = all.get(series.contract.code) ?? missing(`a row for ${series.contract.code} in the shocks`);
  if (series.contract.underlying === 'rate-future') {
    const modelled = (): Decimal => {
      const { terms } = valuationOf(sheet, series);
      return premiumAt(series, terms, volatilityFor(sheet, series, terms, surface));
    };
    const premium = series.premium ?? modelled();
    const limit = (size: Decimal): Decimal => quotedPremium(series, shocked(premium, size, 'percent'));
    return withMinimumBand(series, shocks, premium, ({ low, high }) => ({
      low: limit(low.neg()),
      high: limit(high),
    }));
  }

  const underlying = underlyingOf(sheet, series, ranges, shocks.pivot);
  const { range, forward, name } = underlying;
  const termsAt = (price: Decimal): ReturnType<typeof onForward>['terms'] =>
    onForward(sheet, series, forward(price), name).terms;
  const volatility =
    series.volatility ??
    new Decimal(volatilityFor(sheet, series, termsAt(range.low.plus(range.high).div(2)), surface)).times(100);
  // A call is cheapest at the underlying's low, and a put at its high.
  const [cheap, dear] = series.type === 'call' ? [range.low, range.high] : [range.high, range.low];
  const limit = (price: Decimal, size: Decimal): Decimal =>
    premiumAt(series, termsAt(price), shocked(volatility, size, shocks.form).div(100).toNumber());
  const limitsOf = ({ low, high }: Range): Range => ({ low: limit(cheap, low.neg()), high: limit(dear, high) });
  const auction = limitsOf(shocks.tunnels.auction);
  return {
    ...withMinimumBand(series, shocks, quotedPremium(series, auction.low.plus(auction.high).div(2)), limitsOf),
    underlying,
    volatility,
  };
}
