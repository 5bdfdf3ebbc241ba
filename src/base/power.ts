import { memoized } from './collections.js';
import { Decimal, digitsOf, tenTo } from './decimal.js';

// Powers as exp(y·ln x) in binary fixed point, with about twenty decimal digits more than a Decimal holds.
// Within the ranges below a logarithm or an exponential is off by less than 2^-168 of one, and the exponent
// multiplies that by at most 2^14. So a result is off by less than 2^-153 of itself, or 2^-40 of its 34th digit.
const BITS = 184n;
const UNIT = 1n << BITS;
const HALF = UNIT >> 1n;
/** Powers of ten: bases and results outside 10^±RANGE, and exponents above 10^4, are left to decimal.js. */
const RANGE = 3;
const MOST_EXPONENT = 10_000;
/** A result within 2^-20 of a tie in its last digit is left to decimal.js. */
const DOUBT = UNIT >> 20n;

/** Arguments are reduced to under 2^-24 by a table of exp(k/2^24), where seven terms of a series are enough. */
const STEP_BITS = 24;
const STEP_SHIFT = BITS - BigInt(STEP_BITS);
const EXP_TERMS = [5040n, 720n, 120n, 24n, 6n, 2n, 1n, 1n].map((factorial) => UNIT / factorial);
const LOG_TERMS = [7n, -6n, 5n, -4n, 3n, -2n, 1n].map((divisor) => UNIT / divisor);

function times(a: bigint, b: bigint): bigint {
  return (a * b) >> BITS;
}

function polynomial(coefficients: readonly bigint[], x: bigint): bigint {
  return coefficients.reduce((total, coefficient) => times(total, x) + coefficient);
}

/** exp(steps/2^24) by its whole series, with bits to spare. */
const tabulated = memoized((steps: number): bigint => {
  const spare = 32n;
  let total = 0n;
  for (let term = UNIT << spare, n = 1n; term !== 0n; n++) {
    total += term;
    term = (term * BigInt(steps)) / (n << BigInt(STEP_BITS));
  }
  return total >> spare;
});

function expOfSteps(steps: number): bigint {
  return times(times(tabulated(steps & 0xff), tabulated(steps & 0xff00)), tabulated(steps & ~0xffff));
}

function exp(x: bigint): bigint {
  const steps = x >> STEP_SHIFT;
  return times(expOfSteps(Number(steps)), polynomial(EXP_TERMS, x - (steps << STEP_SHIFT)));
}

/** The float only picks the table's entry; the series measures what is left. */
function ln(x: bigint): bigint {
  const steps = Math.round(Math.log(Number(x) / Number(UNIT)) * 2 ** STEP_BITS);
  const rest = times(x, expOfSteps(-steps)) - UNIT;
  return (BigInt(steps) << STEP_SHIFT) + times(polynomial(LOG_TERMS, rest), rest);
}

function toFixedPoint(value: Decimal): bigint {
  const digits = digitsOf(value);
  const whole = BigInt(digits) << BITS;
  const decimals = digits.length - 1 - value.e;
  const size = decimals > 0 ? whole / tenTo(decimals) : whole * tenTo(-decimals);
  return value.isNegative() ? -size : size;
}

/** Rounded to a Decimal's digits, or nothing if it is too near a tie to tell. */
function toDecimal(x: bigint): Decimal | undefined {
  let decimals = Decimal.precision - 1;
  if (x < UNIT) while (x * tenTo(decimals - Decimal.precision + 1) < UNIT) decimals++;
  else for (let whole = x >> BITS; whole >= 10n; whole /= 10n) decimals--;
  const scaled = x * tenTo(decimals) + HALF;
  const past = scaled & (UNIT - 1n);
  return past < DOUBT || past > UNIT - DOUBT ? undefined : new Decimal(`${scaled >> BITS}e-${decimals}`);
}

/** Just under ln(10^RANGE). */
const LARGEST_LOG = (UNIT * 69n) / 10n;

/** The exponent is n/d to a Decimal's digits, as it would be written with decimal.js. Counts of days that give one quotient are one fraction. */
const exponentOf = memoized(
  ([n, d]: readonly [number, number]) => toFixedPoint(new Decimal(n).div(d)),
  ([n, d]) => n / d,
);

export type Powers = (n: number, d: number) => Decimal;

/** `power` for one base, whose logarithm is taken once. */
export function powersOf(base: Decimal): Powers {
  const isInRange = base.isPositive() && !base.isZero() && base.e >= -RANGE && base.e < RANGE;
  const log = isInRange ? ln(toFixedPoint(base)) : undefined;
  const quickly = (n: number, d: number): Decimal | undefined => {
    if (log === undefined || !(Math.abs(n / d) <= MOST_EXPONENT)) return undefined;
    const x = times(log, exponentOf([n, d]));
    return x < LARGEST_LOG && x > -LARGEST_LOG ? toDecimal(exp(x)) : undefined;
  };
  return (n, d) => quickly(n, d) ?? base.pow(new Decimal(n).div(d));
}

/** base^(n/d) for two counts of days, with the digits that decimal.js gives, many times sooner. */
export function power(base: Decimal, n: number, d: number): Decimal {
  return powersOf(base)(n, d);
}
