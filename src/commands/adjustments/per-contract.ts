// What one contract pays or receives on a stored day. Prices are the stored run's own, and are never computed again.
import { Decimal, truncate } from '../../base/decimal.js';
import { MissingInput } from '../../curves/price-view.js';
import { unitPrice } from '../../curves/unit-price.js';
import type { Maturity } from '../../instruments/contract.js';
import type { SettlementRow } from '../../outputs/settlements.js';
import { reaisPer } from '../../pricing/adjustments/daily.js';
import { Inquiry } from '../../pricing/engine/inquiry.js';
import type { Ledger } from '../../pricing/engine/ledger.js';
import { carriedPrevious } from '../../pricing/steps/carried-previous.js';

/**
 * Why a maturity has no amount.
 * - `not-in-run`: the run did not settle it.
 * - `unpriced`: the run could not price it.
 * - `no-point-value`: the contract has no value for a point of its price.
 * - `missing-input`: the run lacked yesterday's price, or a rate that carries it or converts it to reais.
 * - `other-terms`: the version that stored the run valued the contract differently.
 */
export type NoAmountCode = 'not-in-run' | 'unpriced' | 'no-point-value' | 'missing-input' | 'other-terms';

export class NoAmount {
  constructor(
    readonly code: NoAmountCode,
    readonly reason: string,
  ) {}
}

/** Reais that one purchased contract receives. */
export interface PerContract {
  /** For a contract held since yesterday. */
  readonly held: Decimal | NoAmount;
  /** For a contract bought today at this quote. */
  readonly boughtAt: (price: Decimal) => Decimal | NoAmount;
}

const OTHER_TERMS = new NoAmount(
  'other-terms',
  'the run was stored by a version that valued this contract differently; run the day again',
);

function orMissing(compute: () => Decimal): Decimal | NoAmount {
  try {
    return compute();
  } catch (error) {
    if (!(error instanceof MissingInput)) throw error;
    return new NoAmount('missing-input', `it needs ${error.inputs.join(' and ')}; run the day again with that`);
  }
}

function without(code: NoAmountCode, reason: string): PerContract {
  const none = new NoAmount(code, reason);
  return { held: none, boughtAt: () => none };
}

export function perContract(ledger: Ledger, maturity: Maturity, stored: SettlementRow | undefined): PerContract {
  const { contract, ticker } = maturity;
  const { point } = contract;
  if (!point)
    return without('no-point-value', `${contract.code} is not adjusted by a value for each point of its price`);
  if (!stored) return without('not-in-run', 'the run did not settle it; check the ticker, or run the day with it');
  if (!stored.settlement) return without('unpriced', `the run left it unpriced; see b3-settle explain ${ticker}`);

  const today = new Decimal(stored.pu || stored.settlement);
  const inquiry = new Inquiry(ledger, maturity);
  const reaisPerPoint = orMissing(() => reaisPer(inquiry, point.unit).times(point.amount));
  // A purchase of a rate is a sale of its PU.
  const forBuyer = (amount: Decimal): Decimal => (contract.unitPrice ? amount.neg() : amount);
  const since = (from: Decimal, reais: Decimal): Decimal => truncate(today.minus(from).times(reais), 2);

  const whyNotHeld = (): NoAmount =>
    [orMissing(() => carriedPrevious(inquiry)), reaisPerPoint].find((figure) => figure instanceof NoAmount) ??
    OTHER_TERMS;

  const boughtAt = (price: Decimal): Decimal | NoAmount => {
    if (reaisPerPoint instanceof NoAmount) return reaisPerPoint;
    // A fill must be valued as the run valued a position.
    if (
      stored.adjustment_brl &&
      !since(new Decimal(stored.previous_carried), reaisPerPoint).eq(stored.adjustment_brl)
    )
      return OTHER_TERMS;
    return forBuyer(since(unitPrice(maturity, price) ?? price, reaisPerPoint));
  };

  return { held: stored.adjustment_brl ? forBuyer(new Decimal(stored.adjustment_brl)) : whyNotHeld(), boughtAt };
}
