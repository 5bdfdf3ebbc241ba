import { type Decimal, round } from '../base/decimal.js';
import { addDays, addMonths, dayOf, type IsoDate, type Month, monthOf } from '../calendar/date.js';
import { power } from './compounding.js';
import type { PriceView } from './price-view.js';

export interface InflationView extends PriceView {
  optionalIndicator(name: string, date: IsoDate): Decimal | undefined;
}

/** The index of a month is dated its first day. */
export function ipcaOf(view: PriceView, month: Month): Decimal {
  return view.indicator('IPCA', dayOf(month, 1));
}

/** IBGE releases a month's index between these days of the next. A history of indices does not say when. */
const RELEASE = { from: 6, by: 13 };

/** 1 + EIPCA: the month's inflation once it is out, and until then the latest projection. */
function monthFactor(view: InflationView, date: IsoDate, month: Month): Decimal {
  const factor = (projection: Decimal): Decimal => projection.div(100).plus(1);
  const releasedFrom = (day: number): Decimal | undefined =>
    date >= dayOf(addMonths(month, 1), day)
      ? view.optionalIndicator('IPCA', dayOf(month, 1))?.div(ipcaOf(view, addMonths(month, -1)))
      : undefined;
  const surely = releasedFrom(RELEASE.by);
  const today = surely ? undefined : view.optionalIndicator('IPCA_PROJECTION', date);
  const known = surely ?? (today && factor(today)) ?? releasedFrom(RELEASE.from);
  if (known) return known;
  for (let day = date; day >= dayOf(month, 15); day = addDays(day, -1)) {
    const earlier = view.optionalIndicator('IPCA_PROJECTION', day);
    if (earlier) return factor(earlier);
  }
  return factor(view.indicator('IPCA_PROJECTION', date));
}

/** Equation 1.19, to the two decimals that B3's daily adjustments imply. B3's own figure wins if supplied. */
export function proRataIpca(view: InflationView, date: IsoDate): Decimal {
  const supplied = view.optionalIndicator('IPCA_PRORATA', date);
  if (supplied) return supplied;
  const month = date >= dayOf(monthOf(date), 15) ? monthOf(date) : addMonths(monthOf(date), -1);
  const { business } = view.catalogue.calendars;
  const from = dayOf(month, 15);
  const to = dayOf(addMonths(month, 1), 15);
  const index = ipcaOf(view, addMonths(month, -1));
  const elapsed = business.count(from, date);
  return elapsed === 0
    ? index
    : round(index.times(power(monthFactor(view, date, month), elapsed, business.count(from, to))), 2);
}
