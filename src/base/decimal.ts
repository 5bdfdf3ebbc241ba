import { Decimal as Shared } from 'decimal.js';
import { memoized } from './collections.js';

/** A private clone, so that a host program's decimal.js settings cannot move a price. */
export const Decimal = Shared.clone({
  precision: 34,
  rounding: Shared.ROUND_HALF_UP,
  toExpNeg: -40,
  toExpPos: 40,
});
export type Decimal = Shared;

// V8 keeps the settings of these two in a slow dictionary until they have an heir, and every operation reads them.
for (const parent of [Shared, Decimal]) void class extends parent {};
// And once it has seen these fields hold anything, it neither boxes them nor compiles all their readers again.
Object.assign(new Decimal(0), { s: null, e: null, d: null });

export const ZERO = new Decimal(0);
export const ONE = new Decimal(1);

/** Ties go away from zero. */
export function round(value: Decimal, decimals: number): Decimal {
  return value.decimalPlaces() <= decimals ? value : value.toDecimalPlaces(decimals, Decimal.ROUND_HALF_UP);
}

export function truncate(value: Decimal, decimals: number): Decimal {
  return value.toDecimalPlaces(decimals, Decimal.ROUND_DOWN);
}

export function sum(values: readonly Decimal[]): Decimal {
  return values.reduce((total, value) => total.plus(value), ZERO);
}

export function mean(values: readonly Decimal[]): Decimal {
  return sum(values).div(values.length);
}

/** Before the point, without a leading zero. Far cheaper than a comparison. */
export function wholeDigits(value: Decimal): number {
  if (!value.isFinite()) return Infinity;
  return value.isZero() ? 0 : Math.max(value.e + 1, 0);
}

/** decimal.js keeps its digits in words of seven. */
const WORD_DIGITS = 7;

/** A finite value's digits from the first significant one, which stands at 10^value.e. Zeros may trail. */
export function digitsOf({ d: words }: Decimal): string {
  let digits = '';
  // The words may be stored as floats, which print far more slowly than small integers.
  for (const word of words) digits += digits ? `${word | 0}`.padStart(WORD_DIGITS, '0') : `${word | 0}`;
  return digits;
}

export const tenTo = memoized((exponent: number) => 10n ** BigInt(exponent));

/** A quotient is worked out to this many digits past those wanted, which shows whether it is near a tie. */
const GUARD_DIGITS = 6;
const GUARD = tenTo(GUARD_DIGITS);
const TIE = tenTo(GUARD_DIGITS) / 2n;

/** `round(a.div(b), decimals)`, without the digits that the rounding would throw away. */
export function roundedQuotient(a: Decimal, b: Decimal, decimals: number): Decimal {
  const wanted = a.e - b.e + decimals + GUARD_DIGITS;
  if (a.isPositive() && b.isPositive() && !b.isZero() && wanted >= 0 && wanted < Decimal.precision - 1) {
    const top = digitsOf(a);
    const bottom = digitsOf(b);
    const scaled = (BigInt(top) * tenTo(wanted + bottom.length)) / (BigInt(bottom) * tenTo(top.length));
    // From just below a tie, the division's own rounding may reach it.
    if (scaled % GUARD !== TIE - 1n) return new Decimal(`${(scaled + TIE) / GUARD}e-${decimals}`);
  }
  return round(a.div(b), decimals);
}

/** Text with exactly these decimals, and never a negative zero. */
export function fixed(value: Decimal, decimals: number): string {
  if (!value.isFinite()) return value.toString();
  const rounded = round(value, decimals);
  const point = Math.max(wholeDigits(rounded), 1);
  const digits = ('0'.repeat(Math.max(-rounded.e, 0)) + digitsOf(rounded)).padEnd(point + decimals, '0');
  const whole = (rounded.isNegative() && !rounded.isZero() ? '-' : '') + digits.slice(0, point);
  return decimals > 0 ? `${whole}.${digits.slice(point, point + decimals)}` : whole;
}

/** Every digit, and no more. */
export function exactly(value: Decimal): string {
  return fixed(value, value.decimalPlaces());
}

/** An intermediate figure as the audit prints it. */
export function shown(value: Decimal): string {
  return exactly(round(value, 10));
}
