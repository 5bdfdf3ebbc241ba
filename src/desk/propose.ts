import { Decimal } from '../base/decimal.js';
import { refuse } from '../base/problems.js';
import { currentLogin, type Login } from '../host/login.js';
import { numberOfProposal, type Proposal, withProposals, writeProposal } from '../store/proposals.js';
import { Run } from '../store/run.js';
import { type DecisionChange, describeChange } from './decide.js';
import { exclusionKey, signatureOf } from './decisions.js';
import type { Move } from './moves.js';

export function proposedChange({
  ticker,
  price,
  trade,
  withdraw,
  reason,
  author,
  from_inbox: isFromInbox,
}: Proposal): DecisionChange {
  const key = trade === undefined ? ticker : exclusionKey({ ticker, id: trade });
  const to =
    trade === undefined
      ? { settlement: new Decimal(price ?? 0), reason, author }
      : { ticker, id: trade, reason, author };
  return { key, to: withdraw ? undefined : to, reason, author, isFromInbox };
}

export const isSameChange = (a: DecisionChange, b: DecisionChange): boolean =>
  a.key === b.key && signatureOf(a.to) === signatureOf(b.to);

/** Records a change for a second person, with what it would move in `base`. No run is changed. */
export function propose(
  out: string,
  change: DecisionChange,
  base: Run,
  moves: readonly Move[],
  login: Login,
): Promise<Proposal> {
  const { key, to, reason, author, isFromInbox = false } = change;
  const [ticker = key, ...id] = key.split(':');
  return withProposals(out, base.date, async (earlier) => {
    const proposal: Proposal = {
      id: `${base.date}.${numberOfProposal(earlier.at(-1)?.id ?? '0') + 1}`,
      date: base.date,
      state: 'pending',
      ticker,
      price: to && 'settlement' in to ? to.settlement.toFixed() : undefined,
      trade: id.length > 0 ? id.join(':') : undefined,
      withdraw: !to,
      reason,
      author,
      from_inbox: isFromInbox,
      proposed_by: login.name,
      proposed_by_uid: login.uid,
      proposed_at: new Date().toISOString(),
      base: { run: base.name, created: base.manifest.created },
      moves: [...moves],
    };
    await writeProposal(out, proposal);
    return proposal;
  });
}

export function requireLogin(cure: string): Login {
  return currentLogin() ?? refuse(`this account has no name; ${cure}`);
}

/** One line that says what a proposal would do, and who wants it. */
export function describeProposal(proposal: Proposal): string {
  const { id, proposed_by: by, author, reason, from_inbox: isFromInbox } = proposal;
  const who = isFromInbox ? `${author}, in the inbox` : author === by ? by : `${by}, for ${author}`;
  return `${id}: ${describeChange(proposedChange(proposal))} (${who}${reason && `: ${reason}`})`;
}
