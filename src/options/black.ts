import jStat from 'jstat';

export type OptionType = 'call' | 'put';

/** Option models are the one place for floats: their premiums are references, not settlements. */
export interface BlackTerms {
  readonly forward: number;
  readonly strike: number;
  readonly years: number;
  /** What the undiscounted value is multiplied by. */
  readonly discount: number;
}

const normal = (x: number): number => jStat.normal.cdf(x, 0, 1);

/** Black's model. Garman-Kohlhagen and Black-Scholes are this on their own forwards. With no time or volatility it is the intrinsic value. */
export function black(
  type: OptionType,
  { forward, strike, years, discount }: BlackTerms,
  volatility: number,
): { premium: number; delta: number } {
  const sign = type === 'call' ? 1 : -1;
  const deviation = volatility * Math.sqrt(years);
  if (deviation === 0 || forward <= 0) {
    const intrinsic = sign * (forward - strike);
    return { premium: discount * Math.max(intrinsic, 0), delta: (sign * (1 + Math.sign(intrinsic))) / 2 };
  }
  const d1 = Math.log(forward / strike) / deviation + deviation / 2;
  const delta = sign * normal(sign * d1);
  return { premium: discount * (forward * delta - sign * strike * normal(sign * (d1 - deviation))), delta };
}
