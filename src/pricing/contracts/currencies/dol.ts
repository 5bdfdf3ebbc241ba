import { shown } from '../../../base/decimal.js';
import { formatPeriod, SECOND, throughEnd } from '../../../calendar/time.js';
import { accrue, compound } from '../../../curves/compounding.js';
import { previousPtax } from '../../../curves/price-view.js';
import { couponRate, preRate } from '../../../curves/rate-curves.js';
import { parametersOn } from '../../../day/annex.js';
import { DOLLAR_WINDOW } from '../../../day/closing-times.js';
import { dollarCycle } from '../../../instruments/expiry.js';
import { rollTicker, tickerOf } from '../../../instruments/ticker.js';
import type { Rules } from '../../../rules/editions.js';
import type { Inquiry } from '../../engine/inquiry.js';
import { type Outcome, type Priced, priced, skipped } from '../../engine/outcome.js';
import type { Sequence } from '../../engine/step.js';
import { signed } from '../../steps/curve-steps.js';
import { requireTape, tradesIn } from '../../steps/evidence.js';
import { averageOfTrades } from '../../steps/market-steps.js';
import { expiryStep } from '../../steps/reference-steps.js';

function windowAverage(q: Inquiry, ticker: string, rules: Rules): Outcome {
  requireTape(q, ticker);
  const window =
    (parametersOn(q.day.annex, 'DOL', q.date)?.window && q.times('DOL', 'window').window) ?? DOLLAR_WINDOW;
  const trades = tradesIn(q, ticker, rules.windowIncludesEnd ? throughEnd(window) : window);
  if (trades.some(({ time }) => time === window.end) && trades.every(({ time }) => time % SECOND === 0)) {
    q.warn(
      'window-edge',
      'trades stamped in whole seconds at the end of the window were counted, though they may be later; supply milliseconds',
    );
  }
  const where = `the window ${formatPeriod(window)}`;
  q.noteTrades(ticker, where, trades);
  return averageOfTrades(trades, where);
}

/** Equation 2.1 for the maturity's date, times the 1,000 that the manual leaves out. */
export function dollarByParity(q: Inquiry): Priced {
  const { businessDays: du, calendarDays: dc } = q.maturity;
  const ptax = previousPtax(q);
  const rate = preRate(q, q.maturity);
  const coupon = couponRate(q, q.maturity);
  const formula = `${shown(ptax)} × 1000 × (1 + ${shown(rate)}/100)^(${du}/252) / (1 + ${signed(coupon)} × ${dc}/36000)`;
  return priced(ptax.times(1000).times(compound(rate, du)).div(accrue(coupon, dc)), formula, {
    du,
    dc,
    rate,
    coupon,
  });
}

/** §2.1: DOL. The front comes before DDI, and the rest after it. */
export const dollar: Sequence = ({ catalogue, rules }) => {
  const { front, shortLeg, roll } = dollarCycle(catalogue.date, catalogue.calendars);
  return [
    {
      name: 'front',
      covers: ({ month }) => month <= shortLeg,
      steps: [
        expiryStep('§2.1.4', (q) =>
          priced(
            previousPtax(q).times(1000),
            `the previous business day's PTAX, ${shown(previousPtax(q))}, × 1000`,
          ),
        ),
        {
          procedure: 'FIXING',
          rule: 'published practice, not in §2.1',
          when: (q) => roll === 'last-day' && q.maturity.month === front,
          apply: (q) => {
            const ptax =
              q.day.mode.kind === 'needs' ? q.indicator('PTAX', q.date) : q.optionalIndicator('PTAX', q.date);
            if (ptax)
              return priced(
                ptax.times(1000),
                `on its last trading day it is the day's PTAX, ${shown(ptax)}, × 1000`,
              );
            q.warn(
              'no-ptax',
              "B3 settles its last trading day at that day's PTAX, which is not among the indicators; add it and run again",
            );
            return skipped("today's PTAX is not among the indicators");
          },
        },
        {
          procedure: 'VWAP',
          rule: roll === 'last-day' ? '§2.1.3 b' : '§2.1.1',
          when: (q) => roll === 'last-day' || q.maturity.month <= front,
          observes: 'market',
          apply: (q) => windowAverage(q, q.ticker, rules),
        },
        {
          procedure: 'ROLL',
          rule: '§2.1.3 eq. 2.2',
          when: (q) => roll === 'eve' && q.maturity.month === shortLeg,
          observes: 'market',
          apply: (q) => {
            const ticker = rollTicker('DR1', front, shortLeg);
            const average = windowAverage(q, ticker, rules);
            q.observes('trades', 'DR1');
            if (average.kind !== 'priced') return skipped(`${ticker}: ${average.explanation}`);
            const near = q.priceOf(tickerOf('DOL', front));
            return priced(
              near.plus(average.value),
              `${shown(near)} + ${ticker}, where ${average.explanation}`,
              average.figures,
            );
          },
        },
      ],
    },
    { needs: ['DI1', 'DDI'], steps: [{ procedure: 'PARITY', rule: '§2.1.2 eq. 2.1', apply: dollarByParity }] },
  ];
};
