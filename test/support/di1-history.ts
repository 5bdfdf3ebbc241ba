import { unsafeUniformIntDistribution, xoroshiro128plus } from 'pure-rand';
import { calendarsOn } from '../../src/calendar/calendars.js';
import { addMonths, daysBetween, monthOf } from '../../src/calendar/date.js';
import { tickerOf } from '../../src/instruments/ticker.js';

/** Every month for a year, every quarter for six, and every January for fifteen. */
function monthsListed(date: string): string[] {
  return Array.from({ length: 180 }, (_, i) => addMonths(monthOf(date), i + 1)).filter(
    (month, i) => i < 12 || (i < 72 && Number(month.slice(5)) % 3 === 1) || month.endsWith('-01'),
  );
}

const growth = ({ rate, du }) => du * Math.log1p(rate / 100);

/** Equation 1.1. */
function byRates(a, p, { du }) {
  return 100 * Math.expm1((growth(a) + ((growth(p) - growth(a)) * (du - a.du)) / (p.du - a.du)) / du);
}

/** Equation 1.0. */
function byChanges(a, p, { dc, prior }) {
  const [da, dp] = [a.rate - a.prior, p.rate - p.prior];
  return prior + da + ((dp - da) * (dc - a.dc)) / (p.dc - a.dc);
}

/**
 * A synthetic file of published DI1 prices, worked out in floats apart from the engine. A quarter of the maturities do
 * not trade. They are interpolated, by rates before `changesFrom` and by changes from then, except for the share
 * `offRule` of them, which is up to a basis point away, as after a book's mid.
 */
export function di1History({ from, to, changesFrom = '2017-03-01', offRule = 0.15 }): string {
  const generator = xoroshiro128plus(1);
  const random = () => unsafeUniformIntDistribution(0, 999_999, generator) / 1e6;
  const rounded = (rate) => Math.round(rate * 1000) / 1000;
  const lines = ['date,ticker,pu,traded_contracts'];
  let [level, priors] = [11, new Map<string, number>()];
  for (const date of calendarsOn(to).trading.between(from, to)) {
    const { business } = calendarsOn(date);
    level += (random() - 0.5) / 5 + (11 - level) / 200;
    const curve = monthsListed(date).map((month, i, all) => {
      const [ticker, expiry] = [tickerOf('DI1', month), business.onOrAfter(`${month}-01`)];
      const [du, dc, prior] = [business.count(date, expiry), daysBetween(date, expiry), priors.get(ticker)];
      const traded = i < 3 || i === all.length - 1 || prior === undefined || random() > 0.25;
      return { ticker, du, dc, prior, traded, rate: rounded(level + Math.log1p(du / 252) + random() / 20) };
    });
    curve.forEach((point, i) => {
      if (point.traded) return;
      const [a, p] = [
        curve.slice(0, i).findLast(({ traded }) => traded),
        curve.slice(i).find(({ traded }) => traded),
      ];
      const rule = date < changesFrom ? byRates : byChanges;
      point.traded = a.prior === undefined || p.prior === undefined;
      if (!point.traded)
        point.rate = rounded(rule(a, p, point) + (random() < offRule ? (random() - 0.5) / 50 : 0));
    });
    for (const point of curve)
      lines.push(
        `${date},${point.ticker},${(1e5 * Math.exp(-growth(point) / 252)).toFixed(2)},${point.traded ? 500 : 0}`,
      );
    priors = new Map(curve.map(({ ticker, rate }) => [ticker, rate]));
  }
  return `${lines.join('\n')}\n`;
}
