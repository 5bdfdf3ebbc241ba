import type { Warning } from '../base/problems.js';
import { headlineOf } from '../reconcile/headline.js';
import type { Summary } from '../reconcile/summary.js';
import {
  missingSection,
  monthSection,
  type Section,
  tallySections,
  unexplainedSection,
} from './reconciliation-sections.js';
import { warningLines } from './summary.js';
import { aligned, section } from './text.js';

const MOST_FAULTS = 15;
/** Ten years of one contract. */
const MOST_MONTHS = 125;

function linesOf({ title, head, body, figures, notes = [] }: Section): string[] {
  return body.length > 0 ? section(title, [...aligned([head, ...body], figures), ...notes]) : [];
}

function monthLines({ days, contracts }: Summary): string[] {
  const months = monthSection(contracts);
  if (days.length === 1) return [];
  return months.body.length > MOST_MONTHS
    ? section(months.title, ['See months.csv, or narrow it with --only.'])
    : linesOf(months);
}

/** What is wrong comes first. */
export function reconciliationText(summary: Summary, warnings: readonly Warning[]): string[] {
  return [
    headlineOf(summary),
    ...[missingSection(summary, MOST_FAULTS), unexplainedSection(summary, MOST_FAULTS)].flatMap(linesOf),
    ...warningLines(warnings),
    ...tallySections(summary).flatMap(linesOf),
    ...monthLines(summary),
  ];
}
