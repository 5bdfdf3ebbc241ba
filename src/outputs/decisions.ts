import type { Warning } from '../base/problems.js';
import type { Approval, Decision, Exclusion } from '../day/decisions.js';
import type { Localise } from './localise.js';

function approvalText(approval: Approval, local: Localise): string {
  const moment = (iso: string): string => `on ${local(iso.slice(0, 10))} at ${iso.slice(11, 19)} UTC`;
  const { proposed_by, proposed_at, approved_by, approved_at } = approval;
  return `${proposed_by} proposed it ${moment(proposed_at)}, and ${approved_by} approved it ${moment(approved_at)}.`;
}

/** Who decided and why, to follow the word "by": "desk: An outlier". An approval follows as a sentence of its own. */
export function decidedBy({ author, reason, approval }: Decision, local: Localise): string {
  const decided = `${author}: ${reason}`;
  return approval ? `${decided}${/[.!?]$/.test(reason) ? '' : '.'} ${approvalText(approval, local)}` : decided;
}

export function exclusionText(exclusion: Exclusion, local: Localise): string {
  const { ticker, id, trade } = exclusion;
  return `Trade ${id} of ${ticker}${trade ? ` (${local(trade)})` : ''} was excluded by ${decidedBy(exclusion, local)}`;
}

/** The record of a withdrawal quotes a person's reason, which stays as it was written. */
export function warningText({ code, message }: Warning, local: Localise): string {
  return code === 'override-withdrawn' ? message : local(message);
}
