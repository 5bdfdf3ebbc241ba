import { unique } from '../base/collections.js';
import type { Warning } from '../base/problems.js';
import { VERSION } from '../host/package.js';
import type { DayFiles } from '../inputs/day/files.js';
import { sha256, startHashing } from '../inputs/files/hash.js';
import { toJsonLines } from '../outputs/audit.js';
import { type CsvStyle, toCsv } from '../outputs/csv.js';
import { runReport } from '../outputs/html/day.js';
import { positionsTable, type SettlementRow, settlementRows, settlementsTable } from '../outputs/settlements.js';
import { adjustPositions } from '../pricing/adjustments/swap-positions.js';
import { type AuditEntry, auditEntry } from '../pricing/audit.js';
import { settle } from '../pricing/settle.js';
import { warningsOf } from '../pricing/warnings.js';
import { keptInputs } from '../store/kept-inputs.js';
import { FORMAT, type Manifest } from '../store/manifest.js';
import { storeRun } from '../store/runs.js';
import { DEFAULT_OUT, readingOf, refuseIfStrict } from './common.js';
import { dateOfDay, type DayOptions, openDay } from './open-day.js';
import { rerunWarnings } from './rerun-warnings.js';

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
  const { out = DEFAULT_OUT, csvStyle = 'plain' } = options;
  const [date, reading] = [await dateOfDay(options), readingOf(options)];
  let hashed = hashInputs(new Map());
  const opened = await openDay(options, date, reading, (files) => (hashed = hashInputs(files)));
  if (!opened) return { date, isTradingDay: false, settlements: [], audit: [], unpriced: 0, warnings: [] };

  const { day, only, priorRun } = opened;
  const settled = settle(day, only);
  const audit = settled.settlements.map((settlement) => auditEntry(day, settlement));
  const positions =
    only && !audit.some(({ contract }) => contract === 'SCS') ? [] : adjustPositions(settled.ledger);
  const warnings = [
    ...reading.findings.warnings,
    ...warningsOf(day, settled.settlements),
    ...unique(positions.flatMap(({ note }) => note ?? [])).map((note) => ({
      code: 'position-unadjusted',
      message: `an SCS position has no adjustment: it ${note}`,
    })),
    ...(await rerunWarnings(day, audit, out)),
  ];
  refuseIfStrict(warnings, options.strict);

  const settlements = settlementRows(settled);
  const files = new Map([
    ['settlements.csv', toCsv(settlementsTable(settlements), csvStyle)],
    ['audit.jsonl', toJsonLines(audit)],
    ['report.html', runReport(date, audit, warnings)],
    ...keptInputs(day, opened.annex.raw),
  ]);
  if (positions.length > 0) files.set('positions.csv', toCsv(positionsTable(date, positions), csvStyle));
  const unpriced = audit.filter(({ settlement }) => settlement === undefined).length;
  const manifest: Manifest = {
    format: FORMAT,
    program: { name: 'b3-settle', version: VERSION },
    date,
    created: new Date().toISOString(),
    only,
    csv_style: csvStyle,
    inputs: await hashed(opened.annex.path),
    annex: { month: day.annex.month, assumed: unique(audit.flatMap(({ assumed }) => assumed ?? [])) },
    prior_run: priorRun && `${priorRun.date}/${priorRun.name}`,
    editions: Object.fromEntries(audit.map(({ contract, edition }) => [contract, edition])),
    maturities: audit.length,
    unpriced,
    warnings,
    outputs: Object.fromEntries([...files].map(([name, content]) => [name, sha256(content)])),
  };
  files.set('manifest.json', `${JSON.stringify(manifest, undefined, 2)}\n`);
  const { folder } = await storeRun(out, date, files);
  return { date, isTradingDay: true, folder, settlements, audit, unpriced, warnings };
}
