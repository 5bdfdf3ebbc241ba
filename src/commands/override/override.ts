import { settleDay, withWarnings } from '../../assembly/settle-day.js';
import type { Warning } from '../../base/problems.js';
import { listed } from '../../base/wording.js';
import type { Day } from '../../day/day.js';
import { type Move, movesBetween } from '../../desk/moves.js';
import { staleDays, staleWarnings } from '../../desk/stale-days.js';
import { sha256 } from '../../host/hash.js';
import { checkOptions } from '../../inputs/option-types.js';
import { dateOption, DEFAULT_OUT } from '../../inputs/options.js';
import { SETTLEMENT_NUMBERS, type SettlementRow, settlementRows } from '../../outputs/settlements.js';
import type { AuditEntry } from '../../pricing/audit.js';
import { settleStored } from '../../sources/stored-run.js';
import type { Files } from '../../store/atomic.js';
import type { InputFile, Manifest } from '../../store/manifest.js';
import { KEPT, renderRun } from '../../store/render-run.js';
import { openRun, Run } from '../../store/run.js';
import { type StoredRun, storeRunAfter } from '../../store/runs.js';
import { OVERRIDE_OPTIONS, type OverrideOptions, overridesAfter, type Request, requestOf } from './request.js';

export interface OverrideResult {
  readonly date: string;
  /** The run that it built on, as `run-001`. */
  readonly before: string;
  /** The new run's folder. A dry run has none. */
  readonly folder?: string;
  /** The maturity itself first. */
  readonly moves: readonly Move[];
  /** The later days that were built on the old prices, in order. */
  readonly staleDays: readonly string[];
  readonly settlements: readonly SettlementRow[];
  readonly audit: readonly AuditEntry[];
  readonly unpriced: number;
  readonly warnings: readonly Warning[];
}

/** The new run no longer has the override, so this is the record of who took it away. */
function withdrawal({ ticker, settlement, author, reason }: Request, { overrides }: Day): Warning[] {
  const old = overrides.get(ticker);
  if (settlement || !old) return [];
  const message = `${ticker}: ${old.author}'s override at ${old.settlement.toFixed()} was withdrawn by ${author}${reason && `: ${reason}`}`;
  return [{ code: 'override-withdrawn', message }];
}

/** A later version may have corrected a price, which must not pass for the override's doing. */
function recomputed(run: StoredRun, moves: readonly Move[]): Warning[] {
  const tickers = moves
    .filter(({ before, after }) => before.settlement !== after.settlement)
    .map(({ ticker }) => ticker);
  const message = `${listed(tickers)}: this version prices them otherwise than ${run.name} did, with or without the override; verify --run ${run.name} lists the differences`;
  return tickers.length > 0 ? [{ code: 'computed-differently', message }] : [];
}

function inputsWith({ inputs }: Manifest, { overrides }: Day): InputFile[] {
  const own = { role: 'overrides', file: `${KEPT}/overrides.csv`, sha256: sha256(JSON.stringify([...overrides])) };
  return [...inputs.filter(({ role }) => role !== 'overrides'), ...(overrides.size > 0 ? [own] : [])];
}

async function rerunWith(
  request: Request,
  run: Run,
  out: string,
): Promise<Omit<OverrideResult, 'date' | 'before'> & { files: Files }> {
  const { manifest } = run;
  const { rows: stored } = await run.table('settlements.csv', SETTLEMENT_NUMBERS);
  const asItWas = await settleStored(run);
  const { catalogue } = asItWas.day;
  const overrides = overridesAfter(request, asItWas.day, asItWas.audit);
  const changed = await settleStored(run, (loaded) => settleDay(loaded, { overrides }));
  const stale = await staleDays(catalogue, changed.audit, out);
  const settled = withWarnings(changed, [
    ...withdrawal(request, asItWas.day),
    ...recomputed(run, movesBetween(stored, settlementRows(asItWas.priced), catalogue)),
    ...staleWarnings(stale),
  ]);
  const { settlements, files } = renderRun(settled, {
    inputs_from: manifest.inputs_from,
    nightly: manifest.nightly,
    csvStyle: manifest.csv_style,
    inputs: inputsWith(manifest, settled.day),
  });
  const isDownstream = ({ ticker }: Move): number => Number(ticker !== request.ticker);
  const moves = movesBetween(stored, settlements, catalogue).sort((a, b) => isDownstream(a) - isDownstream(b));
  const { audit, unpriced, warnings } = settled;
  return { moves, staleDays: stale.map((day) => day.run.date), settlements, audit, unpriced, warnings, files };
}

/** Reruns a stored day with one more arbitrated price, or one fewer, and tells what moved. Earlier overrides stay. */
export async function override(options: OverrideOptions): Promise<OverrideResult> {
  checkOptions(options, OVERRIDE_OPTIONS);
  const { out = DEFAULT_OUT, dryRun } = options;
  const date = dateOption(options.date);
  const request = requestOf(options);
  // If a colleague stores a run meanwhile, this one starts again from theirs, so that neither override is lost.
  for (;;) {
    const base = await openRun({ date, out });
    const { files, ...result } = await rerunWith(request, base, out);
    const stored = dryRun ? undefined : await storeRunAfter(base, out, date, files);
    if (dryRun || stored) return { date, before: base.name, folder: stored?.folder, ...result };
  }
}
