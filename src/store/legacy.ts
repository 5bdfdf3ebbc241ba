// What runs of versions 0.1.0 and 0.2.0 say only in words, or not at all. No other file reads meaning into a sentence.
import { keptPeriods } from '../assembly/kept-market.js';
import type { SettledDay } from '../assembly/settle-day.js';
import type { Warning } from '../base/problems.js';
import type { IsoDate } from '../calendar/date.js';
import type { PartlyKept } from '../day/coverage.js';
import type { Day } from '../day/day.js';
import { type Source, sourceOfContent } from '../inputs/files/source.js';
import { coverageFile, coverageText } from '../inputs/layouts/coverage.js';
import type { AuditEntry } from '../pricing/audit.js';
import type { Manifest } from './manifest.js';
import { readNotes } from './notes.js';

/** They name the prior's origin, and give it no code. */
export function withPriorFrom(entry: AuditEntry): AuditEntry {
  if (entry.prior_from) return entry;
  const isPublished = entry.prior?.startsWith("B3's prices");
  return {
    ...entry,
    prior_from: isPublished ? 'published' : entry.prior?.startsWith('our run') ? 'run' : 'supplied',
  };
}

/** Version 0.1.0 does not say which warnings came from the files: they are those that settling again does not raise. */
export function inputWarningsOf(
  { input_warnings: known, warnings }: Manifest,
  again: () => SettledDay,
): readonly Warning[] {
  if (known) return known;
  const settled = again();
  const raised = new Set(['override-dropped', 'later-day-stale', ...settled.warnings.map(({ code }) => code)]);
  return [...settled.loaded.warnings, ...warnings.filter(({ code }) => !raised.has(code))];
}

/** They do not say which periods their copies cover. Those are what settling the day as it was asks for. */
export function coverageOfOlderRun({ inputs }: Manifest, asItWas: Day, input: PartlyKept): Source {
  const files = inputs.filter(({ role }) => role === input).map(({ file }) => file);
  return sourceOfContent(coverageFile(input), coverageText({ files, byTicker: keptPeriods(asItWas, input) }));
}

/** From nightly's notes of layout 1: whether each day's run was logged, and its reconciliation, so that each is logged once. */
export async function olderNightlyNotes(
  out: string,
): Promise<Readonly<Record<IsoDate, { isUnreported?: boolean; reconciled?: string }>>> {
  return (await readNotes<Record<IsoDate, object>>(out, 'days', 1)) ?? {};
}
