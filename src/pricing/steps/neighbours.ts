import { minBy } from '../../base/collections.js';
import { type Decimal, shown } from '../../base/decimal.js';
import { around, logLinear } from '../../curves/interpolation.js';
import type { Maturity } from '../../instruments/contract.js';
import type { Inquiry } from '../engine/inquiry.js';
import { priced, skipped } from '../engine/outcome.js';
import type { Step } from '../engine/step.js';
import { WITHIN_OFFERS } from './market-steps.js';

export type Valued = Maturity & { readonly value: Decimal };

export function withPrice(q: Inquiry, maturity: Maturity): Valued {
  return { ...maturity, value: q.priceOf(maturity.ticker) };
}

/** The other maturities priced by P1 or P2, even one that expires today. */
export function pivots(q: Inquiry): Maturity[] {
  return q.maturities(q.contract.code).filter((maturity) => maturity.ticker !== q.ticker && q.isPivot(maturity));
}

export function withChange(q: Inquiry, maturities: readonly Maturity[]): Maturity[] {
  return maturities.filter((maturity) => q.hasChange(maturity));
}

/** In business days; the earlier of two equally near. */
export function nearestTo(q: Inquiry, maturities: readonly Maturity[]): Maturity | undefined {
  return minBy(maturities, ({ businessDays }) => Math.abs(businessDays - q.maturity.businessDays));
}

/** A row lost from the prior looks just like a new listing, so a step that relies on it says so. */
export function isNewListing(q: Inquiry): boolean {
  const isNew = q.isNewListing();
  if (isNew)
    q.warn('new-listing', 'not in the prior, so priced as a new listing; if it is not new, complete the prior');
  return isNew;
}

export const isOldListing = (q: Inquiry): boolean => !q.isNewListing();

/** The maturities around a new listing that have, or were expected to have, a price by now. */
function settledAround(q: Inquiry): { before?: Maturity; after?: Maturity } {
  return around(
    q.siblings.filter((maturity) => q.procedureOf(maturity) !== undefined || !q.isNewListing(maturity)),
    q.maturity,
  );
}

/** A new listing between two prices: curves manual §1.4.1, read on prices as §1.4.5. */
export function interpolatedListing(procedure: string, rule: string): Step {
  return {
    procedure,
    rule,
    when: isNewListing,
    bounds: WITHIN_OFFERS,
    apply: (q) => {
      const { before, after } = settledAround(q);
      if (!before || !after) return skipped(`no ${before ? 'later' : 'earlier'} maturity has a price`);
      const a = withPrice(q, before);
      const p = withPrice(q, after);
      const weight = `(${q.maturity.businessDays} − ${a.businessDays}) / (${p.businessDays} − ${a.businessDays})`;
      const formula = `${shown(a.value)} × (${shown(p.value)} / ${shown(a.value)})^(${weight})`;
      return priced(logLinear(a, p, q.maturity), `between ${a.ticker} and ${p.ticker}: ${formula}`, {
        before: a.ticker,
        after: p.ticker,
      });
    },
  };
}

/** A new listing past the last price: curves manual §1.4.8, which is flat though v50 calls it linear. */
export function repeatedListing(procedure: string, rule: string): Step {
  return {
    procedure,
    rule,
    when: isNewListing,
    bounds: WITHIN_OFFERS,
    apply: (q) => {
      const { before, after } = settledAround(q);
      if (!before) return skipped('no earlier maturity has a price');
      if (after) return skipped(`it is not the last maturity: ${after.ticker} follows`);
      const price = q.priceOf(before.ticker);
      return priced(price, `repeats ${before.ticker}, ${shown(price)}`, { before: before.ticker });
    },
  };
}
