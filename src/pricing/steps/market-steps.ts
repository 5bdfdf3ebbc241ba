import { unique } from '../../base/collections.js';
import { shown } from '../../base/decimal.js';
import { count } from '../../base/wording.js';
import type { Trade } from '../../day/trade.js';
import { totalQuantity, weightedAverage } from '../../day/units.js';
import type { Inquiry } from '../engine/inquiry.js';
import { type Outcome, priced, refused, skipped } from '../engine/outcome.js';
import type { Step } from '../engine/step.js';
import {
  closingTrades,
  indirect,
  noTrades,
  ownTradable,
  requireMarket,
  requireTape,
  type Tradable,
  validOffers,
} from './evidence.js';

export interface TradeTest {
  /** False where any trade will do. */
  readonly minimums?: boolean;
  readonly indirectOnly?: boolean;
}

export function averageOfTrades(trades: readonly Trade[], where: string): Outcome {
  if (trades.length === 0) return skipped(`no trades in ${where}`, { quantity: 0, trades: 0 });
  const value = weightedAverage(trades);
  const quantity = totalQuantity(trades);
  const explanation = `${count(quantity, 'contract')} in ${count(trades.length, 'trade')} in ${where} average ${shown(value)}`;
  return priced(value, explanation, { quantity, trades: trades.length });
}

/** General provisions (i): the valid trades of the window or of the call. */
export function validTrades(
  q: Inquiry,
  tradable: Tradable,
  { minimums = true, indirectOnly = false }: TradeTest = {},
): Outcome {
  const closing = closingTrades(q, tradable);
  if (!closing) return skipped(noTrades(q));
  const { trades, direct, note } = indirectOnly
    ? indirect(closing.trades)
    : { trades: closing.trades, direct: [], note: '' };
  q.noteTrades(tradable.ticker, closing.where, trades, direct);
  const where = closing.where + note;
  const prices = unique(trades.map(({ price }) => price)).length;
  if (tradable.trades === 'call' && prices > 1) {
    return refused(
      `${where} has trades at ${prices} prices, and a call strikes only one; correct the call times in the annex, or add a phase column`,
    );
  }
  if (minimums && trades.length > 0) {
    const { minQuantity, minTrades } = q.group(tradable.code, tradable.month);
    const quantity = totalQuantity(trades);
    const figures = { quantity, trades: trades.length, min_quantity: minQuantity, min_trades: minTrades };
    const short = (found: string, needed: number): Outcome =>
      skipped(`${found} in ${where}, ${needed} needed`, { ...figures, would_give: weightedAverage(trades) });
    if (quantity < minQuantity) return short(count(quantity, 'contract'), minQuantity);
    if (trades.length < minTrades) return short(count(trades.length, 'trade'), minTrades);
    return { ...averageOfTrades(trades, where), figures };
  }
  return averageOfTrades(trades, where);
}

export function offersMid(q: Inquiry, tradable: Tradable): Outcome {
  const { bid, ask, mid, explanation, notSupplied, figures } = validOffers(q, tradable);
  return mid
    ? priced(mid, `${explanation}: ${shown(mid)}`, { bid, ask, ...figures })
    : skipped(explanation, { bid, ask, ...figures, not_supplied: notSupplied });
}

export const WITHIN_OFFERS = [validOffers];

/** P1 and P2, as nearly every contract with a market of its own has them. `bounded` holds both to the valid offers. */
export function marketSteps(rule: string, options: TradeTest & { readonly bounded?: boolean } = {}): Step[] {
  const bounds = options.bounded ? WITHIN_OFFERS : undefined;
  return [
    {
      procedure: 'P1',
      rule,
      observes: 'market',
      bounds,
      apply: (q) => {
        requireMarket(q);
        return validTrades(q, ownTradable(q), options);
      },
    },
    {
      procedure: 'P2',
      rule,
      observes: 'market',
      bounds,
      apply: (q) => offersMid(q, ownTradable(q)),
    },
  ];
}

/** The plain average of the window, whatever the contract's other maturities use. */
export function windowAverage(rule: string, test: TradeTest = {}): Step {
  return {
    procedure: 'VWAP',
    rule,
    observes: 'market',
    apply: (q) => {
      requireTape(q, q.ticker);
      return validTrades(q, { ...ownTradable(q), trades: 'window' }, { ...test, minimums: false });
    },
  };
}
