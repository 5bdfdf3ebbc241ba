import type { SettledDay } from '../assembly/settle-day.js';
import { Decimal, fixed, truncate } from '../base/decimal.js';
import type { Warning } from '../base/problems.js';
import { listed } from '../base/wording.js';
import type { Catalogue } from '../day/catalogue.js';
import type { Contract } from '../instruments/contract.js';
import { type SettlementRow, settlementRows } from '../outputs/settlements.js';

/** A maturity whose price or procedure a rerun changed. */
export interface Move {
  readonly ticker: string;
  /** `settlement` is absent where it is unpriced. */
  readonly before: { readonly settlement?: string; readonly procedure: string };
  readonly after: { readonly settlement?: string; readonly procedure: string };
  /** In the contract's quote. */
  readonly change?: string;
  /** Reais a contract, for whoever is long the price or the PU. Absent if the day lacks a rate that it takes. */
  readonly reais?: string;
}

type Row = Partial<SettlementRow>;

const difference = (before?: string, after?: string): Decimal | undefined =>
  before && after ? new Decimal(after).minus(before) : undefined;

/** What changes hands is the adjustment. Where there is none, as for a new listing, a point in reais still has its worth. */
function reaisOf({ point }: Contract, was: Row, is: Row): Decimal | undefined {
  const points = difference(was.pu || was.settlement, is.pu || is.settlement);
  return (
    difference(was.adjustment_brl, is.adjustment_brl) ??
    (points && point?.unit === 'BRL' ? truncate(points.times(point.amount), 2) : undefined)
  );
}

function compare(was: Row, is: SettlementRow, catalogue: Catalogue): Move {
  const side = ({ settlement, procedure = '' }: Row): Move['before'] => ({
    settlement: settlement || undefined,
    procedure,
  });
  const contract = catalogue.contract(is.contract);
  const change = difference(was.settlement, is.settlement);
  const reais = contract && reaisOf(contract, was, is);
  return {
    ticker: is.ticker,
    before: side(was),
    after: side(is),
    change: change && fixed(change, Math.max(contract?.decimals ?? 0, change.decimalPlaces())),
    reais: reais && fixed(reais, 2),
  };
}

/** Every maturity of `after`, whether it moved or not. */
export function comparisonsBetween(
  before: readonly Row[],
  after: readonly SettlementRow[],
  catalogue: Catalogue,
): Move[] {
  const earlier = new Map(before.map((row) => [row.ticker, row]));
  return after.map((is) => compare(earlier.get(is.ticker) ?? {}, is, catalogue));
}

/** The maturities whose price, PU or procedure differs. */
export function movesBetween(
  before: readonly Row[],
  after: readonly SettlementRow[],
  catalogue: Catalogue,
): Move[] {
  const earlier = new Map(before.map((row) => [row.ticker, row]));
  const moved = after.filter(({ ticker, settlement, pu, procedure }) => {
    const was = earlier.get(ticker);
    return was?.settlement !== settlement || was.pu !== pu || was.procedure !== procedure;
  });
  return comparisonsBetween(before, moved, catalogue);
}

/** A later version may have corrected a price, which must not pass for the effect of a change. */
export function versionWarnings({ priced, day }: SettledDay, run: string, stored: readonly Row[]): Warning[] {
  const tickers = movesBetween(stored, settlementRows(priced), day.catalogue)
    .filter(({ before, after }) => before.settlement !== after.settlement)
    .map(({ ticker }) => ticker);
  const message = `${listed(tickers)}: this version prices them otherwise than ${run} did, with or without the change; verify --run ${run} lists the differences`;
  return tickers.length > 0 ? [{ code: 'computed-differently', message }] : [];
}
