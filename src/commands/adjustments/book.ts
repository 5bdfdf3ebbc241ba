// A book's daily adjustment, for each account and ticker, and its totals.
import { compareText, groupBy, memoized } from '../../base/collections.js';
import { type Decimal, fixed, sum } from '../../base/decimal.js';
import type { Fill, Holding } from '../../day/holdings.js';
import type { Maturity } from '../../instruments/contract.js';
import type { SettlementRow } from '../../outputs/settlements.js';
import type { Ledger } from '../../pricing/engine/ledger.js';
import { NoAmount, type NoAmountCode, type PerContract, perContract } from './per-contract.js';

/** A row of the CSV. Quantities are contracts, and are positive for a purchase of what is quoted. */
export type AdjustmentRow = {
  readonly account: string;
  readonly ticker: string;
  readonly opening: string;
  /** The net of the day's fills. */
  readonly traded: string;
  /** Zero on the day that the maturity expires. */
  readonly closing: string;
  /** Reais that the account receives, or pays if negative. Empty if there is no amount. */
  readonly adjustment_brl: string;
};

export interface AccountTotal {
  readonly account: string;
  /** Empty if any of the account's rows has no amount. */
  readonly adjustment_brl: string;
  /** The sum of the rows that have an amount. */
  readonly known_brl: string;
  /** The tickers that have none. */
  readonly without: readonly string[];
}

/** A row that has no amount. */
export interface Unadjusted {
  readonly account: string;
  readonly ticker: string;
  readonly code: NoAmountCode;
  readonly reason: string;
}

export interface BookAdjustment {
  /** By account, and then in the order of settlements.csv. */
  readonly rows: readonly AdjustmentRow[];
  readonly totals: readonly AccountTotal[];
  readonly unadjusted: readonly Unadjusted[];
}

interface Line {
  readonly account: string;
  readonly maturity: Maturity;
  readonly opening: number;
  readonly traded: number;
  readonly amount: Decimal | NoAmount;
}

const isFill = (holding: Holding): holding is Fill => 'price' in holding;
const netQuantity = (holdings: readonly Holding[]): number =>
  holdings.reduce((total, { quantity }) => total + quantity, 0);

/** The amount of one contract is cut to cents before it is multiplied, so that it agrees with settlements.csv. */
function amountOf(holdings: readonly Holding[], { held, boughtAt }: PerContract): Decimal | NoAmount {
  const amounts: Decimal[] = [];
  for (const holding of holdings) {
    const each = isFill(holding) ? boughtAt(holding.price) : held;
    if (each instanceof NoAmount) return each;
    amounts.push(each.times(holding.quantity));
  }
  return sum(amounts);
}

function rowOf({ account, maturity, opening, traded, amount }: Line, date: string): AdjustmentRow {
  return {
    account,
    ticker: maturity.ticker,
    opening: `${opening}`,
    traded: `${traded}`,
    closing: `${maturity.expiry === date ? 0 : opening + traded}`,
    adjustment_brl: amount instanceof NoAmount ? '' : fixed(amount, 2),
  };
}

function totalOf(account: string, lines: readonly Line[]): AccountTotal {
  const known = fixed(sum(lines.flatMap(({ amount }) => (amount instanceof NoAmount ? [] : amount))), 2);
  const without = lines.filter(({ amount }) => amount instanceof NoAmount).map(({ maturity }) => maturity.ticker);
  return { account, adjustment_brl: without.length > 0 ? '' : known, known_brl: known, without };
}

/** `holdings` are the opening positions and the fills together. */
export function adjustBook(
  ledger: Ledger,
  settlements: ReadonlyMap<string, SettlementRow>,
  holdings: readonly Holding[],
): BookAdjustment {
  const { catalogue } = ledger.day;
  const amountsIn = memoized((maturity: Maturity) =>
    perContract(ledger, maturity, settlements.get(maturity.ticker)),
  );
  const accounts = [...groupBy(holdings, ({ account }) => account)].sort(([a], [b]) => compareText(a, b));
  const lines = accounts.flatMap(([account, ofAccount]) => {
    const byMaturity = groupBy(ofAccount, ({ maturity }) => maturity);
    return catalogue.sorted(byMaturity.keys()).map((maturity): Line => {
      const own = byMaturity.get(maturity) ?? [];
      const traded = netQuantity(own.filter(isFill));
      const amount = amountOf(own, amountsIn(maturity));
      return { account, maturity, opening: netQuantity(own) - traded, traded, amount };
    });
  });
  return {
    rows: lines.map((line) => rowOf(line, catalogue.date)),
    totals: [...groupBy(lines, ({ account }) => account)].map(([account, own]) => totalOf(account, own)),
    unadjusted: lines.flatMap(({ account, maturity, amount }) =>
      amount instanceof NoAmount
        ? { account, ticker: maturity.ticker, code: amount.code, reason: amount.reason }
        : [],
    ),
  };
}
