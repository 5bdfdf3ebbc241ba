import type { Decimal } from '../../base/decimal.js';
import { MissingInput } from '../../curves/price-view.js';
import { unitPrice } from '../../curves/unit-price.js';
import type { Day, Memory } from '../../day/day.js';
import type { Edition } from '../../rules/editions.js';
import { attempt } from './fallback.js';
import { Inquiry } from './inquiry.js';
import { Ledger } from './ledger.js';
import { plan, type PlannedStage } from './plan.js';
import { OVERRIDE, type Settlement, UNPRICED, type Verdict } from './settlement.js';
import type { SequenceOf, Stage } from './step.js';
import { lostPivots, warnOfLostPivots } from './unjudged.js';

export interface PricedDay {
  readonly ledger: Ledger;
  /** By contract, then by expiry. */
  readonly settlements: readonly Settlement[];
}

/** What cannot be worked out today is not replaced by an older figure. */
function memoryOf(q: Inquiry, stage: Stage, price: Decimal | undefined): Memory {
  try {
    return { roll_carry: q.day.prior.get(q.ticker)?.roll_carry, ...(price && stage.remember?.(q, price)) };
  } catch (error) {
    if (!(error instanceof MissingInput)) throw error;
    q.warn('no-carry', `the carry or spread that tomorrow's fallback reads is left empty, as it ${error.message}`);
    return {};
  }
}

function conclude(q: Inquiry, computed: Verdict, stage: Stage, edition: Edition): Settlement {
  const arbitrated = q.day.overrides.get(q.ticker);
  const verdict: Verdict = arbitrated ? { ...OVERRIDE, price: arbitrated.settlement } : computed;
  const { procedure, rule, price, unrounded, bounds, missing, missingKind, missingIndicators, isPivot } = verdict;
  if (price) stage.remark?.(q, procedure);
  const { attempts, dependsOn, inputs, indicators, selections, assumed, inferred, warnings } = q.trail;
  return {
    procedure,
    rule,
    price,
    unrounded,
    bounds,
    missing,
    missingKind,
    missingIndicators,
    isPivot,
    attempts,
    indicators,
    absentIndicators: q.trail.absentIndicators,
    tradesRead: q.trail.tradesRead,
    selections,
    assumed,
    inferred,
    warnings,
    // Copied first, so that what is read for tomorrow's sake is not listed as behind today's price.
    dependsOn: stage.remember ? new Map(dependsOn) : dependsOn,
    inputs: stage.remember ? new Map(inputs) : inputs,
    maturity: q.maturity,
    edition,
    pu: price && unitPrice(q.maturity, price),
    bound: bounds?.findLast(({ moved }) => moved)?.moved,
    memory: {
      open_interest: q.day.indicators.get('OPEN_INTEREST', q.date, q.ticker),
      ...memoryOf(q, stage, price),
    },
    override: arbitrated && { ...arbitrated, replaced: computed },
  };
}

function settleStage(ledger: Ledger, { stage, edition, maturities }: PlannedStage): Settlement[] {
  const inquiries = maturities.map((maturity) => new Inquiry(ledger, maturity));
  for (const step of stage.steps) {
    const lost = lostPivots(ledger, ledger.maturities(maturities[0]?.contract.code ?? ''));
    for (const q of inquiries) {
      if (ledger.verdicts.has(q.ticker)) continue;
      const verdict = attempt(q, step, stage);
      warnOfLostPivots(q, step, lost);
      if (verdict) ledger.verdicts.set(q.ticker, verdict);
    }
  }
  return inquiries.map((q) => conclude(q, ledger.verdicts.get(q.ticker) ?? UNPRICED, stage, edition));
}

/** Runs the stages of every open contract, or of these and what they depend on. */
export function runStages(day: Day, sequenceOf: SequenceOf, only?: readonly string[]): PricedDay {
  const ledger = new Ledger(day);
  const settled = new Map<string, Settlement>();
  for (const stage of plan(ledger, only ?? ledger.codes, sequenceOf))
    for (const settlement of settleStage(ledger, stage)) settled.set(settlement.maturity.ticker, settlement);
  const inOrder = ledger.open.map(({ ticker }) => settled.get(ticker));
  return { ledger, settlements: inOrder.filter((settlement) => settlement !== undefined) };
}
