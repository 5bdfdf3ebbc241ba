import type { Changes } from '../assembly/settle-day.js';
import { compareText } from '../base/collections.js';
import type { Day } from '../day/day.js';
import type { Exclusion, Override } from '../day/decisions.js';
import type { PriceContext } from '../inputs/cells/desk-prices.js';
import type { Source } from '../inputs/files/source.js';
import { readExclusions } from '../inputs/layouts/exclusions.js';
import { readOverrides } from '../inputs/layouts/overrides.js';
import { readingOf } from '../inputs/options.js';
import { KEPT } from '../store/render-run.js';
import { Run } from '../store/run.js';

/** A day's overrides and exclusions in one map: an override by its ticker, and an exclusion by `ticker:id`. */
export type Decisions = ReadonlyMap<string, Override | Exclusion>;

/** Each decision as text, by its key. */
export type Signatures = Readonly<Record<string, string>>;

export const exclusionKey = ({ ticker, id }: Pick<Exclusion, 'ticker' | 'id'>): string => `${ticker}:${id}`;

export function decisionsOf({
  overrides,
  exclusions,
}: Pick<Day, 'overrides' | 'exclusions'>): Map<string, Override | Exclusion> {
  return new Map<string, Override | Exclusion>([
    ...overrides,
    ...exclusions.map((each) => [exclusionKey(each), each] as const),
  ]);
}

export function asChanges(decisions: Decisions): Required<Pick<Changes, 'overrides' | 'exclusions'>> {
  const inOrder = [...decisions].sort(([a], [b]) => compareText(a, b));
  return {
    overrides: new Map(
      inOrder.flatMap(([ticker, each]) => ('settlement' in each ? [[ticker, each] as const] : [])),
    ),
    exclusions: inOrder.flatMap(([, each]) => ('settlement' in each ? [] : each)),
  };
}

/** Who approved it is no part of what was decided. */
export function signatureOf(decision: Override | Exclusion | undefined): string | undefined {
  return (
    decision &&
    JSON.stringify([
      'settlement' in decision ? decision.settlement.toFixed() : decision.id,
      decision.reason,
      decision.author,
    ])
  );
}

export function signaturesOf(decisions: Decisions): Signatures {
  return Object.fromEntries(
    [...decisions.keys()].sort(compareText).map((key) => [key, signatureOf(decisions.get(key)) ?? '']),
  );
}

/** Those that stand in a stored run, whether or not it settled their contracts. `prices` is today's view of the day. */
export async function storedDecisions(run: Run, prices: PriceContext): Promise<Decisions> {
  const reading = readingOf({});
  const kept = (name: string): Promise<Source[]> =>
    run.has(`${KEPT}/${name}.csv`) ? run.sources(`${KEPT}/${name}.csv`) : Promise.resolve([]);
  // Whether each still fits the day is for `settleDay` to say, once it is known to stand.
  const overrides = await readOverrides(
    await kept('overrides'),
    { catalogue: prices.catalogue, prior: new Map(), unlisted: () => undefined },
    reading,
  );
  const exclusions = await readExclusions(await kept('exclusions'), run.date, reading);
  reading.findings.throwIfProblems();
  return decisionsOf({ overrides, exclusions });
}
