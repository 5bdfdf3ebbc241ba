import { type Decimal, shown } from '../../base/decimal.js';
import { around, linear } from '../../curves/interpolation.js';
import type { Maturity } from '../../instruments/contract.js';
import type { Inquiry } from '../engine/inquiry.js';
import { type Outcome, priced, skipped } from '../engine/outcome.js';
import type { Step } from '../engine/step.js';
import { noTrades, ownTradable, periodOf, tradesIn } from './evidence.js';
import { averageOfTrades, validTrades, WITHIN_OFFERS } from './market-steps.js';
import { isNewListing, isOldListing, pivots, type Valued, withChange, withPrice } from './neighbours.js';

/** What differs between the rate curves that share P3 to P5 (§1.1 and §1.3). */
export interface Curve {
  readonly section: string;
  readonly equations: { readonly changes: string; readonly rates: string; readonly last: string };
  /** Yesterday's rate, on today's footing. */
  readonly previous: (q: Inquiry, maturity: Maturity) => Decimal;
  readonly interpolate: (a: Valued, p: Valued, at: Maturity) => Decimal;
}

type Footing = Pick<Curve, 'previous'>;

function changeOf(q: Inquiry, curve: Footing, maturity: Maturity): Valued {
  return { ...maturity, value: q.priceOf(maturity.ticker).minus(curve.previous(q, maturity)) };
}

export function signed(value: Decimal): string {
  return value.isNegative() && !value.isZero() ? `(−${shown(value.abs())})` : shown(value);
}

export function betweenChanges(q: Inquiry, curve: Footing, before: Maturity, after: Maturity): Outcome {
  const a = changeOf(q, curve, before);
  const p = changeOf(q, curve, after);
  const previous = curve.previous(q, q.maturity);
  const weight = `(${q.maturity.calendarDays} − ${a.calendarDays}) / (${p.calendarDays} − ${a.calendarDays})`;
  const formula = `${shown(previous)} + ${signed(a.value)} + (${signed(p.value)} − ${signed(a.value)}) × ${weight}`;
  return priced(
    previous.plus(linear(a, p, q.maturity)),
    `yesterday's rate plus the change interpolated between ${a.ticker} and ${p.ticker}, in calendar days: ${formula}`,
    { previous, before: a.ticker, after: p.ticker, change_before: a.value, change_after: p.value },
  );
}

export function sameChange(q: Inquiry, curve: Footing, reference: Maturity): Outcome {
  const change = changeOf(q, curve, reference).value;
  const previous = curve.previous(q, q.maturity);
  const explanation = `yesterday's rate plus the change of ${reference.ticker}: ${shown(previous)} + ${signed(change)}`;
  return priced(previous.plus(change), explanation, { previous, reference: reference.ticker, change });
}

function noPivot(before: Maturity | undefined): Outcome {
  return skipped(`no ${before ? 'later' : 'earlier'} maturity was priced by P1 or P2`);
}

export function interpolatedChange(curve: Curve): Step {
  return {
    procedure: 'P3',
    rule: `${curve.section} eq. ${curve.equations.changes}`,
    bounds: WITHIN_OFFERS,
    apply: (q) => {
      if (q.isNewListing()) return skipped('a new listing has no prior settlement');
      const { before, after } = around(withChange(q, pivots(q)), q.maturity);
      return before && after ? betweenChanges(q, curve, before, after) : noPivot(before);
    },
  };
}

/** P3.1 for a new listing. The first edition calls it P3, and takes it for any maturity of DI1. */
export function interpolatedRate(curve: Curve, procedure: 'P3' | 'P3.1', when?: Step['when']): Step {
  return {
    procedure,
    rule: `${curve.section} eq. ${curve.equations.rates}`,
    when,
    bounds: WITHIN_OFFERS,
    apply: (q) => {
      const { before, after } = around(pivots(q), q.maturity);
      if (!before || !after) return noPivot(before);
      const a = withPrice(q, before);
      const p = withPrice(q, after);
      const point = (v: Valued): string => `${v.ticker} (${shown(v.value)}, ${v.businessDays} business days)`;
      const explanation = `a flat forward between ${point(a)} and ${point(p)}, at ${q.maturity.businessDays} business days`;
      return priced(curve.interpolate(a, p, q.maturity), explanation, { before: a.ticker, after: p.ticker });
    },
  };
}

