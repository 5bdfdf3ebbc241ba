/** A value as the annex writes it. */
export type AnnexValue =
  | string
  | { readonly start: string; readonly end: string }
  | readonly { readonly maturities: string; readonly key?: string }[];

/** What history says of one value of the annex. */
export interface Inference {
  /** The entry: a contract's code or a roll's. */
  readonly contract: string;
  /** The value's place in the entry, as `['groups', 0, 'min_quantity']`. */
  readonly path: readonly (string | number)[];
  /** Absent where the starting value is kept. */
  readonly value?: AnnexValue;
  /** The values that fit as well as any, where the evidence rules some out. */
  readonly range?: string;
  /** Sentences, for the annex's comments. */
  readonly evidence: readonly string[];
}

export function textOf(value: AnnexValue): string {
  if (typeof value === 'string') return value;
  if ('start' in value) return `${value.start}–${value.end}`;
  const fitted = value.filter(({ maturities }) => /\d/.test(maturities));
  return fitted
    .map(({ maturities, key }) => `from ${maturities.slice(0, 3)}${key ? ` (key ${key})` : ''}`)
    .join(', ');
}
