// The prior of a day of the inbox: B3's prices of the day before, over our run of it. The stored run's copy serves for
// whichever has been pruned.
import type { PriorLayer } from '../../assembly/sources.js';
import { refuse } from '../../base/problems.js';
import { listed } from '../../base/wording.js';
import type { AuditEntry } from '../../pricing/audit.js';
import type { Run } from '../../store/run.js';
import { keptPrior, settlementsAsPrior } from '../stored-run.js';
import { type Inbox, wasReadBy } from './inbox.js';
import type { InboxDay } from './open.js';
import { type Published, publishedAsPrior } from './published.js';

/** The part of a run's kept prior that was B3's. */
async function keptPublished(copy: Run, kept: PriorLayer): Promise<PriorLayer> {
  const ours = new Set(
    (await copy.audit()).filter(({ prior_from: from }) => from !== 'published').map(({ ticker }) => ticker),
  );
  const read: PriorLayer['read'] = async (reading) =>
    (await kept.read(reading)).filter(({ ticker }) => !ours.has(ticker));
  return { ...kept, isPublished: true, read, run: undefined };
}

/** The maturities that opened from B3's prices. */
async function openedFromPublished(copy: Run): Promise<AuditEntry[]> {
  return (await copy.audit()).filter(({ previous, prior_from: from }) => from === 'published' && previous);
}

/** Where B3's price has gone, a copy shows neither what ours was, nor whether that price is to stand. */
async function requireStillPublished(copy: Run, { records }: Published, day: InboxDay): Promise<void> {
  const published = new Set(records.map(({ ticker }) => ticker));
  const lost = (await openedFromPublished(copy))
    .map(({ ticker }) => ticker)
    .filter((ticker) => !published.has(ticker));
  const cure = day.prunedPrices.length > 0 ? listed(day.prunedPrices) : "that day's run, or those prices";
  if (lost.length > 0)
    refuse(`B3's prices of ${day.yesterday} no longer have ${listed(lost)}; put back ${cure}`, {
      code: 'not-kept',
    });
}

/**
 * Whether the copy serves though some files of B3's prices are left: they hold nothing that it has not read. A loose
 * file that corrected them was withdrawn, and not pruned.
 */
async function isCopyWhole(
  copy: Run,
  { records, found }: Published,
  pruned: readonly string[],
  inbox: Inbox,
): Promise<boolean> {
  if (pruned.length === 0 || !found.every((each) => wasReadBy(copy, each))) return false;
  if (pruned.every((key) => inbox.lostFolderOf(key))) return true;
  const left = new Map(records.map(({ ticker, settlement }) => [ticker, settlement]));
  return (await openedFromPublished(copy)).every(
    ({ ticker, previous = '' }) => left.get(ticker)?.eq(previous) ?? true,
  );
}

export async function priorsOf(
  inbox: Inbox,
  day: InboxDay,
  inInbox: Published | undefined,
): Promise<PriorLayer[]> {
  const { yesterday, pruned, prunedPrices, copy, dayBefore } = day;
  const [kept] = copy ? await keptPrior(copy, yesterday) : [];
  const isOursKept = pruned.has('prior') || pruned.has('run');
  const isTheirsKept = inInbox
    ? copy && (await isCopyWhole(copy, inInbox, prunedPrices, inbox))
    : pruned.has('published');
  const published = isTheirsKept ? undefined : inInbox;
  if (copy && published && (isOursKept || prunedPrices.length > 0))
    await requireStillPublished(copy, published, day);
  const layers = [
    published
      ? publishedAsPrior(published, yesterday)
      : copy && kept && isTheirsKept && (await keptPublished(copy, kept)),
    isOursKept ? kept && { ...kept, files: undefined } : dayBefore && settlementsAsPrior(dayBefore),
  ];
  return layers.flatMap((layer) => layer || []);
}
