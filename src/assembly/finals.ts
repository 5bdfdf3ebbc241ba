import { Decimal } from '../base/decimal.js';
import { pricesOf } from '../curves/unit-price.js';
import { Catalogue } from '../day/catalogue.js';
import type { Day } from '../day/day.js';
import type { SettlementRecord } from '../day/settlement-record.js';
import type { AuditEntry } from '../pricing/audit.js';
import { GIVEN } from '../pricing/engine/settlement.js';
import type { PricedDay } from '../pricing/engine/stages.js';
import { settle } from '../pricing/settle.js';
/** Of B3's prices of a day, the final ones of the maturities that expire on it. */
export function finalPrices(records: readonly SettlementRecord[], catalogue: Catalogue): Map<string, Decimal> {
  return new Map(
    records.flatMap((record) => {
      const maturity = catalogue.find(record.ticker);
      const price =
        maturity?.expiry === catalogue.date && !record.isProvisional
          ? pricesOf(record, maturity).settlement
          : undefined;
      return price ? [[record.ticker, price] as const] : [];
    }),
  );
}

/** Prices a day. A maturity that expires and lacks an input takes B3's final price as given, if that has come. */
export function priceWithFinals(day: Day, only: readonly string[] | undefined): { day: Day; priced: PricedDay } {
  const priced = settle(day, only);
  const lacking = priced.settlements
    .filter(({ price, missing }) => !price && missing)
    .map(({ maturity }) => maturity.ticker);
  const finals = new Map([...day.finals].filter(([ticker]) => lacking.includes(ticker) && !day.given.has(ticker)));
  const withFinals = { ...day, finals, given: new Map([...day.given, ...finals]) };
  return { day: withFinals, priced: finals.size > 0 ? settle(withFinals, only) : priced };
}

/** The engine knows only that the price was given. */
export function withFinalNoted(entry: AuditEntry, { finals }: Day): AuditEntry {
  const last = entry.steps.at(-1);
  if (!finals.has(entry.ticker) || entry.procedure !== GIVEN.procedure || !last) return entry;
  const explanation = `${last.explanation}; it is B3's published final price`;
  return {
    ...entry,
    steps: [...entry.steps.slice(0, -1), { ...last, explanation, figures: { ...last.figures, given_by: 'B3' } }],
  };
}
