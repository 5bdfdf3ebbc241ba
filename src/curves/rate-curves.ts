import { type Decimal, round } from '../base/decimal.js';
import type { Maturity, Term } from '../instruments/contract.js';
import { accrualRate, accrue, compound } from './compounding.js';
import { around, flatForward, flatForwardLinear } from './interpolation.js';
import { missing, previousPtax, type PriceView } from './price-view.js';

type Vertex = Term & { readonly value: Decimal };

/** A rate read from a curve is rounded like the rates the curve is made of. */
const RATE_DECIMALS = 3;

function oneDay({ catalogue }: PriceView): Term {
  return catalogue.term(catalogue.calendars.business.next(catalogue.date));
}

function unexpired(view: PriceView, code: string): Maturity[] {
  return view.maturities(code).filter(({ businessDays }) => businessDays > 0);
}

function vertex(view: PriceView, maturity: Maturity): Vertex {
  return { ...maturity, value: view.priceOf(maturity.ticker) };
}

/**
 * The DI × PRE curve (curves manual §2.1): the day's CDI at one day, then DI1, with flat forwards
 * between them (equation 1.1) and the last forward extended. With OC1 it starts from Selic.
 */
export function preRate(view: PriceView, at: Term, code: 'DI1' | 'OC1' = 'DI1'): Decimal {
  const maturities = unexpired(view, code);
  const overnight = (): Vertex => ({
    ...oneDay(view),
    value: view.indicator(code === 'DI1' ? 'CDI' : 'SELIC', view.catalogue.date),
  });
  const { before, same, after } = around(maturities, at);
  if (same) return view.priceOf(same.ticker);
  if (at.businessDays <= 1) return overnight().value;
  const [a, p] = after ? [before, after] : [maturities.at(-2), before];
  if (!p || (!a && p.businessDays === 1)) return missing(`a ${code} price for ${at.expiry} or later`, 'price');
  if (!after)
    view.warn?.(
      'extrapolated',
      `it lies past ${p.ticker}, the last ${code}, whose forward rate was extended; check that no ${code} is left out`,
    );
  return round(flatForward(a ? vertex(view, a) : overnight(), vertex(view, p), at), RATE_DECIMALS);
}

/**
 * The dollar coupon over one day, which today's PTAX already fixes. The manual does not give this
 * vertex; it is the one that reproduces B3's currency futures expiring before the first DDI.
 */
function overnightCoupon(view: PriceView, code: 'DDI' | 'DCO'): Vertex {
  const { date } = view.catalogue;
  const term = oneDay(view);
  const interest = compound(view.indicator(code === 'DDI' ? 'CDI' : 'SELIC', date), 1);
  const depreciation = view.indicator('PTAX', date).div(previousPtax(view));
  return { ...term, value: accrualRate(interest.div(depreciation), term.calendarDays) };
}

function couponCurve(view: PriceView, at: Term, code: 'DDI' | 'DCO', adapt: (v: Vertex) => Vertex): Decimal {
  const { before, same, after } = around(unexpired(view, code), at);
  if (same) return adapt(vertex(view, same)).value;
  if (!after) return missing(`a ${code} price for ${at.expiry} or later`, 'price');
  const a = before ? vertex(view, before) : overnightCoupon(view, code);
  return flatForwardLinear(adapt(a), adapt(vertex(view, after)), at);
}

/** The DDI or DCO curve, by equation 1.8. */
export function couponRate(view: PriceView, at: Term, code: 'DDI' | 'DCO' = 'DDI'): Decimal {
  return round(
    couponCurve(view, at, code, (v) => v),
    view.catalogue.contract(code)?.decimals ?? RATE_DECIMALS,
  );
}

/** The clean dollar coupon, DOC (curves manual §4.5): DDI restated on B3's clean spot. */
export function cleanCouponRate(view: PriceView, at: Term): Decimal {
  const restatement = view.indicator('USD_CLEAN', view.catalogue.date).div(previousPtax(view));
  return couponCurve(view, at, 'DDI', (v) => ({
    ...v,
    value: round(accrualRate(accrue(v.value, v.calendarDays).times(restatement), v.calendarDays), 2),
  }));
}
