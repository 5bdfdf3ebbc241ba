import { type Decimal, shown, ZERO } from '../../../base/decimal.js';
import { missing } from '../../../curves/price-view.js';
import type { Maturity } from '../../../instruments/contract.js';
import { rollTicker } from '../../../instruments/ticker.js';
import type { Inquiry } from '../../engine/inquiry.js';
import { priced } from '../../engine/outcome.js';
import { type Bounds, onlyWhen, type Sequence, type Step } from '../../engine/step.js';
import { foreignSettlement, isForeignHoliday, previousForeignSettlement } from '../../steps/abroad.js';
import { signed } from '../../steps/curve-steps.js';
import { type Tradable, validOffers } from '../../steps/evidence.js';
import { marketSteps, validTrades } from '../../steps/market-steps.js';
import { finalSettlement } from '../../steps/reference-steps.js';

/** A trade serves where the settlement abroad comes too late. Only the user knows whether it did. */
function byTrade(q: Inquiry, value: Decimal, source: string): { value: Decimal; source: string } {
  q.warn(
    'late-indicator',
    "today's FOREIGN_SETTLEMENT is absent, so a trade abroad stands in; supply it if B3 had it in time",
  );
  return { value, source };
}

/** The ladder a) to d) of §3.7.1. ISP's stops at b), as it has no call to take a trade at. */
function referencePrice(q: Inquiry, { ticker }: Maturity, front: Maturity): { value: Decimal; source: string } {
  const isSettled = (each: string): boolean => q.hasIndicator('FOREIGN_SETTLEMENT', q.date, each);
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
    if (trade) return byTrade(q, trade, 'the trade abroad nearest the end of the call');
    if (
      ticker !== front.ticker &&
      !isSettled(front.ticker) &&
      q.optionalIndicator('FOREIGN_TRADE', q.date, front.ticker)
    ) {
      const yesterday = (each: string): Decimal => previousForeignSettlement(q, each);
      const value = referencePrice(q, front, front).value.plus(yesterday(ticker)).minus(yesterday(front.ticker));
      return byTrade(q, value, `the reference of ${front.ticker} plus yesterday's difference abroad`);
    }
  }
  return { value: foreignSettlement(q, ticker), source: 'the settlement abroad' };
}

/**
 * A maturity must respect its roll against any maturity already settled: the roll's valid trades, or else
 * its valid offers. The roll from the front is shown in the audit even when it has neither.
 */
function withinRoll(code: string, leg: Maturity, isFront: boolean): Bounds {
  return (q) => {
    const isFar = leg.month < q.maturity.month;
    const [near, far] = isFar ? [leg, q.maturity] : [q.maturity, leg];
    const ticker = rollTicker(code, near.month, far.month);
    const hasRows = q.day.tape?.has(ticker) === true || q.day.orders.has(ticker);
    if (leg.ticker === q.ticker || q.procedureOf(leg) === undefined || !(isFront || hasRows)) return undefined;

    const tradable: Tradable = { ticker, code, month: far.month, trades: 'call', offers: 'best-orders' };
    const traded = validTrades(q, tradable);
    if (traded.kind === 'refused') missing(`one price for ${ticker}, as ${traded.explanation}`, 'market');
    const roll = traded.kind === 'priced' ? { bid: traded.value, ask: traded.value } : validOffers(q, tradable);
    const implied = (difference?: Decimal): Decimal | undefined =>
      difference && q.priceOf(leg.ticker).plus(isFar ? difference : difference.negated());
    // Who bids for a roll buys its far leg and sells its near one.
    const [bid, ask] = isFar ? [roll.bid, roll.ask] : [roll.ask, roll.bid];
    return { bid: implied(bid), ask: implied(ask), through: ticker };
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
  const market = marketSteps(`${section}.1`, { minimums: trades === 'window', bounded: true });
  // Each bound outranks those before it: the farthest roll, then the nearer ones, then the maturity's own offers.
  const legs = maturities.filter(({ month }) => month >= front.month).toReversed();
  const rollFirst = (step: Step): Step =>
    roll ? { ...step, bounds: [...legs.map((leg) => withinRoll(roll, leg, leg === front)), validOffers] } : step;
  const isFront = (q: Inquiry): boolean => q.ticker === front.ticker;
  // Every market price comes before any theoretical one, so that it is the theoretical leg of a roll that gives way.
  const steps = [
    expiry,
    ...onlyWhen(isFront, market),
    ...onlyWhen((q) => !isFront(q), market.map(rollFirst)),
    rollFirst(referencePlusSpread),
  ];
  return [{ steps }];
};
