import type { LoadedDay } from '../../assembly/load-day.js';
import { settleDay, type SettledDay } from '../../assembly/settle-day.js';
import type { Decimal } from '../../base/decimal.js';
import { refuse } from '../../base/problems.js';
import { didYouMean, quoted } from '../../base/wording.js';
import { objectionToPrice } from '../../inputs/cells/desk-prices.js';
import { typedNumber } from '../../inputs/options.js';
import { GIVEN } from '../../pricing/engine/settlement.js';
import type { Assignment } from './words.js';

function checkedPrice({ name, value, file }: Assignment, { priced, loaded }: SettledDay): [string, Decimal] {
  const ticker = name.toUpperCase();
  const settled = priced.settlements.map(({ maturity }) => maturity);
  const maturity =
    settled.find((each) => each.ticker === ticker) ??
    refuse(
      `the run has no maturity ${ticker}${didYouMean(
        ticker,
        settled.map((each) => each.ticker),
      )}; name one that it settled`,
      { file },
    );
  const price =
    typedNumber(value) ?? refuse(`${quoted(value)} is not a price; write it as 14.150 or 14,150`, { file });
  const doubt = objectionToPrice(maturity, price, loaded.prices);
  return doubt ? refuse(doubt, { file }) : [ticker, price];
}

function withPrices(
  loaded: LoadedDay,
  prices: ReadonlyMap<string, Decimal>,
  overridden: readonly string[],
): LoadedDay {
  const given = new Map(loaded.day.given);
  const overrides = new Map(loaded.day.overrides);
  for (const [ticker, settlement] of prices) {
    overrides.delete(ticker);
    if (overridden.includes(ticker)) overrides.set(ticker, { settlement, reason: '--price', author: 'whatif' });
    else given.set(ticker, settlement);
  }
  return { ...loaded, day: { ...loaded.day, given, overrides } };
}

/**
 * A price is taken as the market's, like one in `given`, so its neighbours follow it. Where no market can set the
 * price, as for a maturity that a formula gives, it is an override instead.
 */
export function settleWithPrices(before: SettledDay, assignments: readonly Assignment[]): SettledDay {
  const prices = new Map(assignments.map((each) => checkedPrice(each, before)));
  const asGiven = settleDay(withPrices(before.loaded, prices, []));
  const overridden = asGiven.priced.settlements
    .filter(({ maturity, procedure, price }) => {
      const asked = prices.get(maturity.ticker);
      return asked && !(procedure === GIVEN.procedure && price?.eq(asked));
    })
    .map(({ maturity }) => maturity.ticker);
  return overridden.length > 0 ? settleDay(withPrices(before.loaded, prices, overridden)) : asGiven;
}
