import type { Decimal } from '../base/decimal.js';
import { addDays } from '../calendar/date.js';
import type { Term } from '../instruments/contract.js';
import { around, logLinear } from './interpolation.js';
import { missing, type PriceView } from './price-view.js';

const USUAL = [7, 30, 60, 90, 180, 270, 360, 720, 1800];

/** §2.3.4, table 2: the calendar days at which each currency's forwards are captured. */
const TENORS: Readonly<Record<string, readonly number[]>> = {
  ARS: USUAL.slice(1, 7),
  CLP: USUAL.slice(1, 8),
  TRY: USUAL.slice(0, 8),
  JPY: [...USUAL, 2160, 2520, 2880, 3240, 3600],
};

/** The outright forward for a date: curves manual §1.4.5 between the table's vertices, with spot before the first. */
export function forwardRate(view: PriceView, iso: string, at: Term): { value: Decimal; explanation: string } {
  const { catalogue } = view;
  const vertices = [0, ...(TENORS[iso] ?? USUAL)].map((days) => catalogue.term(addDays(catalogue.date, days)));
  const quote = (vertex: Term): Term & { value: Decimal } => ({
    ...vertex,
    value:
      vertex.calendarDays === 0
        ? view.indicator(`SPOT_${iso}`, catalogue.date)
        : view.indicator(`FORWARD_${iso}`, catalogue.date, `${vertex.calendarDays}`),
  });
  const { before, same, after } = around(vertices, at);
  if (same) return { value: quote(same).value, explanation: `the ${same.calendarDays}-day forward` };
  if (!before || !after) return missing(`a forward for ${iso} that reaches ${at.expiry}`, 'price');
  const a = quote(before);
  const p = quote(after);
  const weight = `(${at.businessDays} − ${a.businessDays}) / (${p.businessDays} − ${a.businessDays})`;
  const formula = `${a.value.toFixed()} × (${p.value.toFixed()} / ${a.value.toFixed()})^(${weight})`;
  return {
    value: logLinear(a, p, at),
    explanation: `between the forwards of ${a.calendarDays} and ${p.calendarDays} days, ${formula}`,
  };
}
