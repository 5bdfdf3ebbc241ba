import { join, resolve, sep } from 'node:path';
import type { LoadedDay } from '../assembly/load-day.js';
import { compareText, unique } from '../base/collections.js';
import { unlessRefused } from '../base/problems.js';
import type { IsoDate } from '../calendar/date.js';
import {
  type Decisions,
  decisionsOf,
  signatureOf,
  type Signatures,
  signaturesOf,
  storedDecisions,
} from '../desk/decisions.js';
import type { Need } from '../sources/inbox/day.js';
import type { Manifest } from '../store/manifest.js';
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
