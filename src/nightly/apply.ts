// Does what the planner decided. Work is reported before it is recorded as done, so that a kill loses no alert.
import { loadDay } from '../assembly/load-day.js';
import { settleDay, type SettledDay, withWarnings } from '../assembly/settle-day.js';
import { unique } from '../base/collections.js';
import { isRefusal, type Warning } from '../base/problems.js';
import { listed } from '../base/wording.js';
import { type IsoDate, monthOf } from '../calendar/date.js';
import { PARTLY_KEPT } from '../day/coverage.js';
import type { Day } from '../day/day.js';
import { asChanges } from '../desk/decisions.js';
import { droppedWarnings } from '../desk/rerun-warnings.js';
import { staleDays, staleWarnings } from '../desk/stale-days.js';
import { startHashing } from '../host/hash.js';
import { readingOf, refuseIfStrict } from '../inputs/options.js';
import { resultOf, type RunResult } from '../outputs/result.js';
import type { AuditEntry } from '../pricing/audit.js';
import { indicatorsOf } from '../sources/inbox/day-figures.js';
import { inboxSources } from '../sources/inbox/day.js';
import { type Need, OWN_ROLES } from '../sources/inbox/open.js';
import { isUnchanged } from '../sources/inbox/walk.js';
import { keptIndicators } from '../sources/stored-run.js';
import type { DayRecord } from '../store/day-record.js';
import { olderNightlyNotes } from '../store/legacy.js';
import type { Manifest } from '../store/manifest.js';
import { KEPT, renderRun } from '../store/render-run.js';
import { keptDigest, type RunSummary, runSummary } from '../store/run-index.js';
import { readLatestRun, Run } from '../store/run.js';
import { storeRunAfter } from '../store/runs.js';
import { figuresDigest, runWithCopy } from './copy.js';
import { mergeDecisions, onlyApproved, proposeFromInbox } from './decisions.js';
import { type Needs, registerDate } from './needs.js';
import type { Night } from './night.js';
import type { Settle } from './plan.js';
import { absentOncePriced } from './waiting.js';

/** How settling a day ended. */
export type Settled =
  | { readonly waitingFor: string }
  /** Someone stored a run meanwhile, so the day is to be planned again. */
  | { readonly isOvertaken: true }
  /** `run` is absent if there is nothing new to report. */
  | { readonly run?: RunResult; readonly record: DayRecord; readonly proposals?: readonly string[] };

export function recordOf(
  latest: RunSummary,
  needs: Needs,
  only: readonly string[] | undefined,
  earlier?: DayRecord,
): DayRecord {
  const { created, made, kept } = latest;
  return { ...earlier, created, made, kept, only: only && [...only], inputs: needs };
}

/** Which of our runs or B3's files gave the same prior makes no other run. */
const substanceOf = (audit: readonly AuditEntry[]): string =>
  JSON.stringify(audit.map((entry) => ({ ...entry, prior: undefined })));

/** Whether a figure in the run's copy has been corrected or withdrawn. Left there, it would come back after pruning. */
async function hasStaleFigure(run: Run, { indicators }: Day): Promise<boolean> {
  const kept = (await keptIndicators(run, readingOf({})))?.all() ?? [];
  return kept.some(({ name, date, key, value }) => !indicators.get(name, date, key)?.eq(value));
}

