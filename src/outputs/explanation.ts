import { count, listed } from '../base/wording.js';
import type { AuditEntry, AuditStep } from '../pricing/audit.js';
import { decidedBy, exclusionText, warningText } from './decisions.js';
import { AS_WRITTEN, type Localise } from './localise.js';
import { section } from './text.js';

const MOST_LISTED = 12;

function describeStep({ procedure, rule, outcome, explanation }: AuditStep, local: Localise): string {
  return outcome === 'priced'
    ? `${procedure}${rule && ` (${rule})`} prices it: ${local(explanation)}`
    : `${procedure}: ${local(explanation)}`;
}

function pairs(values: Readonly<Record<string, string>>): string[] {
  const lines = Object.entries(values).map(([label, value]) => `${label} = ${value}`);
  return lines.length > MOST_LISTED
    ? [...lines.slice(0, MOST_LISTED), `The audit lists ${lines.length - MOST_LISTED} more.`]
    : lines;
}

function headline({ ticker, date, settlement, pu, procedure, previous, missing }: AuditEntry): string {
  if (settlement === undefined)
    return `${ticker} is UNPRICED on ${date}${missing ? `: it needs ${listed(missing)}` : ''}.`;
  const how = procedure === 'GIVEN' ? 'as given' : `by ${procedure}`;
  return `${ticker} settles at ${settlement}${pu ? ` (PU ${pu})` : ''} on ${date}, ${how}.${previous ? ` The day before: ${previous}.` : ''}`;
}

function stepLines(
  { steps, bounds = [], unrounded, override, settlement }: AuditEntry,
  local: Localise,
): string[] {
  const computed = override ? override.replaced : settlement;
  const lines = [
    ...steps.map((step) => describeStep(step, local)),
    ...bounds.map(({ explanation }) => `Bound: ${local(explanation)}`),
  ];
  if (unrounded !== undefined) lines.push(local(`Result: ${unrounded}, rounded to ${computed}`));
  if (computed === undefined && steps.every(({ outcome }) => outcome === 'skipped'))
    lines.push('No step applies, so the price waits for market data or an override.');
  return lines;
}

function overrideLines({ override }: AuditEntry, local: Localise): string[] {
  if (!override) return [];
  const { replaced, replaced_procedure: procedure } = override;
  return [
    `By ${decidedBy(override, local)}`,
    replaced ? local(`It replaces ${replaced}, from ${procedure}.`) : 'The steps gave no price.',
  ];
}

/** Why this price, as a colleague would tell it. */
export function explanationOf(entry: AuditEntry, local: Localise = AS_WRITTEN): string {
  const { expiry, business_days, calendar_days, edition, assumed, warnings = [], excluded_trades = [] } = entry;
  const notes = [
    ...(assumed ? [`The annex values for ${assumed.join(', ')} are assumed, and may not be B3's own.`] : []),
    ...warnings.map((warning) => warningText(warning, local)),
  ];
  return [
    local(headline(entry)),
    `It expires on ${local(expiry)}, in ${count(business_days, 'business day')} and ${count(calendar_days, 'calendar day')}. The edition of B3's rules is ${local(edition)}.`,
    ...section('Steps, in the order in which they were tried', stepLines(entry, local)),
    ...section('Override', overrideLines(entry, local)),
    ...section(
      'Excluded trades',
      excluded_trades.map((exclusion) => exclusionText(exclusion, local)),
    ),
    ...section("Today's prices it depends on", pairs(entry.depends_on).map(local)),
    ...section('Other inputs', pairs(entry.inputs).map(local)),
    ...section('Notes', notes),
  ].join('\n');
}
