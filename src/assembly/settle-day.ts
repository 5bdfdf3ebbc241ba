import { unique } from '../base/collections.js';
import { InputError, type Problem, refuse, type Warning } from '../base/problems.js';
import { listed } from '../base/wording.js';
import { withAcceptance } from '../day/acceptance.js';
import type { Day } from '../day/day.js';
import type { Exclusion, Override } from '../day/decisions.js';
import { objectionToPrice, objectionToTicker } from '../inputs/cells/desk-prices.js';
import { adjustPositions, type PositionAdjustment } from '../pricing/adjustments/swap-positions.js';
import { type AuditEntry, auditEntry } from '../pricing/audit.js';
import type { PricedDay } from '../pricing/engine/stages.js';
import { warningsOf } from '../pricing/warnings.js';
import { isGuess } from './annex.js';
import { withoutExcluded } from './exclusions.js';
import { priceWithFinals, withFinalNoted } from './finals.js';
import type { LoadedDay } from './load-day.js';
/** What a desk changes in a day without touching its files. */
export interface Changes {
  /** They stand in place of those in the day's files. */
  readonly overrides?: ReadonlyMap<string, Override>;
  readonly exclusions?: readonly Exclusion[];
}

export interface SettledDay {
  readonly loaded: LoadedDay;
  /** With the changes. */
  readonly day: Day;
  readonly priced: PricedDay;
  readonly audit: readonly AuditEntry[];
  readonly positions: readonly PositionAdjustment[];
  readonly unpriced: number;
  readonly warnings: readonly Warning[];
}

function withOverrides({ day, prices }: LoadedDay, { overrides }: Changes): Day {
  if (!overrides) return day;
  const maturities = new Set(day.maturities);
  for (const [ticker, { settlement, author }] of overrides) {
    const maturity =
      day.catalogue.find(ticker) ??
      refuse(`${author}'s override of ${ticker} is of no known contract; withdraw it`);
    const doubt = objectionToTicker(maturity, prices) ?? objectionToPrice(maturity, settlement, prices);
    if (doubt) refuse(doubt);
    maturities.add(maturity);
  }
  return { ...day, overrides, maturities: day.catalogue.sorted(maturities) };
}

/** A price made from part of a period would look like any other. */
function refuseGaps({ coverage }: Day): void {
  const problems = [...(coverage?.gaps ?? [])].map(([input, tickers]): Problem => {
    const [file, ...others] = coverage?.kept.get(input)?.files ?? [];
    const message = `this needs ${input} of ${listed([...tickers])} that the stored run did not keep; supply the original ${listed([file ?? input, ...others])}`;
    return { message, code: 'not-kept' };
  });
  if (problems.length > 0) throw new InputError(problems);
}

function unadjusted(positions: readonly PositionAdjustment[]): Warning[] {
  return unique(positions.flatMap(({ note }) => note ?? [])).map((note) => ({
    code: 'position-unadjusted',
    message: `an SCS position has no adjustment: it ${note}`,
    contracts: ['SCS'],
  }));
}

/** An annex that is a guess, and is accepted as one, is no worse in another month. */
function isAcceptedGuess({ annex, accepted }: Day): boolean {
  return isGuess(annex) && accepted.some(({ code, contract }) => code === 'assumed-annex' && !contract);
}

/** A maturity that needs more than a stored run kept is left unpriced. */
export function settleAsFarAsKept(loaded: LoadedDay, changes: Changes = {}): SettledDay {
  const { only, prior } = loaded;
  const { exclusions = loaded.day.exclusions } = changes;
  const { day: changed, warnings: unused } = withoutExcluded({ ...withOverrides(loaded, changes), exclusions });
  changed.coverage?.gaps.clear();
  const { day, priced } = priceWithFinals(changed, only);
  const audit = priced.settlements.map((settlement) => {
    const origin = prior.originOf(settlement.maturity.ticker);
    const excluded = exclusions.filter(({ ticker }) =>
      settlement.selections.some((each) => each.ticker === ticker),
    );
    return {
      ...withFinalNoted(auditEntry(day, settlement), day),
      excluded_trades: excluded.length > 0 ? excluded : undefined,
      prior: origin?.name,
      prior_from: origin?.kind,
    };
  });
  const positions =
    only && !audit.some(({ contract }) => contract === 'SCS') ? [] : adjustPositions(priced.ledger);
  const warnings = [
    ...loaded.warnings.filter(({ code }) => code !== 'annex-month' || !isAcceptedGuess(day)),
    ...unused,
    ...warningsOf(day, priced.settlements),
    ...unadjusted(positions),
  ];
  const unpriced = audit.filter(({ settlement }) => settlement === undefined).length;
  return { loaded, day, priced, audit, positions, unpriced, warnings: withAcceptance(warnings, day.accepted) };
}

/** Prices a loaded day, with the reason for every price. It reads and writes nothing. */
export function settleDay(loaded: LoadedDay, changes?: Changes): SettledDay {
  const settled = settleAsFarAsKept(loaded, changes);
  refuseGaps(settled.day);
  return settled;
}

/** Adds warnings that take more than the day itself to tell. */
export function withWarnings(settled: SettledDay, more: readonly Warning[]): SettledDay {
  return { ...settled, warnings: [...settled.warnings, ...withAcceptance(more, settled.day.accepted)] };
}
