// Which stored run's kept inputs stand in for a day's pruned files.
import { refuse, unlessRefused } from '../base/problems.js';
import { Indicators } from '../day/indicators.js';
import { digestOf } from '../host/digest.js';
import { readingOf } from '../inputs/options.js';
import { keptIndicators } from '../sources/stored-run.js';
import type { DayRecord } from '../store/day-record.js';
import { keptDigest } from '../store/run-index.js';
import { readRun, type Run } from '../store/run.js';
import { runsOf } from '../store/runs.js';

/** A digest of the figures that a day can read, wherever they came from. */
export function figuresDigest(indicators: Indicators): string {
  return digestOf(indicators.all().map(({ name, date, key, value }) => [name, date, key, value]));
}

async function hasSameCopy(run: Run, { kept, figures }: DayRecord): Promise<boolean> {
  if (keptDigest(run.manifest) !== kept) return false;
  const indicators = (await keptIndicators(run, readingOf({}))) ?? new Indicators();
  return figures === undefined || figuresDigest(indicators) === figures;
}

/**
 * The latest run, unless it is not the one that was checked against the inbox: a run by hand may have been made from other
 * files, and an earlier run from older ones. `isNeeded` says that something was pruned.
 */
export async function runWithCopy(
  out: string,
  latest: Run,
  record: DayRecord | undefined,
  isNeeded: boolean,
): Promise<Run> {
  const { nightly, created } = latest.manifest;
  if (!record || created === record.created) return latest;
  if (nightly?.made && (nightly.made >= record.made || (await hasSameCopy(latest, record)))) return latest;
  for (const stored of (await runsOf(out, latest.date)).reverse()) {
    const run = await unlessRefused(readRun(stored));
    if (run?.manifest.created === record.created) return run;
  }
  return isNeeded
    ? refuse('the run that had the copy was deleted; put back what was pruned, or use --rerun', {
        code: 'not-kept',
      })
    : latest;
}
