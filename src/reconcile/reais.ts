import { type Decimal, ZERO } from '../base/decimal.js';
import { ifAvailable } from '../curves/price-view.js';
import { unitPrice } from '../curves/unit-price.js';
import type { Maturity } from '../instruments/contract.js';
import { familyOf } from '../instruments/families.js';
import { reaisPer } from '../pricing/adjustments/daily.js';
import { Inquiry } from '../pricing/engine/inquiry.js';
import type { Ledger } from '../pricing/engine/ledger.js';
import type { OurPrice } from './our-price.js';
import type { PublishedByTicker, PublishedPrice } from './published-price.js';

const DOLLARS = ['PTAX', 'PTAX(t-1)', 'USD'];

/** An FRA holds no position of its own, so it is valued as the DDI of its month. */
function heldAs({ day }: Ledger, maturity: Maturity): Maturity {
  return familyOf(maturity.contract).isFra ? day.catalogue.maturity('DDI', maturity.month) : maturity;
}

/** Close enough to rank by, where the contract's own dollar rate was not supplied. */
function anyDollar({ day: { indicators, catalogue } }: Ledger, published: PublishedByTicker): Decimal | undefined {
  const futures = [...published.values()].filter(({ maturity }) => maturity.contract.code === 'DOL');
  const [front] = futures.sort((a, b) => a.maturity.calendarDays - b.maturity.calendarDays);
  return indicators.get('PTAX', catalogue.date) ?? front?.price.div(1000);
}

/**
 * What a difference is worth in one contract; for a price that we lack, the whole of it. Nothing, if a rate to convert
 * it is absent.
 */
export function reaisAtStake(
  ledger: Ledger,
  published: PublishedByTicker,
  b3: PublishedPrice,
  ours: OurPrice | undefined,
): Decimal | undefined {
  const held = heldAs(ledger, b3.maturity);
  const { point } = held.contract;
  if (!point) return undefined;
  const points = (price: Decimal): Decimal => unitPrice(held, price) ?? price;
  const theirs = (b3.maturity.contract.unitPrice && b3.record.priceOrPu) ?? points(b3.price);
  const rate =
    ifAvailable(() => reaisPer(new Inquiry(ledger, held), point.unit)) ??
    (DOLLARS.includes(point.unit) ? anyDollar(ledger, published) : undefined);
  const gap = theirs.minus(ours?.settlement ? points(ours.settlement) : ZERO).abs();
  return rate && gap.times(point.amount).times(rate);
}
