import { unique } from '../base/collections.js';
import { Decimal } from '../base/decimal.js';
import type { SpreadLimit } from '../day/spread.js';

/** The leading digits of the figures that people choose for a limit. */
const ROUND = [10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 25, 30, 35, 40, 45, 50, 55, 60, 65, 70, 75, 80, 90];
const MOST_CONTRACTS = 2000;
const MOST_TRADES = 20;
/** Spreads are tried from this many times narrower than the starting one to as many times wider. */
const SPREAD_REACH = 10;

function roundFigures(low: Decimal, high: Decimal): Decimal[] {
  const figures: Decimal[] = [];
  for (let power = low.e - 1; power < high.e; power++)
    figures.push(...ROUND.map((digits) => new Decimal(`${digits}e${power}`)));
  return figures.filter((figure) => figure.gte(low) && figure.lte(high));
}

const rising = (values: readonly number[]): number[] => unique(values).sort((a, b) => a - b);

/** Round figures, and each quantity that traded with the one above it, where a price stops counting. */
export function quantitiesToTry(starting: number, traded: readonly number[]): number[] {
  const most = Math.max(MOST_CONTRACTS, starting);
  const round = roundFigures(new Decimal(1), new Decimal(most)).filter((figure) => figure.isInteger());
  const edges = traded.flatMap((quantity) => [quantity, quantity + 1]);
  return rising([starting, ...round.map(Number), ...edges.filter((edge) => edge >= 1 && edge <= most)]);
}

export function tradeCountsToTry(starting: number): number[] {
  return rising([starting, ...Array.from({ length: MOST_TRADES }, (_, i) => i + 1)]);
}

/** From the narrowest, in the starting limit's unit. Without one, in basis points for a rate and else in percent. */
export function spreadsToTry(starting: SpreadLimit | undefined, isRate: boolean): (SpreadLimit | undefined)[] {
  const sized = starting && starting.kind !== 'none' && !starting.amount.isZero() ? starting : undefined;
  const kind = sized?.kind ?? (isRate ? 'difference' : 'percent');
  const centre = sized?.amount ?? new Decimal(isRate ? '0.1' : 1);
  const textOf = (amount: Decimal): string =>
    kind === 'percent' ? `${amount.toFixed()}%` : isRate ? `${amount.times(100).toFixed()}bp` : amount.toFixed();
  const limits = roundFigures(centre.div(SPREAD_REACH), centre.times(SPREAD_REACH))
    .filter((amount) => !sized?.amount.eq(amount))
    .map((amount): SpreadLimit => ({ kind, amount, text: textOf(amount) }));
  if (!starting) return [undefined, ...limits];
  if (starting.kind === 'none') return [...limits, starting];
  return [...limits, starting].sort((a, b) => a.amount.comparedTo(b.amount));
}

/** Lower is rounder: 100, then 50, 40, 25 and 17. */
export function oddness(figure: Decimal): number {
  const digits = figure.toExponential().replace(/\.|e.*/g, '');
  return 2 * digits.length - Number(digits.endsWith('5') || digits === '1');
}
