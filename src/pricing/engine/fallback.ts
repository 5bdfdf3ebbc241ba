import { type Decimal, shown } from '../../base/decimal.js';
import { MissingInput } from '../../curves/price-view.js';
import { type Side, sidePassing } from '../../day/spread.js';
import { roundPrice } from '../../instruments/contract.js';
import { isOutOfScale, keepsItsScale } from '../../instruments/plausibility.js';
import type { Inquiry } from './inquiry.js';
import { type BoundCheck, GIVEN, UNPRICED, type Verdict } from './settlement.js';
import type { Bounds, Stage, Step } from './step.js';
import { warnIfContradicted } from './unjudged.js';

/** Averages of different books can cross though no book does. No price respects both, so it is held between them. */
function withinCrossed(q: Inquiry, value: Decimal, bid: Decimal, ask: Decimal): BoundCheck {
  const crossed = `the valid bid, ${shown(bid)}, is above the valid ask, ${shown(ask)}`;
  q.warn(
    'crossed-offers',
    `${crossed}, so no price can respect both; it was held between them, so check it or override it`,
  );
  const moved = value.gt(bid) ? 'bid' : value.lt(ask) ? 'ask' : undefined;
  const outcome = moved ? `lies beyond both, so it moves to the ${moved}` : 'lies between them, and stays';
  return { bid, ask, moved, explanation: `${crossed}; ${shown(value)} ${outcome}` };
}

function checkBound(q: Inquiry, value: Decimal, offers: Pick<BoundCheck, Side>): BoundCheck {
  const { bid, ask } = offers;
  if (bid && ask?.lt(bid)) return withinCrossed(q, value, bid, ask);
  const moved = sidePassing(value, offers);
  const limit = moved && offers[moved];
  const explanation = limit
    ? `${shown(value)} is ${moved === 'bid' ? 'below' : 'above'} the valid ${moved}, so it moves to ${shown(limit)}`
    : bid || ask
      ? `${shown(value)} respects the valid offers (bid ${bid ? shown(bid) : 'none'}, ask ${ask ? shown(ask) : 'none'})`
      : `no valid offer bounds it`;
  return { bid, ask, moved, explanation };
}

/** General provisions, "marcação por preço teórico": a price below a valid bid, or above a valid ask, moves to it. */
function bounded(q: Inquiry, value: Decimal, bounds: readonly Bounds[]): { value: Decimal; checks: BoundCheck[] } {
  const checks: BoundCheck[] = [];
  for (const offersOf of bounds) {
    const offers = offersOf(q);
    if (!offers) continue;
    const check = checkBound(q, value, offers);
    checks.push(
      offers.through ? { ...check, explanation: `through ${offers.through}, ${check.explanation}` } : check,
    );
    value = (check.moved && check[check.moved]) ?? value;
  }
  return { value, checks };
}

// A replay makes millions of verdicts and attempts, and a spread object costs several times a literal one.
function taken(
  q: Inquiry,
  price: Decimal,
  explanation: string,
  { rule = GIVEN.rule, isPivot, missing, missingKind, missingIndicators }: Partial<Verdict>,
): Verdict {
  const { procedure } = GIVEN;
  q.trail.attempts.push({ procedure, rule: GIVEN.rule, outcome: 'priced', explanation });
  return { procedure, rule, price, isPivot, missing, missingKind, missingIndicators };
}

function standIn(q: Inquiry, step: Step): Verdict | undefined {
  if (!step.observes) return undefined;
  const { given, mode } = q.day;
  const isPivot = step.observes === 'market';
  const price =
    given.get(q.ticker) ??
    (isPivot && mode.kind === 'published' && mode.traded.has(q.ticker) ? mode.prices.get(q.ticker) : undefined);
  if (price) warnIfContradicted(q, step, price, (value) => roundPrice(q.contract, value));
  const source = mode.kind === 'market' ? 'given' : 'taken from the published file';
  return (
    price &&
    taken(q, price, `${shown(price)} is ${source}, and stands in for ${step.procedure}`, {
      rule: step.rule,
      isPivot,
    })
  );
}

