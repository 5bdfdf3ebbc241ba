import { groupBy } from '../base/collections.js';
import type { Annex } from '../day/annex.js';
import type { Day, FromPublished } from '../day/day.js';
import { GIVEN, OVERRIDE } from '../pricing/engine/settlement.js';
import { settle } from '../pricing/settle.js';

/** A day with B3's prices beside it. Those marked as traded are taken as given; the rest are computed. */
export type ObservedDay = Day & { readonly mode: FromPublished };

export interface Fit {
  readonly prices: number;
  readonly matched: number;
}

/**
 * By contract, how many of the prices to be computed the engine reproduces under an annex. One that it leaves
 * unpriced is a miss. Expiry prices and arbitrated ones owe nothing to the annex, and are not counted.
 */
export function fitOf(days: readonly ObservedDay[], annex: Annex, codes: readonly string[]): Map<string, Fit> {
  const results = days.flatMap((day) => {
    const { prices, traded } = day.mode;
    const open = codes.filter((code) => day.maturities.some(({ contract }) => contract.code === code));
    return settle({ ...day, annex }, open).settlements.flatMap(({ maturity, procedure, price }) => {
      const { ticker, contract, expiry } = maturity;
      const published = prices.get(ticker);
      const isSupplied = traded.has(ticker) || day.given.has(ticker) || procedure === OVERRIDE.procedure;
      if (!published || isSupplied || !codes.includes(contract.code) || expiry === day.catalogue.date) return [];
      return [{ code: contract.code, isMatch: procedure !== GIVEN.procedure && price?.eq(published) }];
    });
  });
  return new Map(
    [...groupBy(results, ({ code }) => code)].map(([code, own]) => [
      code,
      { prices: own.length, matched: own.filter(({ isMatch }) => isMatch).length },
    ]),
  );
}

export function totalOf(fits: readonly Fit[]): Fit {
  return fits.reduce((a, b) => ({ prices: a.prices + b.prices, matched: a.matched + b.matched }), {
    prices: 0,
    matched: 0,
  });
}
