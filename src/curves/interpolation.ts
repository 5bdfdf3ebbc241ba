import { memoized, RECENT } from '../base/collections.js';
import { type Decimal, exactly } from '../base/decimal.js';
import { accrualRate, accrue, compound, compoundRate, power } from './compounding.js';

interface Days {
  readonly businessDays: number;
}

interface BothDays extends Days {
  readonly calendarDays: number;
}

type Valued<T> = T & { readonly value: Decimal };

/** Curves manual §1.4.5: P = Pa·(Pp/Pa)^w, with w in business days. Past `p` it extends the last segment. */
export function logLinear(a: Valued<Days>, p: Valued<Days>, at: Days): Decimal {
  return a.value.times(
    power(p.value.div(a.value), at.businessDays - a.businessDays, p.businessDays - a.businessDays),
  );
}

/** Every IND reads the curve at the front's expiry. */
const flatForwards = memoized(
  ([a, p, at]: readonly [Valued<Days>, Valued<Days>, Days]) => {
    const factor = ({ value, businessDays }: Valued<Days>): Valued<Days> => ({
      businessDays,
      value: compound(value, businessDays),
    });
    return compoundRate(logLinear(factor(a), factor(p), at), at.businessDays);
  },
  ([a, p, at]) => [exactly(a.value), a.businessDays, exactly(p.value), p.businessDays, at.businessDays].join(),
  RECENT,
);

/** Equation 1.1: a flat forward between two compounded rates. */
export function flatForward(a: Valued<Days>, p: Valued<Days>, at: Days): Decimal {
  return flatForwards([a, p, at]);
}

/** Equation 1.8: a flat forward between two linear rates. */
export function flatForwardLinear(a: Valued<BothDays>, p: Valued<BothDays>, at: BothDays): Decimal {
  const factor = (v: Valued<BothDays>): Valued<Days> => ({
    businessDays: v.businessDays,
    value: accrue(v.value, v.calendarDays),
  });
  return accrualRate(logLinear(factor(a), factor(p), at), at.calendarDays);
}

/** The bracket of equation 1.0: linear in calendar days. */
export function linear(a: Valued<BothDays>, p: Valued<BothDays>, at: BothDays): Decimal {
  const rise = p.value.minus(a.value).times(at.calendarDays - a.calendarDays);
  return a.value.plus(rise.div(p.calendarDays - a.calendarDays));
}

/** The points on each side of a term, from a list in order of term. */
export function around<T extends Days>(points: readonly T[], at: Days): { before?: T; same?: T; after?: T } {
  return {
    before: points.findLast((point) => point.businessDays < at.businessDays),
    same: points.find((point) => point.businessDays === at.businessDays),
    after: points.find((point) => point.businessDays > at.businessDays),
  };
}
