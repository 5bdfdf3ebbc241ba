import { minBy } from '../../base/collections.js';
import { shown } from '../../base/decimal.js';
import { count } from '../../base/wording.js';
import { WHOLE_DAY } from '../../calendar/time.js';
import { totalQuantity, weightedAverage } from '../../day/units.js';
import type { Maturity } from '../../instruments/contract.js';
import { rollTicker } from '../../instruments/ticker.js';
import type { Inquiry } from '../engine/inquiry.js';
import { type Priced, priced, skipped } from '../engine/outcome.js';
import type { Step } from '../engine/step.js';
import { signed } from './curve-steps.js';
import { hasMarketRows, indirect, tradesIn } from './evidence.js';
import { marketSteps, windowAverage, WITHIN_OFFERS } from './market-steps.js';
import { pivots } from './neighbours.js';
import { previousSettlement } from './reference-steps.js';

/** A contract left out of the market data would repeat yesterday for ever, so that is said. */
export function unchanged(q: Inquiry, why: string): Priced {
  if (!hasMarketRows(q))
    q.warn(
      'no-market',
      "the market data has no row of this contract, so yesterday's prices are repeated; check that it is whole",
    );
  return previousSettlement(q, why);
}

/** Equations 4.7 and 4.12: yesterday's price plus the key's change. */
export function plusChangeOf(q: Inquiry, key: Maturity, source: string): Priced {
  const previous = q.priorOf(q.ticker);
  const today = q.priceOf(key.ticker);
  const yesterday = q.priorOf(key.ticker);
  const formula = `${shown(previous)} + (${shown(today)} − ${shown(yesterday)}), following ${key.ticker}, ${source}`;
  return priced(previous.plus(today).minus(yesterday), formula, { key: key.ticker });
}

export const CRITERIA = 'July 2017 criteria';

/** §4: P1 leaves out direct trades, and every procedure respects the valid offers. */
export function farmMarketSteps(section: string): Step[] {
  return marketSteps(section, { indirectOnly: true, bounded: true });
}

/** In 2017 the months named each month took the window average, and the others the call. */
export function criteriaMarketSteps(): Step[] {
  const isAveraged = (q: Inquiry): boolean =>
    q.day.annex.parameters.get(q.contract.code)?.averaged?.includes(q.maturity.month) === true;
  return [{ ...windowAverage(CRITERIA, { indirectOnly: true }), when: isAveraged }, ...marketSteps(CRITERIA)];
}

/** P2.1, equations 4.1 and 4.2. Of several rolls against a pivot, the most traded is taken. */
export function byRoll(section: string): Step {
  return {
    procedure: 'P2.1',
    rule: `${section} eq. 4.1, 4.2`,
    bounds: WITHIN_OFFERS,
    apply: (q) => {
      const code = q.contract.roll ?? '';
      if (pivots(q).length > 0) q.observes('trades', code);
      const rolls = pivots(q).map((other) => {
        const isFar = other.month < q.maturity.month;
        const ticker = isFar
          ? rollTicker(code, other.month, q.maturity.month)
          : rollTicker(code, q.maturity.month, other.month);
        return { other, isFar, ticker, ...indirect(tradesIn(q, ticker, WHOLE_DAY)) };
      });
      const roll = minBy(
        rolls.filter(({ trades }) => trades.length > 0),
        ({ trades }) => -totalQuantity(trades),
      );
      if (!roll) return skipped('no roll traded against a maturity priced by P1 or P2');
      q.noteTrades(roll.ticker, 'the whole day', roll.trades, roll.direct);
      const leg = q.priceOf(roll.other.ticker);
      const average = weightedAverage(roll.trades);
      const traded = `the day's average of ${count(totalQuantity(roll.trades), 'contract')} of ${roll.ticker}${roll.note}`;
      const explanation = `${roll.other.ticker} ${shown(leg)} ${roll.isFar ? '+' : '−'} ${signed(average)}, ${traded}`;
      return priced(roll.isFar ? leg.plus(average) : leg.minus(average), explanation, { roll: average });
    },
  };
}
