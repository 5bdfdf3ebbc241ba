import { InputError, type Warning } from '../../base/problems.js';
import { listed } from '../../base/wording.js';
import type { Day } from '../../day/day.js';
import { SETTLEMENT_NUMBERS, type SettlementRow } from '../../outputs/settlements.js';
import type { AuditEntry } from '../../pricing/audit.js';
import { type Manifest, readManifest } from '../../store/manifest.js';
import { requireRun, type StoredRun, storeRunAfter } from '../../store/runs.js';
import { readStoredTable } from '../../store/tables.js';
import { dateOption, DEFAULT_OUT } from '../../inputs/options.js';
import { OVERRIDES_SOURCE, type Rerun, rerunStored } from '../../desk/rerun.js';
import { staleDays, staleWarnings } from '../../desk/stale-days.js';
import { type Move, movesBetween } from '../../desk/moves.js';
import { originalTrades, tradesNotKept } from './original-trades.js';
import { type OverrideOptions, overridesAfter, type Request, requestOf } from './request.js';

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

/** Older runs do not say which warnings came from their files: they are those that settling again does not raise. */
function inputWarningsOf({ input_warnings: known, warnings }: Manifest, again: Rerun): readonly Warning[] {
  const raised = new Set(['override-dropped', 'later-day-stale', ...again.warnings.map(({ code }) => code)]);
  return known ?? [...(again.manifest.input_warnings ?? []), ...warnings.filter(({ code }) => !raised.has(code))];
}

/** The user wrote no file, so a refusal of the price names none. */
function withoutPlace(error: unknown): never {
  if (!(error instanceof InputError)) throw error;
  throw new InputError(
    error.problems.map((problem) =>
      problem.file === OVERRIDES_SOURCE
        ? { message: problem.message.replace(/ or remove (the|this) row/, '') }
        : problem,
    ),
  );
}

async function rerunWith(request: Request, run: StoredRun, out: string): Promise<Rerun & { moves: Move[] }> {
  const manifest = await readManifest(run);
  const { rows: stored } = await readStoredTable(run, manifest, 'settlements.csv', SETTLEMENT_NUMBERS);
  const asItWas = await rerunStored(run);
  const { catalogue } = asItWas.day;
  const overrides = overridesAfter(request, asItWas.day, asItWas.audit);
  const warningsAfter = async (audit: readonly AuditEntry[]): Promise<Warning[]> => [
    ...withdrawal(request, asItWas.day),
    ...recomputed(run, movesBetween(stored, asItWas.settlements, catalogue)),
    ...staleWarnings(await staleDays(catalogue, audit, out)),
  ];
  const changes = { overrides, warningsAfter, inputWarnings: inputWarningsOf(manifest, asItWas) };
  let rerun = await rerunStored(run, changes).catch(withoutPlace);
  const lacking = tradesNotKept(asItWas.day, rerun.day);
  if (lacking.length > 0)
    rerun = await rerunStored(run, { ...changes, trades: await originalTrades(manifest, lacking) });
  const isDownstream = ({ ticker }: Move): number => Number(ticker !== request.ticker);
  const moves = movesBetween(stored, rerun.settlements, catalogue).sort(
    (a, b) => isDownstream(a) - isDownstream(b),
  );
  return { ...rerun, moves };
}

/** Reruns a stored day with one more arbitrated price, or one fewer, and tells what moved. Earlier overrides stay. */
export async function override(options: OverrideOptions): Promise<OverrideResult> {
  const [date, request, { out = DEFAULT_OUT, dryRun }] = [dateOption(options.date), requestOf(options), options];
  // If a colleague stores a run meanwhile, this one starts again from theirs, so that neither override is lost.
  for (;;) {
    const base = await requireRun(out, date);
    const { day, files, moves, settlements, audit, unpriced, warnings } = await rerunWith(request, base, out);
    const stale = (await staleDays(day.catalogue, audit, out)).map(({ run }) => run.date);
    const stored = dryRun ? undefined : await storeRunAfter(base, out, date, files);
    if (dryRun || stored)
      return {
        date,
        before: base.name,
        folder: stored?.folder,
        moves,
        staleDays: stale,
        settlements,
        audit,
        unpriced,
        warnings,
      };
  }
}
