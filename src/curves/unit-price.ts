import { Decimal, round, roundedQuotient, ZERO } from '../base/decimal.js';
import type { SettlementRecord } from '../day/settlement-record.js';
import { type Maturity, puDecimalsOf } from '../instruments/contract.js';
import { accrualRate, accrue, compound, compoundRate } from './compounding.js';

const FACE = new Decimal(100_000);

/** The PU of a rate, for the contracts that have one. */
export function unitPrice({ contract, businessDays, calendarDays }: Maturity, rate: Decimal): Decimal | undefined {
  if (!contract.unitPrice) return undefined;
  const factor = contract.unitPrice === 'linear' ? accrue(rate, calendarDays) : compound(rate, businessDays);
  return roundedQuotient(FACE, factor, puDecimalsOf(contract));
}

/** The quoted rate behind a PU. On expiry every rate gives 100,000, and this returns zero. */
export function rateOfUnitPrice({ contract, businessDays, calendarDays }: Maturity, pu: Decimal): Decimal {
  if (businessDays <= 0) return ZERO;
  const rate =
    contract.unitPrice === 'linear'
      ? accrualRate(FACE.div(pu), calendarDays)
      : compoundRate(FACE.div(pu), businessDays);
  return round(rate, contract.decimals);
}

/** Archives of the settlement page have the foreign rates' PUs among the plain prices. */
export function withPuInPlace(record: SettlementRecord, { contract }: Maturity): SettlementRecord {
  const { settlement, priceOrPu } = record;
  return contract.puDecimals && !priceOrPu && settlement?.gt(1000)
    ? { ...record, settlement: undefined, priceOrPu: settlement }
    : record;
}

/** A quote in its contract's terms. The maturity is seen from the quote's own date. */
export function pricesOf(record: SettlementRecord, maturity: Maturity): { settlement?: Decimal; pu?: Decimal } {
  const { settlement, priceOrPu } = withPuInPlace(record, maturity);
  if (!maturity.contract.unitPrice) return { settlement: settlement ?? priceOrPu };
  return { settlement: settlement ?? (priceOrPu && rateOfUnitPrice(maturity, priceOrPu)), pu: priceOrPu };
}
