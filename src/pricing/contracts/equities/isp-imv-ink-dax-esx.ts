import { type Decimal, shown, ZERO } from '../../../base/decimal.js';
import type { Maturity } from '../../../instruments/contract.js';
import { rollTicker } from '../../../instruments/ticker.js';
import type { Inquiry } from '../../engine/inquiry.js';
import { priced } from '../../engine/outcome.js';
import type { Bounds, Sequence, Step } from '../../engine/step.js';
import { signed } from '../../steps/curve-steps.js';
import { type Tradable, validOffers } from '../../steps/evidence.js';
import { marketSteps, validTrades } from '../../steps/market-steps.js';
import { finalSettlement, foreignSettlement, isForeignHoliday } from '../../steps/reference-steps.js';

/** The ladder a) to d) of §3.7.1. ISP's stops at b), as it has no call to take a trade at. */
function referencePrice(q: Inquiry, { ticker }: Maturity, front: Maturity): { value: Decimal; source: string } {
  const isSettled = (each: string): boolean =>
    q.day.indicators.get('FOREIGN_SETTLEMENT', q.date, each) !== undefined;
  if (!isSettled(ticker) && isForeignHoliday(q)) {
    q.warn(
      'foreign-holiday',
      "the home exchange is closed, so its last settlement was used; B3 may arbitrate if today's trades conflict with it",
    );
    return {
      value: foreignSettlement(q, ticker),
      source: 'the last settlement abroad, as today is a holiday there',
    };
  }
  if (!isSettled(ticker) && q.contract.trades === 'call') {
    const trade = q.optionalIndicator('FOREIGN_TRADE', q.date, ticker);
    if (trade) return { value: trade, source: 'the trade abroad nearest the end of the call' };
    if (
      ticker !== front.ticker &&
      !isSettled(front.ticker) &&
      q.optionalIndicator('FOREIGN_TRADE', q.date, front.ticker)
    ) {
      const yesterday = (each: string): Decimal => foreignSettlement(q, each, q.yesterday.catalogue.date);
      const value = referencePrice(q, front, front).value.plus(yesterday(ticker)).minus(yesterday(front.ticker));
      return { value, source: `the reference of ${front.ticker} plus yesterday's difference abroad` };
    }
  }
  return { value: foreignSettlement(q, ticker), source: 'the settlement abroad' };
}

/** A later maturity must respect its roll from the front: the roll's valid trades, or else its valid offers. */
function withinRoll(code: string, front: Maturity): Bounds {
  return (q) => {
    const tradable: Tradable = {
      ticker: rollTicker(code, front.month, q.maturity.month),
      code,
      month: q.maturity.month,
      trades: 'call',
      offers: 'best-orders',
    };
    const traded = validTrades(q, tradable);
    const roll = traded.kind === 'priced' ? { bid: traded.value, ask: traded.value } : validOffers(q, tradable);
    const far = (difference?: Decimal): Decimal | undefined =>
      difference && q.priceOf(front.ticker).plus(difference);
    return { bid: far(roll.bid), ask: far(roll.ask), through: tradable.ticker };
  };
}

/** §3.3, §3.7, §3.8, §3.10 and §3.11: ISP, IMV, INK, DAX and ESX. */
export const crossListed: Sequence = ({ contract: { section, roll, trades }, maturities, catalogue }) => {
  const front = maturities.find(({ expiry }) => expiry > catalogue.date);
  const expiry = finalSettlement(`${section}.2`);
  if (!front) return [{ steps: [expiry] }];
  const referencePlusSpread: Step = {
    procedure: 'P3',
    rule: `${section}.1`,
    bounds: [validOffers],
    apply: (q) => {
      const { value, source } = referencePrice(q, q.maturity, front);
      const hasSpread = q.ticker !== front.ticker && q.isPivot(front);
      const spread = hasSpread ? q.priceOf(front.ticker).minus(referencePrice(q, front, front).value) : ZERO;
      const why = hasSpread
        ? `B3's spread on ${front.ticker}`
        : `no spread, as ${front.ticker} was not priced by P1 or P2`;
      return priced(value.plus(spread), `${shown(value)} (${source}) + ${signed(spread)} (${why})`, {
        reference: value,
        spread,
      });
    },
  };
  const steps = [
    ...marketSteps(`${section}.1`, { minimums: trades === 'window', boundsP1: true }),
    referencePlusSpread,
  ];
  const rollFirst = (step: Step): Step =>
    roll ? { ...step, bounds: [withinRoll(roll, front), validOffers] } : step;
  return [
    { covers: ({ month }) => month <= front.month, steps: [expiry, ...steps] },
    { steps: steps.map(rollFirst) },
  ];
};