/** Whether the latest run is what settling the day again gave. Another version words its files otherwise, so only its prices count. */
async function isSameAs(latest: Run, settled: SettledDay, now: Manifest, { changed }: Settle): Promise<boolean> {
  const { manifest } = latest;
  const isEqual = (name: string): boolean => manifest.outputs[name] === now.outputs[name];
  const seen = ({ nightly }: Manifest): string => JSON.stringify(nightly?.overrides ?? {});
  if (!isEqual('settlements.csv') || !isEqual('positions.csv') || seen(manifest) !== seen(now)) return false;
  if (manifest.program.version !== now.program.version)
    return changed?.every((need) => !OWN_ROLES.some((role) => role === need)) ?? true;
  // An override's run keeps all of the copy that it was made from, which may be more than it read.
  const isMarketSame =
    runSummary(latest).by === 'override' && changed?.every((need) => need !== 'trades' && need !== 'books');
  const withoutMarket = (each: Manifest): Manifest => ({
    ...each,
    outputs: { ...each.outputs, [`${KEPT}/trades.csv`]: '', [`${KEPT}/books.csv.gz`]: '' },
  });
  const keptOf = (each: Manifest): string => keptDigest(isMarketSame ? withoutMarket(each) : each);
  return (
    keptOf(manifest) === keptOf(now) &&
    substanceOf(await latest.audit()) === substanceOf(settled.audit) &&
    !(await hasStaleFigure(latest, settled.day))
  );
}

function withdrawn({ before, needs }: Settle): Warning[] {
  const files = (Object.keys(before) as Need[]).flatMap((need) => {
    const earlier = need !== 'finals' && before[need]?.digest ? before[need].files : [];
    const now = needs[need]?.files ?? [];
    const isReplaced = now.some((key) => !earlier.includes(key));
    return isReplaced ? [] : earlier.filter((key) => !now.includes(key));
  });
  const message = `${listed(files)} no longer serves this day, which is settled without it; if it was only meant to be pruned, put it back`;
  return files.length > 0 ? [{ code: 'input-withdrawn', message }] : [];
}

function replacedByNight(
  latest: Run | undefined,
  before: readonly AuditEntry[],
  { audit }: SettledDay,
): Warning[] {
  const prices = new Map(audit.map(({ ticker, settlement }) => [ticker, settlement]));
  const tickers = before
    .filter(({ ticker, settlement }) => prices.get(ticker) !== settlement)
    .map(({ ticker }) => ticker);
  const message = `${latest?.folder} was made by hand, and the inbox gives other prices of ${listed(tickers)}; to keep its prices, put its inputs in the inbox`;
  return tickers.length > 0 ? [{ code: 'run-replaced', message }] : [];
}

async function nightWarnings(
  night: Night,
  action: Settle,
  settled: SettledDay,
  latest: Run | undefined,
): Promise<Warning[]> {
  const { out, date: last } = night.request;
  const byHand = latest && !latest.manifest.nightly && action.changed === undefined ? await latest.audit() : [];
  // The days after any other are about to be looked at.
  const stale =
    night.trading.next(action.date) > last ? await staleDays(settled.day.catalogue, settled.audit, out) : [];
  const dropped = (await droppedWarnings(settled, out)).filter(({ code }) => code !== 'override-dropped');
  return [...withdrawn(action), ...replacedByNight(latest, byHand, settled), ...dropped, ...staleWarnings(stale)];
}

/** A missing annex is said on the month's first night. It stays in the run, and so in `status`. */
function toReport(night: Night, { date, yesterday }: Settle, settled: SettledDay, folder: string): RunResult {
  const wasSaid = (day: IsoDate): boolean =>
    monthOf(day) === monthOf(date) &&
    (night.runs.on(day).warnings ?? []).some(({ code }) => code === 'annex-month');
  const isOld = wasSaid(yesterday) || (wasSaid(date) && night.runs.on(date).record !== undefined);
  return {
    ...resultOf(settled),
    folder,
    warnings: settled.warnings.filter(({ code }) => code !== 'annex-month' || !isOld),
  };
}

/** The files that only a run's copy can stand in for. */
function prunedFiles(needs: Needs): string[] {
  return Object.entries(needs).flatMap(([need, { files, isPruned, alsoPruned = [] }]) =>
    isPruned && need !== 'finals' ? files : alsoPruned,
  );
}

