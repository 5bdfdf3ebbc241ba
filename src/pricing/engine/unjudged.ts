// A step that could not be judged says so. The general provisions let B3 arbitrate when an input is wholly or partly
// absent, so the desk must know. These rules hold for every family, and no sequence has to remember them.
import { type Decimal, shown } from '../../base/decimal.js';
import { ifAvailable, MissingInput } from '../../curves/price-view.js';
import type { Maturity } from '../../instruments/contract.js';
import { Inquiry } from './inquiry.js';
import type { Ledger } from './ledger.js';
import type { Step } from './step.js';

/** Priced by their own market, but of no use to their neighbours: overridden, or without a prior price. */
export function lostPivots({ day, verdicts }: Ledger, maturities: readonly Maturity[]): string[] {
  if (day.mode.kind !== 'market') return [];
  return maturities
    .map(({ ticker }) => ticker)
    .filter(
      (ticker) =>
        verdicts.get(ticker)?.isPivot && (day.overrides.has(ticker) || !day.prior.get(ticker)?.settlement),
    );
}

/** The day as it would be if those pivots served. One without a prior is taken not to have moved. */
class WithLostPivots extends Inquiry {
  constructor(
    { ledger, maturity }: Inquiry,
    private readonly lost: readonly string[],
  ) {
    super(ledger, maturity);
  }

  override isPivot(maturity: Maturity): boolean {
    return this.lost.includes(maturity.ticker) || super.isPivot(maturity);
  }

  override hasChange(maturity: Maturity): boolean {
    return this.lost.includes(maturity.ticker) || super.hasChange(maturity);
  }

  override priorOf(ticker: string): Decimal {
    return this.lost.includes(ticker) && !this.day.prior.get(ticker)?.settlement
      ? this.priceOf(ticker)
      : super.priorOf(ticker);
  }
}

/** Tries the step again with the lost pivots, and names those that it would then have leant on. */
export function warnOfLostPivots(q: Inquiry, step: Step, lost: readonly string[]): void {
  if (lost.length === 0 || step.observes || q.day.overrides.has(q.ticker)) return;
  const trial = new WithLostPivots(q, lost);
  let isWanted = (ticker: string): boolean => trial.trail.dependsOn.has(ticker);
  try {
    if (step.when?.(trial) === false || step.apply(trial).kind !== 'priced') return;
  } catch (error) {
    if (!(error instanceof MissingInput)) throw error;
    isWanted = (ticker) => error.ticker === ticker;
  }
  for (const ticker of lost.filter((each) => isWanted(each) && !q.trail.dependsOn.has(each)))
    q.warn(
      'pivot-lost',
      q.day.overrides.has(ticker)
        ? `${ticker} would have been its pivot, but an overridden price is not used as one; to use it, supply that price as given and not as an override`
        : `${ticker} would have been its pivot, but has no prior settlement; if it is not a new listing, complete the prior`,
    );
}

/** A given price stands in for an observation, which the day's own files may contradict. */
export function warnIfContradicted(
  q: Inquiry,
  step: Step,
  given: Decimal,
  rounded: (value: Decimal) => Decimal,
): void {
  if (q.day.mode.kind !== 'market') return;
  const outcome = ifAvailable(() => step.apply(new Inquiry(q.ledger, q.maturity)));
  if (outcome?.kind !== 'priced' || rounded(outcome.value).eq(given)) return;
  q.warn(
    'given-conflict',
    `it is given as ${shown(given)}, which was used, but ${step.procedure} gives ${shown(rounded(outcome.value))} from the day's own data; remove the wrong one`,
  );
}
