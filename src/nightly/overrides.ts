import { unique } from '../base/collections.js';
import { Decimal } from '../base/decimal.js';
import type { Override } from '../day/decisions.js';
import { readRun } from '../store/run.js';
import { runsOf, type StoredRun } from '../store/runs.js';

type Overrides = ReadonlyMap<string, Override>;
/** Each override as text, by ticker. */
type Signatures = Readonly<Record<string, string>>;

const signatureOf = ({ settlement, reason, author }: Override): string =>
  JSON.stringify([settlement.toFixed(), reason, author]);

export function signaturesOf(overrides: Overrides): Signatures {
  return Object.fromEntries(
    [...overrides].map(([ticker, each]) => [ticker, signatureOf(each)]).sort(),
  ) as Signatures;
}

async function overridesOf(run: StoredRun): Promise<Overrides> {
  return new Map(
    (await (await readRun(run)).audit()).flatMap(({ ticker, settlement, override }) =>
      override && settlement
        ? [
            [
              ticker,
              { settlement: new Decimal(settlement), reason: override.reason, author: override.author },
            ] as const,
          ]
        : [],
    ),
  );
}

/** What the inbox held when a night last settled the day. */
async function lastSeen(out: string, { date }: StoredRun): Promise<Signatures> {
  for (const run of (await runsOf(out, date)).reverse()) {
    const { nightly } = (await readRun(run)).manifest;
    if (nightly) return nightly.overrides;
  }
  return {};
}

/**
 * The latest run's overrides, with what has changed in the inbox since. So one that the desk added stays, one that it
 * withdrew stays withdrawn, and a row removed from the inbox takes with it only the price that it set.
 */
export async function mergeOverrides(
  out: string,
  latest: StoredRun,
  inInbox: Overrides | 'pruned',
): Promise<{ overrides: Overrides; seen: Signatures }> {
  const [before, overrides] = [await lastSeen(out, latest), new Map(await overridesOf(latest))];
  if (inInbox === 'pruned') return { overrides, seen: before };
  const [seen, standing] = [signaturesOf(inInbox), signaturesOf(overrides)];
  for (const ticker of unique([...Object.keys(before), ...inInbox.keys()])) {
    const row = inInbox.get(ticker);
    if (row && seen[ticker] !== before[ticker]) overrides.set(ticker, row);
    if (!row && standing[ticker] === before[ticker]) overrides.delete(ticker);
  }
  return { overrides, seen };
}
