import { Decimal, ZERO } from '../base/decimal.js';
import type { Month } from '../calendar/date.js';
import { type Contract, type Maturity, priceStepOf } from '../instruments/contract.js';
import { familyOf } from '../instruments/families.js';
import { editionOn } from '../rules/editions.js';
import type { ObservedDay } from './fit.js';

/** How one maturity moved on one day. */
export interface Move {
  readonly month: Month;
  readonly businessDays: number;
  readonly isTraded: boolean;
  /** The other traded maturities whose change gives its price exactly. */
  readonly leaders: readonly Month[];
}

export function hasBlocks(contract: Contract): boolean {
  return familyOf(contract).blocks !== undefined;
}

/** A contract's moves, the most open contracts first and then the shortest, as keys are ranked. */
export function movesOf({ catalogue, maturities, prior, mode: published }: ObservedDay, code: string): Move[] {
  const contract = catalogue.contract(code);
  if (!contract) return [];
  const { rules } = editionOn(catalogue.date, contract);
  if (rules.criteria2017) return [];
  const interestOf = ({ ticker }: Maturity): Decimal => prior.get(ticker)?.open_interest ?? ZERO;
  const changes = catalogue
    .sorted(maturities.filter((maturity) => maturity.contract.code === code && maturity.expiry > catalogue.date))
    .sort((a, b) => interestOf(b).comparedTo(interestOf(a)))
    .flatMap(({ ticker, month, businessDays }) => {
      const today = published.prices.get(ticker);
      const yesterday = prior.get(ticker)?.settlement;
      return today && yesterday
        ? [{ month, businessDays, isTraded: published.traded.has(ticker), today, yesterday }]
        : [];
    });
  const isByRatio = familyOf(contract).blocks === 'named-keys' && rules.cattleKey !== 'difference';
  const grid = priceStepOf(contract);
  return changes.map(({ today, yesterday, ...move }) => {
    const leaders = changes.filter((key) => {
      if (!key.isTraded || key.month === move.month) return false;
      const price = isByRatio
        ? yesterday.times(key.today).div(key.yesterday)
        : yesterday.plus(key.today).minus(key.yesterday);
      return price.toNearest(grid, Decimal.ROUND_HALF_UP).eq(today);
    });
    return { ...move, leaders: leaders.map(({ month }) => month) };
  });
}
