import { compareText, ensure, unique } from '../base/collections.js';
import { Decimal } from '../base/decimal.js';
import type { Warning } from '../base/problems.js';
import { withAcceptance } from '../day/acceptance.js';
import type { Day } from '../day/day.js';
import { unpricedReasons } from '../outputs/summary.js';
import { dailyAdjustment } from '../pricing/adjustments/daily.js';
import { auditEntry } from '../pricing/audit.js';
import { settle } from '../pricing/settle.js';
import { warningsOf } from '../pricing/warnings.js';
import { readingOf, refuseIfStrict } from '../inputs/options.js';
import { dateOfDay, type DayOptions, openDay } from '../sources/folder.js';

/** An indicator that tonight's contracts read. */
export interface NeededIndicator {
  readonly name: string;
  readonly date: string;
  readonly key: string;
  readonly isSupplied: boolean;
  /** `adjustment` if its absence would only leave the daily adjustment empty. */
  readonly neededFor: 'price' | 'adjustment';
  readonly contracts: readonly string[];
}

export interface CheckResult {
  readonly date: string;
  readonly isTradingDay: boolean;
  /** Each input found, with its files. */
  readonly inputs: Readonly<Record<string, readonly string[]>>;
  readonly maturities: number;
  /** How many a run would leave without a price, and why. */
  readonly unpriced: number;
  readonly reasons: readonly string[];
  readonly indicators: readonly NeededIndicator[];
  readonly warnings: readonly Warning[];
}

/**
 * A dry run in which every absent figure has a placeholder, so that no step stops at the first one it
 * lacks. A contract with no market data is taken to have had a quiet day, which needs the most.
 */
function neededIndicators(day: Day, only: readonly string[] | undefined): NeededIndicator[] {
  const placeholder = new Decimal(1);
  const real = settle(day, only).ledger;
  const prices = new Map(
    day.maturities.map(({ ticker }) => [
      ticker,
      real.known(ticker) ?? day.prior.get(ticker)?.settlement ?? placeholder,
    ]),
  );
  const { ledger, settlements } = settle({ ...day, mode: { kind: 'needs', prices } }, only);
  const needed = new Map<string, NeededIndicator & { contracts: string[] }>();
  for (const neededFor of ['price', 'adjustment'] as const) {
    for (const settlement of settlements) {
      const isStoodIn = settlement.procedure === 'GIVEN' && day.given.has(settlement.maturity.ticker);
      const read =
        neededFor === 'price'
          ? isStoodIn
            ? []
            : settlement.indicators
          : dailyAdjustment(ledger, { ...settlement, price: placeholder }).indicators;
      for (const { name, date, key } of read) {
        const isSupplied = day.indicators.get(name, date, key) !== undefined;
        const need = ensure(needed, `${name} ${key} ${date}`, () => ({
          name,
          date,
          key,
          isSupplied,
          neededFor,
          contracts: [] as string[],
        }));
        if (need.neededFor === neededFor)
          need.contracts = unique([...need.contracts, settlement.maturity.contract.code]);
      }
    }
  }
  return [...needed].sort(([a], [b]) => compareText(a, b)).map(([, need]) => need);
}

/** Validates a day's inputs and annex and says what is missing. Writes nothing. */
export async function check(options: DayOptions): Promise<CheckResult> {
  const [date, reading] = [await dateOfDay(options), readingOf(options)];
  const opened = await openDay(options, date, reading);
  if (!opened)
    return {
      date,
      isTradingDay: false,
      inputs: {},
      maturities: 0,
      unpriced: 0,
      reasons: [],
      indicators: [],
      warnings: [],
    };
  const { day, only, files, annex, accepted } = opened;
  const { settlements } = settle(day, only);
  const warnings = withAcceptance([...reading.findings.warnings, ...warningsOf(day, settlements)], accepted);
  refuseIfStrict(warnings, options.strict);
  return {
    date,
    isTradingDay: true,
    inputs: {
      ...Object.fromEntries([...files].map(([role, sources]) => [role, sources.map(({ name }) => name)])),
      annex: annex.path ? [annex.path] : [],
    },
    maturities: settlements.length,
    unpriced: settlements.filter(({ price }) => !price).length,
    reasons: unpricedReasons(settlements.map((settlement) => auditEntry(day, settlement))),
    indicators: neededIndicators(day, only),
    warnings,
  };
}