/** A given or published price also serves where the sequence lacks an input, but never as a pivot. */
function withoutInput(q: Inquiry, step: Step, error: MissingInput, isUnfinished: boolean): Verdict {
  q.trail.attempts.push({
    procedure: step.procedure,
    rule: step.rule,
    outcome: 'missing',
    explanation: error.message,
  });
  // A given price stands for the market's, so it is no final price where that would not be.
  const price = (isUnfinished ? undefined : q.day.given.get(q.ticker)) ?? q.ledger.presetPrice(q.ticker);
  const { inputs: missing, kind: missingKind, indicators: missingIndicators } = error;
  return price
    ? taken(q, price, `${shown(price)} is taken as given, for want of ${missing.join(' and ')}`, {
        missing,
        missingKind,
        missingIndicators,
      })
    : { ...UNPRICED, missing, missingKind, missingIndicators, isPivot: step.observes === 'market' };
}

/** Why a formula's result cannot be a price, as when an indicator is in another unit. */
function doubtAbout({ day, ticker, contract }: Inquiry, value: Decimal): string | undefined {
  if (!value.isFinite()) return 'the formula has no finite value for these inputs';
  const previous = day.prior.get(ticker)?.settlement;
  return previous && keepsItsScale(contract) && isOutOfScale(value, previous)
    ? `${shown(value)} is out of scale with the prior settlement, ${shown(previous)}; check the unit and the decimal mark of its indicators`
    : undefined;
}

function compute(q: Inquiry, step: Step): Verdict | undefined {
  const { procedure, rule } = step;
  const outcome = step.apply(q);
  q.trail.attempts.push({
    procedure,
    rule,
    outcome: outcome.kind,
    explanation: outcome.explanation,
    figures: outcome.figures,
  });
  const isPivot = step.observes === 'market';
  if (outcome.kind !== 'priced') return outcome.kind === 'refused' ? { ...UNPRICED, isPivot } : undefined;
  const doubt = q.day.mode.kind === 'needs' ? undefined : doubtAbout(q, outcome.value);
  if (doubt) {
    q.trail.attempts.push({ procedure, rule, outcome: 'refused', explanation: doubt });
    return UNPRICED;
  }

  const { value, checks } = bounded(q, outcome.value, step.bounds ?? []);
  return {
    procedure,
    rule,
    isPivot,
    bounds: checks,
    unrounded: value,
    price: roundPrice(q.contract, value, step.offGrid),
  };
}

/** A published price is final already. */
function finished(q: Inquiry, verdict: Verdict, { finish }: Stage): Verdict {
  const isFinal = verdict.procedure === GIVEN.procedure && q.day.mode.kind !== 'market';
  const reworked = verdict.price && !isFinal && finish?.apply(q, verdict.price);
  if (!finish || !reworked) return verdict;
  const { value, explanation, figures } = reworked;
  q.trail.attempts.push({
    procedure: verdict.procedure,
    rule: finish.rule,
    outcome: 'priced',
    explanation,
    figures,
  });
  return {
    ...verdict,
    rule: `${verdict.rule}; ${finish.rule}`,
    unrounded: value,
    price: roundPrice(q.contract, value),
  };
}

/** Tries one step on one maturity. Nothing means that the next step is to be tried. */
export function attempt(q: Inquiry, step: Step, stage: Stage): Verdict | undefined {
  let verdict: Verdict | undefined;
  try {
    if (step.when?.(q) === false) return undefined;
    verdict = standIn(q, step) ?? compute(q, step);
    return verdict && finished(q, verdict, stage);
  } catch (error) {
    if (error instanceof MissingInput) return withoutInput(q, step, error, verdict !== undefined);
    throw error;
  }
}
