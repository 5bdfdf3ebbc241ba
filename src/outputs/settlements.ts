import { type Decimal, fixed, shown } from '../base/decimal.js';
import { MEMORY } from '../day/day.js';
import { puDecimalsOf } from '../instruments/contract.js';
import { dailyAdjustment } from '../pricing/adjustments/daily.js';
import type { PositionAdjustment } from '../pricing/adjustments/swap-positions.js';
import type { PricedDay } from '../pricing/engine/stages.js';
import type { Table } from './csv.js';

/** Scripts are written against these: new ones go at the end. */
const COLUMNS = [
  'date',
  'ticker',
  'contract',
  'expiry',
  'settlement',
  'pu',
  'previous',
  'change',
  'procedure',
  'rule',
  'bound',
  'previous_carried',
  'adjustment_brl',
  ...MEMORY,
] as const;
type Column = (typeof COLUMNS)[number];

/** A row of settlements.csv. An empty cell is an empty string. */
export type SettlementRow = Readonly<Record<Column, string>>;

export function settlementRows({ ledger, settlements }: PricedDay): SettlementRow[] {
  const { prior, catalogue } = ledger.day;
  return settlements.map((settlement) => {
    const { maturity, price, memory } = settlement;
    const { ticker, contract, expiry } = maturity;
    const text = (value: Decimal | undefined, decimals = contract.decimals): string =>
      value ? fixed(value, decimals) : '';
    const kept = (value: Decimal | undefined): string => (value ? shown(value) : '');
    const previous = prior.get(ticker)?.settlement;
    const { carried, amount } = dailyAdjustment(ledger, settlement);
    return {
      date: catalogue.date,
      ticker,
      contract: contract.code,
      expiry,
      settlement: text(price),
      pu: text(settlement.pu, puDecimalsOf(contract)),
      previous: text(previous),
      change: text(previous && price?.minus(previous)),
      procedure: settlement.procedure,
      rule: settlement.rule,
      bound: settlement.bound ?? '',
      previous_carried: text(carried, contract.unitPrice ? puDecimalsOf(contract) : contract.decimals),
      adjustment_brl: text(amount, 2),
      open_interest: kept(memory.open_interest),
      carry: kept(memory.carry),
      roll_carry: kept(memory.roll_carry),
      spread: kept(memory.spread),
    };
  });
}

export const SETTLEMENT_NUMBERS: readonly Column[] = [
  'settlement',
  'pu',
  'previous',
  'change',
  'previous_carried',
  'adjustment_brl',
  ...MEMORY,
];
export const POSITION_NUMBERS = ['coupon_value', 'final_value', 'rate', 'adjustment_brl'];

export function settlementsTable(rows: readonly SettlementRow[]): Table<Column> {
  return { columns: COLUMNS, numeric: SETTLEMENT_NUMBERS, rows };
}

export function positionsTable(date: string, positions: readonly PositionAdjustment[]): Table {
  const rows = positions.map(({ account, ticker, couponValue, finalValue, rate, amount, note }) => ({
    date,
    account,
    ticker,
    coupon_value: couponValue.toFixed(),
    final_value: finalValue.toFixed(),
    rate: rate?.toFixed(),
    adjustment_brl: amount && fixed(amount, 2),
    note,
  }));
  return { columns: ['date', 'account', 'ticker', ...POSITION_NUMBERS, 'note'], numeric: POSITION_NUMBERS, rows };
}