async function settleOrRefuse(night: Night, action: Settle): Promise<Settled> {
  const { date, yesterday, needs, changed, only, isAfresh } = action;
  const { out, strict } = night.request;
  const { latest: summary, record } = night.runs.on(date);
  const latest = await readLatestRun(out, date);
  if (latest?.manifest.created !== summary?.created) return { isOvertaken: true };
  const pruned = new Set((Object.keys(needs) as Need[]).filter((need) => needs[need]?.isPruned));
  const day = {
    date,
    yesterday,
    pruned,
    prunedPrices: needs.published?.alsoPruned ?? [],
    registerOf: registerDate(night.inbox, date),
    copy:
      latest && !isAfresh
        ? await runWithCopy(out, latest, record, pruned.has('run') || prunedFiles(needs).length > 0)
        : undefined,
    dayBefore: await readLatestRun(out, yesterday),
  };

  // A file of indicators that comes, goes or is renamed often leaves this day's figures as they were.
  if (summary && changed?.every((need) => need === 'indicators')) {
    const reading = readingOf(night.request);
    const { indicators } = await indicatorsOf(night, day, reading);
    if (reading.findings.problems.length === 0 && figuresDigest(indicators) === record?.figures)
      return { record: recordOf(summary, needs, only, record) };
  }

  const reading = { ...readingOf(night.request), closures: night.closures };
  const { sources, found, inputs } = await inboxSources(night, day, only, reading);
  const loaded = await loadDay(sources, reading);
  const growing = found.find(({ file }) => !isUnchanged(file));
  if (growing) return { waitingFor: `${growing.file.path}, which is still being written` };
  const merged = await mergeDecisions(night, loaded, latest, pruned);
  const { wanted, seen } = night.needsApproval ? onlyApproved(merged) : merged;
  const alone = settleDay(loaded, asChanges(wanted));
  const settled = withWarnings(alone, await nightWarnings(night, action, alone, latest));

  const created = new Date().toISOString();
  const annex = pruned.has('params') || pruned.has('annex') ? undefined : loaded.annex.path;
  const { manifest, files } = renderRun(settled, {
    created,
    csvStyle: latest && !isAfresh ? latest.manifest.csv_style : night.request.csvStyle,
    inputs:
      annex === undefined
        ? inputs
        : [
            ...inputs.filter(({ role }) => role !== 'annex'),
            { role: 'annex', file: annex, sha256: await startHashing(annex).result },
          ],
    nightly: { overrides: seen, made: created },
  });
  const done = async (run: Run, isNews?: boolean): Promise<Settled> => ({
    run: isNews ? toReport(night, action, settled, run.folder) : undefined,
    proposals: night.needsApproval ? await proposeFromInbox(night, run, merged) : undefined,
    record: {
      ...recordOf(runSummary(run), needs, only, record),
      figures: figuresDigest(settled.day.indicators),
      ...(isAfresh && { reconciled: undefined }),
    },
  });
  if (latest && (await isSameAs(latest, settled, manifest, action))) {
    const isUnreported =
      summary?.by === 'night'
        ? !record || record.created < summary.created
        : !record && (await olderNightlyNotes(out))[date]?.isUnreported;
    return done(latest, isUnreported);
  }

  const absent = absentOncePriced(night, settled, action);
  if (absent.length > 0) return { waitingFor: absent.join(', and ') };
  refuseIfStrict(settled.warnings, strict);
  const stored = await storeRunAfter(latest, out, date, files);
  return stored ? done(new Run(stored, manifest), true) : { isOvertaken: true };
}

/** Settles a day, and stores it if it is not what is stored. Throws `InputError` if its files are refused. */
export async function applySettle(night: Night, action: Settle): Promise<Settled> {
  try {
    return await settleOrRefuse(night, action);
  } catch (error) {
    if (!isRefusal(error, 'not-kept')) throw error;
    const market = PARTLY_KEPT.flatMap((input) =>
      action.needs[input]?.isPruned ? action.needs[input].files : [],
    );
    const files = unique(market.length > 0 ? market : prunedFiles(action.needs));
    return {
      waitingFor: `${files.length > 0 ? `${listed(files)}, which was pruned` : `the archived run of ${action.yesterday}`}: ${error.message}`,
    };
  }
}