/** P4: past the last pivot, each maturity takes the final change of the one before, bounded or not. */
export function changeOfPrevious(curve: Curve): Step {
  return {
    procedure: 'P4',
    rule: `${curve.section} eq. ${curve.equations.last}`,
    when: isOldListing,
    bounds: WITHIN_OFFERS,
    apply: (q) => {
      const { before } = around(withChange(q, q.siblings), q.maturity);
      return before && around(withChange(q, pivots(q)), q.maturity).before
        ? sameChange(q, curve, before)
        : noPivot(undefined);
    },
  };
}

/** Not in the manual, which has no rule for a new listing past the last pivot. */
export function extrapolatedListing(curve: Curve): Step {
  return {
    procedure: 'EXTRAPOLATED',
    rule: `${curve.section}, silent; curves manual §1.4.8`,
    when: isNewListing,
    bounds: WITHIN_OFFERS,
    apply: (q) => {
      const { before } = around(q.siblings, q.maturity);
      const pivot = around(pivots(q), q.maturity);
      if (!before || !pivot.before || pivot.after)
        return skipped('it does not lie beyond the last maturity priced by P1 or P2');
      const price = q.priceOf(before.ticker);
      q.warn(
        'extrapolated',
        'a new listing beyond the last pivot repeats the rate before it; the manual has no rule for it',
      );
      return priced(price, `repeats ${before.ticker}, ${shown(price)}`, { before: before.ticker });
    },
  };
}

/** P5, for the maturities that have no pivot before them. */
export function shortEndSteps(curve: Curve): Step[] {
  const step = (name: string, apply: Step['apply'], when?: Step['when']): Step => ({
    procedure: `P5.${name}`,
    rule: `${curve.section} P5 ${name}`,
    when: (q) => !around(withChange(q, pivots(q)), q.maturity).before && (when?.(q) ?? true),
    bounds: WITHIN_OFFERS,
    apply,
  });
  const anchors = (q: Inquiry): { before?: Maturity; after?: Maturity } => {
    const byTrades = (maturity: Maturity): boolean => ['P5.E1', 'P5.E2'].includes(q.procedureOf(maturity) ?? '');
    return around(
      withChange(
        q,
        q.siblings.filter((maturity) => byTrades(maturity) || q.isPivot(maturity)),
      ),
      q.maturity,
    );
  };
  const noLaterAnchor = skipped('no later maturity was priced by P1, P2, E1 or E2');
  return [
    step('E1', (q) => validTrades(q, ownTradable(q), { minimums: false })),
    step('E2', (q) => {
      if (!q.day.tape?.has(q.ticker)) return skipped(noTrades(q));
      const { code, trades } = ownTradable(q);
      const before = tradesIn(q, q.ticker, { start: 0, end: periodOf(q, code, trades).start });
      const where = `the day before the ${trades}`;
      q.noteTrades(q.ticker, where, before);
      return averageOfTrades(before, where);
    }),
    step(
      'E3',
      (q) => {
        const { before, after } = anchors(q);
        if (before) return skipped(`${before.ticker}, before it, was priced by E1 or E2`);
        return after ? sameChange(q, curve, after) : noLaterAnchor;
      },
      isOldListing,
    ),
    step(
      'E4',
      (q) => {
        const { before, after } = anchors(q);
        if (!before) return skipped('no earlier maturity was priced by E1 or E2');
        return after ? betweenChanges(q, curve, before, after) : noLaterAnchor;
      },
      isOldListing,
    ),
  ];
}
