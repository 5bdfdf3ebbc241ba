import { type Decimal, shown } from '../../../base/decimal.js';
import { addMonths, monthOf } from '../../../calendar/date.js';
import { forwardFactor, impliedCarry } from '../../../curves/carry.js';
import { compound } from '../../../curves/compounding.js';
import { around } from '../../../curves/interpolation.js';
import { missing } from '../../../curves/price-view.js';
import type { Catalogue } from '../../../day/catalogue.js';
import { sidePassing } from '../../../day/spread.js';
import type { Maturity } from '../../../instruments/contract.js';
import { rollTicker } from '../../../instruments/ticker.js';
import type { Inquiry } from '../../engine/inquiry.js';
import { type Outcome, priced, skipped } from '../../engine/outcome.js';
import type { Sequence, Stage, Step } from '../../engine/step.js';
import { carriedForward } from '../../steps/carried-spot.js';
import { signed } from '../../steps/curve-steps.js';
import { type Tradable, validOffers } from '../../steps/evidence.js';
import { offersMid, validTrades, windowAverage } from '../../steps/market-steps.js';
import { settlementIndexStep } from '../../steps/reference-steps.js';

/** The first maturity that does not expire today. IND lists the even months. */
export function frontIndex(catalogue: Catalogue, code: string): Maturity {
  for (let month = monthOf(catalogue.date); ; month = addMonths(month, 1)) {
    const maturity = catalogue.maturity(code, month);
    if (Number(month.slice(5)) % 2 === 0 && maturity.expiry > catalogue.date) return maturity;
  }
}

/** §3.1.2: the roll's call price, or else the mid of its offers, within those offers. */
function rollReference(q: Inquiry, tradable: Tradable): Outcome {
  const call = validTrades(q, tradable, { minimums: false });
  if (call.kind === 'refused') return call;
  if (call.kind !== 'priced') {
    const mid = offersMid(q, tradable);
    return { ...mid, explanation: `${call.explanation}; ${mid.explanation}` };
  }
  const offers = validOffers(q, tradable);
  const side = sidePassing(call.value, offers);
  const limit = side && offers[side];
  return limit ? priced(limit, `${call.explanation}, moved to the valid offer at ${shown(limit)}`) : call;
}

/** The carry in yesterday's prices, from yesterday's front. */
function carryYesterday(q: Inquiry, maturity: Maturity): Decimal {
  const { catalogue } = q.yesterday;
  const { code } = q.contract;
  return impliedCarry(q.yesterday, frontIndex(catalogue, code), catalogue.maturity(code, maturity.month));
}

/** §3.1.3 items 1 and 2; on an expiry day, §3.1.4. */
function carryOf(q: Inquiry, front: Maturity, isExpiryDay: boolean): { value: Decimal; source: string } {
  const supplied = q.optionalIndicator('CARRY', q.date, q.contract.code);
  if (supplied)
    return {
      value: supplied,
      source: q.day.mode.kind !== 'market' ? 'read from the longest published maturity' : 'the CARRY indicator',
    };
  const prior = q.day.prior.get(q.ticker);
  if (isExpiryDay && prior)
    return { value: carryYesterday(q, q.maturity), source: "implied by yesterday's prices" };
  if (prior?.roll_carry)
    return {
      value: q.noted(`prior roll_carry ${q.ticker}`, prior.roll_carry),
      source: 'that of the last day on which a roll priced it',
    };
  const { before } = around(q.siblings, q.maturity);
  if (before && before.ticker !== front.ticker)
    return { value: impliedCarry(q, front, before), source: `implied by ${before.ticker}` };
  if (prior?.carry)
    return { value: q.noted(`prior carry ${q.ticker}`, prior.carry), source: 'the one used yesterday' };
  return {
    value: prior ? carryYesterday(q, q.maturity) : missing(`the prior settlement of ${q.ticker}`, 'prior'),
    source: "implied by yesterday's prices",
  };
}

function laterMaturities(front: Maturity, isExpiryDay: boolean): Stage {
  const byRoll: Step = {
    procedure: 'P1',
    rule: isExpiryDay ? '§3.1.4 eq. 3.5' : '§3.1.3 eq. 3.1',
    observes: 'outside',
    apply: (q) => {
      const code = q.contract.roll ?? q.contract.code;
      const ticker = rollTicker(code, front.month, q.maturity.month);
      const roll = rollReference(q, {
        ticker,
        code,
        month: q.maturity.month,
        trades: 'call',
        offers: 'best-orders',
      });
      if (roll.kind !== 'priced')
        return { ...roll, explanation: `${ticker} has no reference price: ${roll.explanation}` };
      const near = q.priceOf(front.ticker);
      return priced(near.plus(roll.value), `${shown(near)} + ${ticker}, where ${roll.explanation}`, {
        roll: roll.value,
      });
    },
  };
  const byCarry: Step = {
    procedure: 'P2',
    rule: isExpiryDay ? '§3.1.4 eq. 3.6' : '§3.1.3 eq. 3.2',
    apply: (q) => {
      const near = q.priceOf(front.ticker);
      const { value: carry, source } = carryOf(q, front, isExpiryDay);
      const interest = forwardFactor(q, front, q.maturity);
      const days = q.maturity.businessDays - front.businessDays;
      const formula = `${shown(near)} × ${shown(interest)} / (1 + ${signed(carry)}/100)^(${days}/252); the carry is ${source}`;
      return priced(near.times(interest).div(compound(carry, days)), formula, { carry, interest, days });
    },
  };
  return {
    needs: ['DI1'],
    steps: [byRoll, byCarry],
    remember: (q, price) => {
      const procedure = q.procedureOf(q.maturity);
      const carry =
        procedure === 'P2' ? carryOf(q, front, isExpiryDay).value : impliedCarry(q, front, q.maturity, price);
      return procedure === 'P1' || procedure === 'GIVEN' ? { carry, roll_carry: carry } : { carry };
    },
  };
}

/** §3.1: IND. */
export const ibovespa: Sequence = ({ catalogue, contract }) => {
  const front = frontIndex(catalogue, contract.code);
  const expiring = catalogue.maturity(contract.code, addMonths(front.month, -2));
  const isExpiryDay = expiring.expiry === catalogue.date;
  const fromSettlementIndex: Step = {
    procedure: 'PARITY',
    rule: '§3.1.4 eq. 3.7',
    when: (q) => isExpiryDay && q.ticker === front.ticker,
    apply: (q) => {
      if (!q.day.prior.has(q.ticker)) return skipped("it needs yesterday's carry");
      q.warn(
        'no-window-trades',
        'the new front had no trades in its window, so it was carried forward from the settlement index',
      );
      return carriedForward(q, q.priceOf(expiring.ticker), carryYesterday(q, q.maturity));
    },
  };
  return [
    {
      covers: ({ month }) => month <= front.month,
      needs: isExpiryDay ? ['DI1'] : [],
      steps: [settlementIndexStep('§3.1.4 a'), windowAverage('§3.1.1'), fromSettlementIndex],
    },
    laterMaturities(front, isExpiryDay),
  ];
};
