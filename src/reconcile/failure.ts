import type { Totals } from './totals.js';

/** What `--fail-on` may name. */
export const FAILURES = ['difference', 'unexplained', 'missing'] as const;
export type Failure = (typeof FAILURES)[number];

const COUNTED_IN = { difference: 'differs', unexplained: 'unexplained', missing: 'missing' } as const;

/** Whether a reconciliation has any of these; by default, any difference. */
export function failsOn(
  { totals }: { readonly totals: Totals },
  failOn: readonly Failure[] = ['difference'],
): boolean {
  return failOn.some((failure) => totals[COUNTED_IN[failure]] > 0);
}
