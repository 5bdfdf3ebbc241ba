import { type Decimal, shown, truncate, ZERO } from '../decimal.js';
import type { Inquiry } from '../engine/inquiry.js';
import { type Bounds, priced, type Sequence, type Step } from '../engine/step.js';
import type { Maturity } from '../instruments/contract.js';
import { rollTicker } from '../instruments/ticker.js';
import { signed } from '../procedures/curve-steps.js';
import { type Listing, validOffers } from '../procedures/evidence.js';
import { marketSteps, validTrades } from '../procedures/market-steps.js';
import {
  expiryStep,
  finalSettlement,
  foreignSettlement,
  isForeignHoliday,
  previousSettlement,
} from '../procedures/reference-steps.js';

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
    const listing: Listing = {
      ticker: rollTicker(code, front.month, q.maturity.month),
      code,
      month: q.maturity.month,
      trades: 'call',
      offers: 'best-orders',
    };
    const traded = validTrades(q, listing);
    const roll = traded.kind === 'priced' ? { bid: traded.value, ask: traded.value } : validOffers(q, listing);
    const far = (difference?: Decimal): Decimal | undefined =>
      difference && q.priceOf(front.ticker).plus(difference);
    return { bid: far(roll.bid), ask: far(roll.ask), through: listing.ticker };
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

/** §3.4 to §3.6 and §4.5: JSE, HSI, MIX and SJC, and WTI under the July 2017 criteria. */
export const foreignSettled: Sequence = ({ contract: { section, conversion } }) => [
  {
    steps: [
      // The index futures expire at the home exchange's final price; the commodities at its last daily one.
      ...(section.startsWith('§3') ? [finalSettlement(`${section}.2`)] : []),
      {
        procedure: 'REFERENCE',
        rule: section,
        observes: 'quote',
        apply: (q) => {
          const price = foreignSettlement(q);
          const [times, over] = conversion ?? [1, 1];
          return priced(
            price.times(times).div(over),
            `the settlement abroad, ${shown(price)}${conversion ? `, × ${times} / ${over}` : ''}`,
          );
        },
      },
    ],
  },
];

/** §5.1: T10. The reader turns CME's 32nds into decimals. */
export const treasury: Sequence = () => {
  const truncated =
    (name: string, what: string): Step['apply'] =>
    (q) => {
      const price = q.indicator(name, q.date, q.ticker);
      return priced(
        truncate(price, q.contract.decimals),
        `${what}, ${shown(price)}, truncated to ${q.contract.decimals} decimals`,
      );
    };
  const daily = truncated('FOREIGN_SETTLEMENT', "CME's settlement");
  return [
    {
      steps: [
        expiryStep('§5.1', (q) => previousSettlement(q, 'expiry repeats the last trading day')),
        {
          procedure: 'FIXING',
          rule: '§5.1',
          when: (q) => q.isLastTradingDay,
          observes: 'quote',
          apply: truncated('FINAL_SETTLEMENT', 'the first trade from 11:00 in New York'),
        },
        {
          procedure: 'REFERENCE',
          rule: '§5.1',
          observes: 'quote',
          apply: (q) => (isForeignHoliday(q) ? previousSettlement(q, 'CME published no price') : daily(q)),
        },
      ],
    },
  ];
};
