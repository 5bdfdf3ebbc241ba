import { type Decimal, shown, wholeDigits } from '../base/decimal.js';
import type { Contract } from './contract.js';
import { familyOf } from './families.js';

/** A price this many times yesterday's, or this fraction of it, is in another unit. */
const SCALE = 20;

export function isOutOfScale(price: Decimal, reference: Decimal): boolean {
  const isAsLong = price.isPositive() && !price.isZero() && price.e === reference.e;
  return !isAsLong && reference.gt(0) && (price.gt(reference.times(SCALE)) || price.lt(reference.div(SCALE)));
}

/** A rate or a basis may pass through zero, and a share may be split or grouped. */
export function keepsItsScale(contract: Contract): boolean {
  const { range } = familyOf(contract);
  return contract.quotedAs !== 'rate' && range !== 'basis' && range !== 'share';
}

/** Why a quote cannot be in the contract's unit, if it cannot. These are the slips that give plausible wrong prices. */
export function implausiblePrice(contract: Contract, price: Decimal, previous?: Decimal): string | undefined {
  const { code, quotedAs, unitPrice } = contract;
  const { range } = familyOf(contract);
  if (quotedAs === 'rate') {
    // The front dollar coupon annualises a day's move of the dollar, and can reach hundreds of percent.
    const isCoupon = range === 'coupon';
    if (wholeDigits(price) > (isCoupon ? 4 : 3))
      return `${shown(price)} looks like a PU; give ${code}'s rate in percent a year${unitPrice ? ', or in a prior use the pu column' : ''}`;
    const isFraction =
      range === 'overnight-rate'
        ? price.isNegative() || wholeDigits(price) === 0
        : !isCoupon && previous?.gt(2) && price.gt(0) && price.lt(previous.div(SCALE));
    return isFraction && !price.isZero()
      ? `${shown(price)} looks like a fraction; give ${code} in percent a year (13.16, not 0.1316)`
      : undefined;
  }
  if (range === 'basis') return undefined; // A basis may be zero or negative.
  if (price.isNegative() || price.isZero()) return `${shown(price)} is not a price of ${code}; correct it`;
  if ((range === 'reais-per-thousand' || contract.underlying === 'DOL') && wholeDigits(price) < 3)
    return `${shown(price)} looks like reais per dollar; ${code} is quoted per US$1,000 (5847.377)`;
  if (range === 'per-thousand' && wholeDigits(price) < 3)
    return `${shown(price)} looks like a rate per unit; ${code} is quoted per 1,000`;
  return previous && keepsItsScale(contract) && isOutOfScale(price, previous)
    ? `${shown(price)} is out of scale with the prior settlement, ${shown(previous)}; check the unit and the decimal mark of both`
    : undefined;
}
