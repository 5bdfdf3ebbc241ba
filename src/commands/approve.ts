import { refuse } from '../base/problems.js';
import { listed, quoted } from '../base/wording.js';
import type { IsoDate } from '../calendar/date.js';
import { type OverrideResult, rerunWith } from '../desk/decide.js';
import { proposedChange, requireLogin } from '../desk/propose.js';
import type { Login } from '../host/login.js';
import { checkOptions, type OptionTypes, SWITCH, TEXT } from '../inputs/option-types.js';
import { DEFAULT_OUT } from '../inputs/options.js';
import {
  pendingProposals,
  type Proposal,
  readProposals,
  withProposals,
  writeProposal,
} from '../store/proposals.js';
import { openRun, readLatestRun } from '../store/run.js';
import { storedDates, storeRunAfter } from '../store/runs.js';

export interface ApproveOptions {
  /** As `2025-05-28.1`. Without it, nothing is decided, and the pending proposals are listed. */
  readonly id?: string;
  readonly reject?: boolean;
  /** Why it is rejected. */
  readonly reason?: string;
  /** The folder of results; `out` by default. */
  readonly out?: string;
}

const OPTIONS: OptionTypes<ApproveOptions> = { id: TEXT, reject: SWITCH, reason: TEXT, out: TEXT };

export interface ApproveResult {
  /** `changed` means that the day was rerun since the moves were shown: the proposal has the new ones, and is still pending. */
  readonly outcome: 'listed' | 'approved' | 'rejected' | 'changed';
  /** Those that are pending, or else the one that was named. */
  readonly proposals: readonly Proposal[];
  /** The ids of the listed proposals whose day was rerun since, so that their moves may be out of date. */
  readonly overtaken?: readonly string[];
  /** The run that the approval stored. */
  readonly run?: OverrideResult;
}

function requireSecondPerson({ id, proposed_by: proposer, proposed_by_uid: uid }: Proposal, login: Login): void {
  if (login.name.toLowerCase() === proposer.toLowerCase() || (uid !== undefined && uid === login.uid))
    refuse(
      `${id} was proposed by ${proposer}, who cannot also approve it; have a colleague approve it from their own login`,
    );
}

async function approveOne(proposal: Proposal, login: Login, out: string): Promise<ApproveResult> {
  requireSecondPerson(proposal, login);
  const { date, proposed_by, proposed_at } = proposal;
  const now = new Date().toISOString();
  const approval = { proposed_by, proposed_at, approved_by: login.name, approved_at: now };
  for (;;) {
    const base = await openRun({ date, out });
    const { result, files } = await rerunWith({ ...proposedChange(proposal), approval }, base, out);
    if (
      base.manifest.created !== proposal.base.created ||
      JSON.stringify(result.moves) !== JSON.stringify(proposal.moves)
    )
      return {
        outcome: 'changed',
        proposals: [
          { ...proposal, base: { run: base.name, created: base.manifest.created }, moves: [...result.moves] },
        ],
      };
    const stored = await storeRunAfter(base, out, date, files);
    const decided = {
      ...proposal,
      state: 'approved',
      decided_by: login.name,
      decided_at: now,
      run: stored?.name,
    } as const;
    if (stored) return { outcome: 'approved', proposals: [decided], run: { ...result, folder: stored.folder } };
  }
}

async function listPending(out: string, dates: readonly IsoDate[]): Promise<ApproveResult> {
  const proposals = await pendingProposals(out, dates);
  const overtaken: string[] = [];
  for (const { id, date, base } of proposals)
    if ((await readLatestRun(out, date))?.manifest.created !== base.created) overtaken.push(id);
  return { outcome: 'listed', proposals, overtaken };
}

/** Lists the pending proposals, or approves or rejects one as the operating system's login. */
export async function approve(options: ApproveOptions = {}): Promise<ApproveResult> {
  checkOptions(options, OPTIONS);
  const { id, reject, out = DEFAULT_OUT } = options;
  const reason = options.reason?.trim();
  const dates = await storedDates(out);
  if (dates.length === 0) refuse(`there is no run under ${out}; check --out`);
  if (id === undefined && (reject || reason)) refuse('name the proposal; approve with no id lists them');
  if (id === undefined) return listPending(out, dates);
  if (reject && !reason) refuse('a rejection needs a reason; give it with --reason');
  if (reason && !reject) refuse('--reason goes with --reject; an approval keeps the reason that was proposed');

  const date = id.slice(0, 10);
  const isKnown = dates.includes(date) && (await readProposals(out, date)).some((each) => each.id === id);
  if (!isKnown) {
    const pending = (await pendingProposals(out, dates)).map((each) => each.id);
    refuse(
      `there is no proposal ${quoted(id)}; ${pending.length > 0 ? `those pending are ${listed(pending)}` : 'none is pending'}`,
    );
  }
  const login = requireLogin('decide from an account that has one');
  return withProposals(out, date, async (proposals) => {
    const proposal =
      proposals.find((each) => each.id === id && each.state === 'pending') ??
      refuse(`${id} is no longer pending; approve with no id lists those that are`);
    const rejected = {
      ...proposal,
      state: 'rejected',
      decided_by: login.name,
      decided_at: new Date().toISOString(),
      verdict: reason,
    } as const;
    const result: ApproveResult = reject
      ? { outcome: 'rejected', proposals: [rejected] }
      : await approveOne(proposal, login, out);
    for (const each of result.proposals) await writeProposal(out, each);
    return result;
  });
}
