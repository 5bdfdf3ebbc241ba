import { readdir } from 'node:fs/promises';
import { join, relative, sep } from 'node:path';
import { settleAsFarAsKept } from '../assembly/settle-day.js';
import { unique } from '../base/collections.js';
import { describeProblem, Findings, refuse, type Warning } from '../base/problems.js';
import { listed } from '../base/wording.js';
import { stalePrior } from '../desk/stale-prior.js';
import { startHashing } from '../host/hash.js';
import { VERSION } from '../host/package.js';
import { CALLBACK, checkOptions, TEXT } from '../inputs/option-types.js';
import { dateOption, DEFAULT_OUT, STORED_RUN_OPTIONS, type StoredRunOptions } from '../inputs/options.js';
import type { AuditEntry } from '../pricing/audit.js';
import { loadStored } from '../sources/stored-run.js';
import { readRun, Run } from '../store/run.js';
import { missingRuns, requireRun, runsOf, storedDates } from '../store/runs.js';

export interface VerifyResult {
  readonly folder: string;
  /** The version that wrote the run. */
  readonly version: string;
  readonly files: number;
  /** How many prices were computed again; none if a file failed its hash. */
  readonly recomputed: number;
  /** Damage: a file that is not as it was written, or a price that the version which wrote it does not give again. */
  readonly failures: readonly string[];
  /** The run is intact, but another version wrote it, and this one computes these otherwise. */
  readonly differences: readonly string[];
  readonly warnings: readonly Warning[];
}

async function alteredFiles(folder: string, hashes: Readonly<Record<string, string>>): Promise<string[]> {
  const entries = await readdir(folder, { recursive: true, withFileTypes: true });
  const present = entries
    .filter((entry) => !entry.isDirectory() && !entry.name.startsWith('.'))
    .map((entry) => relative(folder, join(entry.parentPath, entry.name)).replaceAll(sep, '/'));
  const failures: string[] = [];
  for (const name of unique([...Object.keys(hashes), ...present]).filter((each) => each !== 'manifest.json')) {
    if (!present.includes(name)) failures.push(`${name} is missing`);
    else if (hashes[name] === undefined) failures.push(`${name} was added after the run`);
    else if (hashes[name] !== (await startHashing(join(folder, name)).result))
      failures.push(`${name} was changed after the run: its SHA-256 is not the manifest's`);
  }
  return failures;
}

function outcomes(audit: readonly AuditEntry[]): Map<string, string> {
  return new Map(
    audit.map(({ ticker, settlement = 'no price', pu, procedure }) => [
      ticker,
      `${settlement}${pu ? ` (PU ${pu})` : ''} by ${procedure}`,
    ]),
  );
}

async function verifyRun(run: Run, out: string): Promise<VerifyResult> {
  const { manifest } = run;
  const result = {
    folder: run.folder,
    version: manifest.program.version,
    files: Object.keys(manifest.outputs).length,
  };
  const altered = await alteredFiles(run.folder, manifest.outputs);
  if (altered.length > 0) return { ...result, recomputed: 0, failures: altered, differences: [], warnings: [] };

  const loaded = await loadStored(run);
  const { day } = loaded;
  const audit = await run.audit();
  const now = outcomes(settleAsFarAsKept(loaded).audit);
  const stored = outcomes(audit);
  const tickers = unique([...stored.keys(), ...now.keys()]).filter(
    (ticker) => stored.get(ticker) !== now.get(ticker),
  );
  const lines = tickers.map(
    (ticker) =>
      `${ticker} was stored as ${stored.get(ticker) ?? 'absent'}, and is now computed as ${now.get(ticker) ?? 'absent'}`,
  );
  const warnings = await stalePrior(manifest, audit, day.catalogue.calendars.trading.previous(run.date), out);
  if (result.version === VERSION || lines.length === 0)
    return { ...result, recomputed: now.size, failures: lines, differences: [], warnings };
  const message = `version ${VERSION} computes ${listed(tickers)} otherwise than ${result.version} did; docs/upgrading.md lists the corrections`;
  return {
    ...result,
    recomputed: now.size,
    failures: [],
    differences: lines,
    warnings: [{ code: 'computed-differently', message }, ...warnings],
  };
}

/** Checks a stored run's hashes, then computes its prices again from the inputs it kept. */
export async function verify(options: StoredRunOptions): Promise<VerifyResult> {
  checkOptions(options, STORED_RUN_OPTIONS);
  const { date, out = DEFAULT_OUT, run: name } = options;
  return verifyRun(await readRun(await requireRun(out, dateOption(date), name)), out);
}

export interface VerifyAllOptions {
  /** The folder of results; `out` by default. */
  readonly out?: string;
  readonly onProgress?: (label: string, done?: number) => void;
}

export interface VerifyAllResult {
  readonly runs: readonly VerifyResult[];
  /** The folders of the runs that are missing below a day's highest number. */
  readonly gaps: readonly string[];
}

/** Verifies every run of a store. One that cannot be read is a failure, and the others are still checked. */
export async function verifyAll(options: VerifyAllOptions = {}): Promise<VerifyAllResult> {
  checkOptions(options, { out: TEXT, onProgress: CALLBACK });
  const { out = DEFAULT_OUT, onProgress } = options;
  const dates = await storedDates(out);
  if (dates.length === 0) refuse(`there is no run under ${out}; check --out`);
  const runs: VerifyResult[] = [];
  const gaps: string[] = [];
  for (const [i, date] of dates.entries()) {
    onProgress?.(date, i / dates.length);
    const stored = await runsOf(out, date);
    gaps.push(...missingRuns(stored).map((name) => join(out, date, name)));
    for (const each of stored) {
      const findings = new Findings();
      const result = await findings.attempt(async () => verifyRun(await readRun(each), out));
      const unread = {
        folder: each.folder,
        version: 'unknown',
        files: 0,
        recomputed: 0,
        failures: findings.problems.map(describeProblem),
        differences: [],
        warnings: [],
      };
      // That an earlier run has been overtaken is no news.
      runs.push(result ? { ...result, warnings: each === stored.at(-1) ? result.warnings : [] } : unread);
    }
  }
  return { runs, gaps };
}
