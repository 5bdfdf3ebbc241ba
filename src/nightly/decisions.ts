import { join, resolve, sep } from 'node:path';
import type { LoadedDay } from '../assembly/load-day.js';
import { compareText, unique } from '../base/collections.js';
import { unlessRefused } from '../base/problems.js';
import type { IsoDate } from '../calendar/date.js';
import { type DecisionChange, rerunWith } from '../desk/decide.js';
import {
  type Decisions,
  decisionsOf,
  signatureOf,
  type Signatures,
  signaturesOf,
  storedDecisions,
} from '../desk/decisions.js';
import { describeProposal, isSameChange, propose, proposedChange } from '../desk/propose.js';
import { ownerOf } from '../host/login.js';
import type { Need } from '../sources/inbox/open.js';
import type { Manifest } from '../store/manifest.js';
import { readProposals, withProposals, writeProposal } from '../store/proposals.js';
import { readRun, Run } from '../store/run.js';
import { runsOf } from '../store/runs.js';
import type { Night } from './night.js';

/** What the inbox held when a night last settled the day. */
async function lastSeen(out: string, date: IsoDate): Promise<Signatures> {
  for (const stored of (await runsOf(out, date)).reverse()) {
    const seen = (await unlessRefused(readRun(stored)))?.manifest.nightly?.overrides;
    if (seen) return seen;
  }
  return {};
}

/** Whether a run by hand took its overrides from the inbox, and from nowhere else. */
function tookFromInbox({ inputs, inputs_from: start = '.', nightly }: Manifest, inbox: string): boolean {
  const files = inputs.filter(({ role }) => role === 'overrides' || role === 'exclusions');
  return !nightly && files.every(({ file }) => resolve(start, file).startsWith(join(resolve(inbox), sep)));
}

export interface Merged {
  /** Those of the latest run. */
  readonly standing: Decisions;
  readonly wanted: Decisions;
  /** The inbox's, as this night and the last saw them. */
  readonly seen: Signatures;
  readonly seenBefore: Signatures;
}

/**
 * The latest run's decisions, with what has changed in the inbox since. So one that the desk added stays, one that it
 * withdrew stays withdrawn, and a row removed from the inbox takes with it only what it decided.
 */
export async function mergeDecisions(
  { request }: Night,
  loaded: LoadedDay,
  latest: Run | undefined,
  pruned: ReadonlySet<Need>,
): Promise<Merged> {
  const standing: Decisions = latest ? await storedDecisions(latest, loaded.prices) : new Map();
  const seenBefore = !latest
    ? {}
    : tookFromInbox(latest.manifest, request.inbox)
      ? signaturesOf(standing)
      : await lastSeen(request.out, latest.date);
  const isPruned = (key: string): boolean => pruned.has(key.includes(':') ? 'exclusions' : 'overrides');
  const inInbox = decisionsOf(loaded.day);
  const wanted = new Map(standing);
  const seen: Record<string, string> = {};
  for (const key of unique([...Object.keys(seenBefore), ...inInbox.keys()]).sort(compareText)) {
    const row = inInbox.get(key);
    const now = isPruned(key) ? seenBefore[key] : signatureOf(row);
    if (now !== undefined) seen[key] = now;
    if (isPruned(key)) continue;
    // A run by hand that lacks one of the inbox's rows has not withdrawn it.
    const isNews = now !== seenBefore[key] || (!latest?.manifest.nightly && !standing.has(key));
    if (row && isNews && now !== signatureOf(standing.get(key))) wanted.set(key, { ...row, approval: undefined });
    if (!row && signatureOf(standing.get(key)) === seenBefore[key]) wanted.delete(key);
  }
  return { standing, wanted, seen, seenBefore };
}

/** Under approval a night changes no decision. The inbox's rows count as seen only while they stand. */
export function onlyApproved({ standing, seen, seenBefore }: Merged): Pick<Merged, 'wanted' | 'seen'> {
  const keys = [...standing.keys()].sort(compareText);
  const inEffect = keys
    .map((key) => [key, signatureOf(standing.get(key))] as const)
    .filter(([key, signature]) => signature === seen[key] || signature === seenBefore[key]);
  const withdrawn = Object.entries(seen).filter(([key, signature]) => signature === seenBefore[key]);
  const all = [...withdrawn, ...inEffect].sort(([a], [b]) => compareText(a, b));
  return { wanted: standing, seen: Object.fromEntries(all.map(([key, signature = '']) => [key, signature])) };
}

/** Proposes, once each, what the inbox would change in the day's latest run. A proposal whose row has gone lapses. */
export async function proposeFromInbox(
  { request: { out }, inbox }: Night,
  run: Run,
  { standing, wanted }: Merged,
): Promise<string[]> {
  const changes = unique([...wanted.keys(), ...standing.keys()])
    .map((key): DecisionChange => ({
      key,
      to: wanted.get(key),
      reason: 'Removed from the inbox',
      author: 'nightly',
      ...wanted.get(key),
      isFromInbox: true,
    }))
    .filter(({ key, to }) => signatureOf(to) !== signatureOf(standing.get(key)));
  const earlier = (await readProposals(out, run.date)).filter(
    ({ from_inbox: isFromInbox, state }) => isFromInbox && ['pending', 'rejected'].includes(state),
  );
  const gone = earlier
    .filter(
      (proposal) =>
        proposal.state === 'pending' && !changes.some((change) => isSameChange(change, proposedChange(proposal))),
    )
    .map(({ id }) => id);
  if (gone.length > 0)
    await withProposals(out, run.date, (all) =>
      Promise.all(
        all
          .filter(({ id, state }) => gone.includes(id) && state === 'pending')
          .map((each) => writeProposal(out, { ...each, state: 'lapsed' })),
      ),
    );

  const lines: string[] = [];
  for (const change of changes.filter(
    (each) => !earlier.some((proposal) => isSameChange(each, proposedChange(proposal))),
  )) {
    const [found] = change.to ? inbox.find('settlement' in change.to ? 'overrides' : 'exclusions', run.date) : [];
    // Nobody can tell who removed a row, so any login may approve that.
    const login = found ? ownerOf(found.file.uid) : { name: 'the inbox' };
    const rerun = await unlessRefused(rerunWith(change, run, out));
    lines.push(describeProposal(await propose(out, change, run, rerun?.result.moves ?? [], login)));
  }
  return lines;
}
