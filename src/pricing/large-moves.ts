import { groupBy } from '../base/collections.js';
import { Decimal, shown } from '../base/decimal.js';
import type { Warning } from '../base/problems.js';
import type { Day } from '../day/day.js';
import { DOLLAR_RATES, indicatorLabel } from '../day/indicators.js';
import { isWithinLimit, type SpreadLimit } from '../day/spread.js';
import { type Contract, formatPrice } from '../instruments/contract.js';
import { familyOf } from '../instruments/families.js';
import type { Settlement } from './engine/settlement.js';
import { afterEvent } from './steps/carried-previous.js';

// Ours, not B3's: moves that are rare in a market and usual in a typing slip.
const RATE_MOVE: SpreadLimit = { kind: 'difference', amount: new Decimal(1), text: '100bp' };
const CURRENCY_MOVE: SpreadLimit = { kind: 'percent', amount: new Decimal(5), text: '5%' };
const PRICE_MOVE: SpreadLimit = { kind: 'percent', amount: new Decimal(10), text: '10%' };

function usualLimit(contract: Contract): SpreadLimit | undefined {
  const { usualMove } = familyOf(contract);
  if (usualMove === 'none') return undefined;
  return contract.quotedAs === 'rate' ? RATE_MOVE : usualMove === 'currency' ? CURRENCY_MOVE : PRICE_MOVE;
}

function priceMoves(day: Day, contract: Contract, settlements: readonly Settlement[]): Warning[] {
  const own = day.annex.parameters.get(contract.code)?.maxMove;
  const limit = own ?? usualLimit(contract);
  if (!limit) return [];
  const moves = settlements.flatMap(({ maturity: { ticker, expiry }, price }) => {
    const prior = day.prior.get(ticker)?.settlement;
    // A rate has no meaning on its expiry.
    if (!price || !prior || (contract.quotedAs === 'rate' && expiry === day.catalogue.date)) return [];
    const previous = afterEvent(day, contract, prior);
    return isWithinLimit(limit, price.minus(previous).abs(), previous)
      ? []
      : {
          ticker,
          text: `${ticker} moved from ${formatPrice(contract, previous)} to ${formatPrice(contract, price)}`,
        };
  });
  const [first, ...others] = moves;
  if (first === undefined) return [];
  const also = others.length > 0 ? `, as did ${others.length} more of ${contract.code}` : '';
  const beyond = `beyond the ${own ? "annex's" : 'default'} max_move of ${limit.text}`;
  return [
    {
      code: 'large-move',
      message: `${first.text}, ${beyond}${also}; check its inputs`,
      contracts: [contract.code],
      tickers: moves.map(({ ticker }) => ticker),
    },
  ];
}

/** A wrong PTAX cancels out of DOL and shows only in the coupons, so it is held against yesterday's dollar future. */
function dollarMoves({ catalogue, maturities, prior, indicators }: Day): Warning[] {
  const front = maturities.find(
    ({ contract, ticker }) => contract.code === 'DOL' && prior.get(ticker)?.settlement,
  );
  const dollar = front && prior.get(front.ticker)?.settlement?.div(1000);
  if (!dollar) return [];
  return [catalogue.calendars.business.previous(catalogue.date), catalogue.date].flatMap((date) =>
    DOLLAR_RATES.flatMap((name) => {
      const value = indicators.get(name, date);
      if (!value || isWithinLimit(CURRENCY_MOVE, value.minus(dollar).abs(), dollar)) return [];
      const against = `over ${CURRENCY_MOVE.text} from the prior of ${front.ticker}, ${shown(dollar)} a dollar`;
      return [
        {
          code: 'large-move',
          message: `${indicatorLabel(name, date)} is ${shown(value)}, ${against}; check both`,
          contracts: ['DOL'],
          tickers: [front.ticker],
        },
      ];
    }),
  );
}

export function largeMoves(day: Day, settlements: readonly Settlement[]): Warning[] {
  const byContract = groupBy(settlements, ({ maturity }) => maturity.contract.code);
  return [
    ...dollarMoves(day),
    ...[...byContract.values()].flatMap((own) => (own[0] ? priceMoves(day, own[0].maturity.contract, own) : [])),
  ];
}
