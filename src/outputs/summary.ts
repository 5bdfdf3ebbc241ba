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

/** The unpriced tickers, by what they wait for. */
export function unpricedByReason(audit: readonly AuditEntry[]): Map<string, string[]> {
  const groups = groupBy(
    audit.filter(({ settlement }) => settlement === undefined),
    reasonOf,
  );
  return new Map([...groups].map(([reason, entries]) => [reason, entries.map(({ ticker }) => ticker)]));
}

export function unpricedReasons(audit: readonly AuditEntry[]): string[] {
  return [...unpricedByReason(audit)].map(([reason, tickers]) => `${listed(tickers)}: ${reason}`);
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
  return aligned([['Contract', 'Maturities', 'Front', 'Settlement', 'Procedures'], ...rows], [1, 3]);
}
