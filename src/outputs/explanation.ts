import { listed } from '../base/wording.js';
import type { AuditEntry, AuditStep } from '../pricing/audit.js';
import { section } from './text.js';

const MOST_LISTED = 12;

function describeStep({ procedure, rule, outcome, explanation }: AuditStep): string {
  return outcome === 'priced'
    ? `${procedure}${rule && ` (${rule})`} prices it: ${explanation}`
    : `${procedure}: ${explanation}`;
}

function pairs(values: Readonly<Record<string, string>>): string[] {
  const lines = Object.entries(values).map(([label, value]) => `${label} = ${value}`);
  return lines.length > MOST_LISTED
    ? [...lines.slice(0, MOST_LISTED), `and ${lines.length - MOST_LISTED} more, in audit.jsonl`]
    : lines;
}

function headline({ ticker, date, settlement, pu, procedure, previous, missing }: AuditEntry): string {
  if (settlement === undefined)
    return `${ticker} is UNPRICED on ${date}${missing ? `: it needs ${listed(missing)}` : ''}.`;
  const how = procedure === 'GIVEN' ? 'as given' : `by ${procedure}`;
  return `${ticker} settles at ${settlement}${pu ? ` (PU ${pu})` : ''} on ${date}, ${how}.${previous ? ` The day before: ${previous}.` : ''}`;
}

/** Why this price, as a colleague would tell it. */
export function explanationOf(entry: AuditEntry): string {
  const { override, unrounded } = entry;
  const computed = override ? override.replaced : entry.settlement;
  const steps = [
    ...entry.steps.map(describeStep),
    ...(entry.bounds ?? []).map(({ explanation }) => `Bound: ${explanation}`),
  ];
  if (unrounded !== undefined) steps.push(`Result: ${unrounded}, rounded to ${computed}`);
  if (computed === undefined && entry.steps.every(({ outcome }) => outcome === 'skipped'))
    steps.push('No step applies; it waits for market data or a row in overrides.');
  const replaced = override?.replaced
    ? `It replaces ${override.replaced}, from ${override.replaced_procedure}.`
    : 'The sequence gave no price.';
  return [
    headline(entry),
    `It expires on ${entry.expiry}, in ${entry.business_days} business days and ${entry.calendar_days} calendar days. Edition: ${entry.edition}.`,
    ...section('Steps', steps),
    ...section('Override', override ? [`By ${override.author}: ${override.reason}`, replaced] : []),
    ...section("Today's prices it depends on", pairs(entry.depends_on)),
    ...section('Other inputs', pairs(entry.inputs)),
    ...section('Notes', [
      ...(entry.assumed ? [`The annex values for ${entry.assumed.join(', ')} are assumed.`] : []),
      ...(entry.warnings ?? []).map(({ message }) => message),
    ]),
  ].join('\n');
}
