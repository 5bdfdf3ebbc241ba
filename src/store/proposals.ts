// <out>/<date>/proposals/1.json is the day's first proposal. None is ever removed.
import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import * as v from 'valibot';
import { refuse } from '../base/problems.js';
import type { IsoDate } from '../calendar/date.js';
import { replaceFiles, unlessAbsent } from './atomic.js';
import { withLock } from './lock.js';

const LAYOUT = 1;

const SIDE = v.object({ settlement: v.optional(v.string()), procedure: v.string() });
const PROPOSAL = v.object({
  /** As `2025-05-28.1`. */
  id: v.string(),
  date: v.string(),
  /** A proposal from the inbox lapses when its row is removed or changed. */
  state: v.picklist(['pending', 'approved', 'rejected', 'lapsed']),
  ticker: v.string(),
  /** The price, for an override. */
  price: v.optional(v.string()),
  /** The trade's id, for an exclusion. */
  trade: v.optional(v.string()),
  /** It takes the override or the exclusion away. */
  withdraw: v.boolean(),
  reason: v.string(),
  author: v.string(),
  from_inbox: v.boolean(),
  proposed_by: v.string(),
  proposed_by_uid: v.optional(v.number()),
  proposed_at: v.string(),
  /** The run that the moves were worked out on, and when that was stored. */
  base: v.object({ run: v.string(), created: v.string() }),
  moves: v.array(
    v.object({
      ticker: v.string(),
      before: SIDE,
      after: SIDE,
      change: v.optional(v.string()),
      reais: v.optional(v.string()),
    }),
  ),
  decided_by: v.optional(v.string()),
  decided_at: v.optional(v.string()),
  /** Why it was rejected. */
  verdict: v.optional(v.string()),
  /** The run that its approval stored. */
  run: v.optional(v.string()),
});

export type Proposal = v.InferOutput<typeof PROPOSAL>;

const proposalsFolder = (out: string, date: IsoDate): string => join(out, date, 'proposals');

/** Oldest first. */
export async function readProposals(out: string, date: IsoDate): Promise<Proposal[]> {
  const folder = proposalsFolder(out, date);
  const names = ((await readdir(folder).catch(unlessAbsent)) ?? []).filter((name) => /^\d+\.json$/.test(name));
  const proposals: Proposal[] = [];
  for (const file of names
    .sort((a, b) => Number.parseInt(a) - Number.parseInt(b))
    .map((name) => join(folder, name))) {
    const { success, output } = v.safeParse(
      v.pipe(v.string(), v.parseJson(), PROPOSAL),
      await readFile(file, 'utf8'),
    );
    proposals.push(
      success ? output : refuse('it is not a proposal as it was written; restore it from a backup', { file }),
    );
  }
  return proposals;
}

export async function pendingProposals(out: string, dates: readonly IsoDate[]): Promise<Proposal[]> {
  const all: Proposal[] = [];
  for (const date of dates) all.push(...(await readProposals(out, date)));
  return all.filter(({ state }) => state === 'pending');
}

export const numberOfProposal = (id: string): number => Number(id.slice(id.lastIndexOf('.') + 1));

export function writeProposal(out: string, proposal: Proposal): Promise<void> {
  const text = `${JSON.stringify({ layout: LAYOUT, ...proposal }, undefined, 2)}\n`;
  return replaceFiles(
    proposalsFolder(out, proposal.date),
    new Map([[`${numberOfProposal(proposal.id)}.json`, text]]),
  );
}

/** Two people who decide one proposal at once take turns. */
export async function withProposals<T extends object>(
  out: string,
  date: IsoDate,
  work: (proposals: Proposal[]) => Promise<T>,
): Promise<T> {
  const folder = proposalsFolder(out, date);
  const result = await withLock(folder, 60_000, async () => work(await readProposals(out, date)));
  return result ?? refuse('someone else is still at work on these proposals; try again', { file: folder });
}
