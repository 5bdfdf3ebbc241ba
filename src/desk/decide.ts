import { checkedExclusion } from '../assembly/exclusions.js';
import { settleDay, type SettledDay, withWarnings } from '../assembly/settle-day.js';
import { compareText } from '../base/collections.js';
import { refuse, type Warning } from '../base/problems.js';
import { didYouMean, listed } from '../base/wording.js';
import type { Day } from '../day/day.js';
import type { Decision, Exclusion, Override } from '../day/decisions.js';
import { sha256 } from '../host/hash.js';
import { SETTLEMENT_NUMBERS, type SettlementRow } from '../outputs/settlements.js';
import type { AuditEntry } from '../pricing/audit.js';
import { settleStored } from '../sources/stored-run.js';
import type { Files } from '../store/atomic.js';
import type { InputFile, Manifest } from '../store/manifest.js';
import { KEPT, renderRun } from '../store/render-run.js';
import { Run } from '../store/run.js';
import { asChanges, type Decisions, decisionsOf, signatureOf, signaturesOf } from './decisions.js';
import { type Move, movesBetween, versionWarnings } from './moves.js';
import { staleDays, staleWarnings } from './stale-days.js';
/** One decision made, replaced or withdrawn. */
export interface DecisionChange extends Decision {
  /** As in `Decisions`. */
  readonly key: string;
  /** Absent for a withdrawal. */
  readonly to?: Override | Exclusion;
  /** It is a row of the inbox, or the removal of one. */
  readonly isFromInbox?: boolean;
}

export interface OverrideResult {
  readonly date: string;
  /** The run that it built on, as `run-001`. */
  readonly before: string;
  /** The new run's folder. A dry run has none. */
  readonly folder?: string;
  /** The id of the proposal that was recorded in place of a run. */
  readonly proposal?: string;
  /** The maturity itself first. */
  readonly moves: readonly Move[];
  /** The later days that were built on the old prices, in order. */
  readonly staleDays: readonly string[];
  readonly settlements: readonly SettlementRow[];
  readonly audit: readonly AuditEntry[];
  readonly unpriced: number;
  readonly warnings: readonly Warning[];
}

const tickerOfKey = (key: string): string => key.split(':')[0] ?? key;

export function describeChange({ key, to }: DecisionChange): string {
  const [ticker, ...id] = key.split(':');
  const what = id.length > 0 ? `the exclusion of trade ${id.join(':')} of ${ticker}` : `the override of ${ticker}`;
  return !to
    ? `withdraw ${what}`
    : 'settlement' in to
      ? `set ${ticker} to ${to.settlement.toFixed()}`
      : `exclude trade ${to.id} of ${ticker}`;
}

function decisionsAfter({ key, to, approval }: DecisionChange, { day, audit }: SettledDay): Decisions {
  const after = decisionsOf(day);
  const { date } = day.catalogue;
  const tickers = audit.map(({ ticker }) => ticker);
  if (to && 'settlement' in to && !tickers.includes(key))
    refuse(
      `${key} is not among the maturities settled on ${date}${didYouMean(key, tickers)}; to add one, list it in instruments and run the day again`,
    );
  if (to)
    return after.set(key, 'settlement' in to ? { ...to, approval } : checkedExclusion(day, { ...to, approval }));
  if (!after.delete(key))
    refuse(
      `${key} has no override on ${date}; ${after.size > 0 ? `those that stand are of ${listed([...after.keys()], 20)}` : 'the day has none'}`,
    );
  return after;
}

/** The new run no longer has the decision, so a warning, which its audit repeats, is the record of who took it away. */
function withWithdrawal(
  settled: SettledDay,
  { key, to, author, reason, approval }: DecisionChange,
  before: Day,
): SettledDay {
  const old = decisionsOf(before).get(key);
  if (to || !old) return settled;
  const ticker = tickerOfKey(key);
  const what = 'settlement' in old ? `override at ${old.settlement.toFixed()}` : `exclusion of trade ${old.id}`;
  const signed = approval
    ? ` (proposed by ${approval.proposed_by} at ${approval.proposed_at}, approved by ${approval.approved_by} at ${approval.approved_at})`
    : '';
  const note = {
    code: 'override-withdrawn',
    message: `${old.author}'s ${what} was withdrawn by ${author}${reason && `: ${reason}`}${signed}`,
  };
  const audit = settled.audit.map((entry) =>
    entry.ticker === ticker ? { ...entry, warnings: [...(entry.warnings ?? []), note] } : entry,
  );
  return withWarnings({ ...settled, audit }, [{ ...note, message: `${ticker}: ${note.message}` }]);
}

function inputsWith({ inputs }: Manifest, day: Day): InputFile[] {
  const signatures = JSON.stringify(signaturesOf(decisionsOf(day)));
  const own = { role: 'overrides', file: `${KEPT}/overrides.csv`, sha256: sha256(signatures) };
  return [
    ...inputs.filter(({ role }) => role !== 'overrides' && role !== 'exclusions'),
    ...(decisionsOf(day).size > 0 ? [own] : []),
  ];
}

/** Once a row of the inbox is approved, a night must know it for the inbox's, so that removing it withdraws it. */
function nightlyWith({ nightly }: Manifest, { key, to, isFromInbox }: DecisionChange): Manifest['nightly'] {
  if (!nightly || !isFromInbox) return nightly;
  const others = Object.entries(nightly.overrides).filter(([each]) => each !== key);
  const all = to ? [...others, [key, signatureOf(to) ?? ''] as const] : others;
  return { ...nightly, overrides: Object.fromEntries(all.toSorted(([a], [b]) => compareText(a, b))) };
}

/** A stored run settled again with one change, and what that moves. `files` are for `storeRunAfter`. */
export async function rerunWith(
  change: DecisionChange,
  run: Run,
  out: string,
): Promise<{ result: OverrideResult; files: Files }> {
  const { manifest } = run;
  const { rows: stored } = await run.table('settlements.csv', SETTLEMENT_NUMBERS);
  const asItWas = await settleStored(run);
  const { catalogue } = asItWas.day;
  const changes = asChanges(decisionsAfter(change, asItWas));
  const changed = await settleStored(run, (loaded) => settleDay(loaded, changes));
  const stale = await staleDays(catalogue, changed.audit, out);
  const settled = withWarnings(withWithdrawal(changed, change, asItWas.day), [
    ...versionWarnings(asItWas, run.name, stored),
    ...staleWarnings(stale),
  ]);
  const { settlements, files } = renderRun(settled, {
    inputs_from: manifest.inputs_from,
    nightly: nightlyWith(manifest, change),
    csvStyle: manifest.csv_style,
    inputs: inputsWith(manifest, settled.day),
  });
  const isDownstream = ({ ticker }: Move): number => Number(ticker !== tickerOfKey(change.key));
  const moves = movesBetween(stored, settlements, catalogue).sort((a, b) => isDownstream(a) - isDownstream(b));
  const { audit, unpriced, warnings } = settled;
  return {
    result: {
      date: run.date,
      before: run.name,
      moves,
      staleDays: stale.map((day) => day.run.date),
      settlements,
      audit,
      unpriced,
      warnings,
    },
    files,
  };
}
