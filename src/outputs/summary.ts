import { groupBy } from '../base/collections.js';
import type { Warning } from '../base/problems.js';
import { listed } from '../base/wording.js';
import type { AuditEntry } from '../pricing/audit.js';
import { aligned, section, tally } from './text.js';

function reasonOf({ missing, steps }: AuditEntry): string {
  if (missing) return `needs ${listed(missing)}`;
  const [first] = steps;
  const why = first ? ` (${first.procedure}: ${first.explanation})` : '';
  return (
    steps.find(({ outcome }) => outcome === 'refused')?.explanation ??
    `no step applies${why}; supply market data or an override`
  );
}

/** The unpriced maturities, grouped by what they wait for. */
export function unpricedReasons(audit: readonly AuditEntry[]): string[] {
  const groups = groupBy(
    audit.filter(({ settlement }) => settlement === undefined),
    reasonOf,
  );
  return [...groups].map(([reason, entries]) => `${listed(entries.map(({ ticker }) => ticker))}: ${reason}`);
}

export function warningLines(warnings: readonly Warning[]): string[] {
  const lines = (isAccepted: boolean): string[] =>
    warnings
      .filter(({ accepted = false }) => accepted === isAccepted)
      .map(({ code, message }) => `${message} [${code}]`);
  return [...section('Warnings', lines(false)), ...section('Accepted', lines(true))];
}

/** Per contract, its first price and how many maturities each procedure priced. */
export function procedureLines(audit: readonly AuditEntry[]): string[] {
  const rows = [...groupBy(audit, ({ contract }) => contract)].map(([contract, entries]) => {
    const first = entries.find(({ expiry, date }) => expiry > date) ?? entries[0];
    return [
      contract,
      `${entries.length}`,
      first?.ticker ?? '',
      first?.settlement ?? '',
      tally(entries, ({ procedure }) => procedure),
    ];
  });
  return aligned([['Contract', 'Open', 'Front', 'Settlement', 'Procedures'], ...rows], [1, 3]);
}
