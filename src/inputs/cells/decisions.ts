import type { Decision } from '../../day/decisions.js';
import { Row } from '../table/row.js';
import { usersText } from './users-text.js';

/** A stored run writes these for a decision that was approved. */
export const APPROVAL_COLUMNS = ['proposed_by', 'proposed_at', 'approved_by', 'approved_at'] as const;

/** The columns that overrides and exclusions share. */
export function decisionOf(row: Row): Decision {
  if (!row.has('reason')) row.fail('an override needs a reason; say why this was decided', 'reason');
  const decision = { reason: usersText(row, 'reason'), author: usersText(row, 'author') };
  if (!row.has('approved_by')) return decision;
  const [proposed_by = '', proposed_at = '', approved_by = '', approved_at = ''] = APPROVAL_COLUMNS.map((column) =>
    usersText(row, column),
  );
  return { ...decision, approval: { proposed_by, proposed_at, approved_by, approved_at } };
}
