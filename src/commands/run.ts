import { unique } from '../base/collections.js';
import type { Warning } from '../base/problems.js';
import type { DayFiles } from '../inputs/day/files.js';
import { startHashing } from '../host/hash.js';
import type { CsvStyle } from '../outputs/csv.js';
import type { SettlementRow } from '../outputs/settlements.js';
import type { AuditEntry } from '../pricing/audit.js';
import type { Manifest } from '../store/manifest.js';
import { storeRun } from '../store/runs.js';
import { DEFAULT_OUT, readingOf, refuseIfStrict } from '../inputs/options.js';
import { dateOfDay, type DayOptions, openDay } from '../sources/folder.js';
import { prepareRun } from '../store/render-run.js';
import { rerunWarnings } from '../desk/rerun-warnings.js';

export interface RunOptions extends DayOptions {
  readonly csvStyle?: CsvStyle;
}

export interface RunResult {
  readonly date: string;
  /** If false, nothing was written. */
  readonly isTradingDay: boolean;
  /** The new run's folder. */
  readonly folder?: string;
  readonly settlements: readonly SettlementRow[];
  readonly audit: readonly AuditEntry[];
  /** Maturities left without a price. */
  readonly unpriced: number;
  readonly warnings: readonly Warning[];
}

/** Called before the files are read, so that the large ones are hashed meanwhile. */
function hashInputs(files: DayFiles): (annex: string | undefined) => Promise<Manifest['inputs']> {
  const start = (
    role: string,
    file: string,
  ): { role: string; file: string; hashing: ReturnType<typeof startHashing> } => ({
    role,
    file,
    hashing: startHashing(file),
  });
  const started = [...files].flatMap(([role, sources]) =>
    role === 'annex' ? [] : unique(sources.map(({ path }) => path)).map((file) => start(role, file)),
  );
  return (annex) =>
    Promise.all(
      [...started, ...(annex === undefined ? [] : [start('annex', annex)])].map(
        async ({ role, file, hashing }) => ({ role, file, sha256: await hashing.result }),
      ),
    );
}

/** Settles one trading day and stores it as a new run. Bad input throws `InputError`, and nothing is written. */
export async function run(options: RunOptions): Promise<RunResult> {
  const { out = DEFAULT_OUT, csvStyle } = options;
  const [date, reading] = [await dateOfDay(options), readingOf(options)];
  let hashed = hashInputs(new Map());
  const opened = await openDay(options, date, reading, (files) => (hashed = hashInputs(files)));
  if (!opened) return { date, isTradingDay: false, settlements: [], audit: [], unpriced: 0, warnings: [] };

  const { settlements, audit, unpriced, warnings, files } = await prepareRun(opened, {
    csvStyle,
    warnings: reading.findings.warnings,
    warningsAfter: (entries) => rerunWarnings(opened.day, entries, out),
    inputs: () => hashed(opened.annex.path),
  });
  refuseIfStrict(warnings, options.strict);
  const { folder } = await storeRun(out, date, files);
  return { date, isTradingDay: true, folder, settlements, audit, unpriced, warnings };
}
