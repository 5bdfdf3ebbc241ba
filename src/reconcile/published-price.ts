import { Decimal, exactly } from '../base/decimal.js';
import { pricesOf, unitPrice, withPuInPlace } from '../curves/unit-price.js';
import type { Catalogue } from '../day/catalogue.js';
import type { SettlementRecord } from '../day/settlement-record.js';
import { type Maturity, puDecimalsOf } from '../instruments/contract.js';
import { implausiblePrice } from '../instruments/plausibility.js';
import type { OurPrice } from './our-price.js';
import type { ReconciliationRow } from './row.js';

/** B3's side of a comparison, for a contract with a rule. */
export interface PublishedPrice {
  readonly record: SettlementRecord;
  readonly maturity: Maturity;
  /** In the contract's own quote. Where only the PU is published, it is the rate behind it. */
  readonly price: Decimal;
}

export type PublishedByTicker = ReadonlyMap<string, PublishedPrice>;

const LEAST_PU = new Decimal(1000);

/** Why a record's figures cannot be in the contract's unit, if they cannot. */
export function wrongUnitOf(record: SettlementRecord, maturity: Maturity): string | undefined {
  const { settlement, priceOrPu } = withPuInPlace(record, maturity);
  const { contract } = maturity;
  if (contract.unitPrice && priceOrPu?.lt(LEAST_PU)) return `${exactly(priceOrPu)} looks like a rate, not a PU`;
  const quote = settlement ?? (contract.unitPrice ? undefined : priceOrPu);
  return quote && implausiblePrice(contract, quote);
}

/** A figure in another unit is left out, so that no other price is computed from it. */
export function publishedPrices(records: readonly SettlementRecord[], catalogue: Catalogue): PublishedByTicker {
  const prices = new Map<string, PublishedPrice>();
  for (const record of records) {
    const maturity = catalogue.find(record.ticker);
    const price = maturity && !wrongUnitOf(record, maturity) && pricesOf(record, maturity).settlement;
    if (maturity && price) prices.set(record.ticker, { record: withPuInPlace(record, maturity), maturity, price });
  }
  return prices;
}

/** Some files give every volume as zero on a day that had trades. */
export function hasVolumes(records: readonly SettlementRecord[]): boolean {
  return records.some(({ traded }) => (traded ?? 0) > 0);
}

/** Whether a price gives every figure that B3 published, to the last decimal. */
export function reproduces(candidate: Decimal | undefined, { record, maturity, price }: PublishedPrice): boolean {
  const pu = maturity.contract.unitPrice && record.priceOrPu;
  if (!candidate || !pu) return candidate?.eq(price) ?? false;
  // Near its expiry one PU stands for several rates, so a rate is compared only if it was published.
  return (!record.settlement || candidate.eq(price)) && unitPrice(maturity, candidate)?.eq(pu) === true;
}

/** A published figure beside ours. */
export interface Figure {
  readonly field: ReconciliationRow['field'];
  readonly computed?: Decimal;
  readonly published: Decimal;
  readonly decimals: number;
  readonly isEqual: boolean;
  /** By more than the tolerance. */
  readonly differs: boolean;
}

/**
 * The figure to show: the quote, or the PU where that alone is published or is out. A PU is not held to a tolerance
 * that its rate meets.
 */
export function figureOf(
  record: SettlementRecord,
  maturity: Maturity | undefined,
  ours: OurPrice | undefined,
  tolerance: Decimal,
): Figure | undefined {
  const figure = (field: Figure['field'], published: Decimal, decimals: number): Figure => {
    const computed = ours?.[field];
    const isEqual = computed?.eq(published) ?? false;
    const differs = !!computed && !isEqual && computed.minus(published).abs().gt(tolerance);
    return {
      field,
      computed,
      published,
      isEqual,
      differs,
      decimals: Math.max(decimals, published.decimalPlaces()),
    };
  };
  const hasPu = maturity?.contract.unitPrice !== undefined;
  const price = hasPu ? record.settlement : (record.settlement ?? record.priceOrPu);
  const quote = price && figure('settlement', price, maturity?.contract.decimals ?? 0);
  const pu =
    hasPu && record.priceOrPu ? figure('pu', record.priceOrPu, puDecimalsOf(maturity.contract)) : undefined;
  return !quote || (pu?.differs && quote.isEqual) ? pu : quote;
}
