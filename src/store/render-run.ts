import { unique } from '../base/collections.js';
import type { Warning } from '../base/problems.js';
import { withAcceptance } from '../day/acceptance.js';
import { VERSION } from '../host/package.js';
import { sha256 } from '../host/hash.js';
import { toJsonLines } from '../outputs/audit.js';
import { type CsvStyle, toCsv } from '../outputs/csv.js';
import { runReport } from '../outputs/html/run.js';
import { positionsTable, type SettlementRow, settlementRows, settlementsTable } from '../outputs/settlements.js';
import { adjustPositions } from '../pricing/adjustments/swap-positions.js';
import { type AuditEntry, auditEntry } from '../pricing/audit.js';
import { settle } from '../pricing/settle.js';
import { warningsOf } from '../pricing/warnings.js';
import type { Files } from './atomic.js';
import { keptInputs } from './kept-inputs.js';
import { FORMAT, type Manifest } from './manifest.js';
import type { OpenedDay } from '../sources/folder.js';

/** A settled day, before it is stored. */
export interface PreparedRun {
  readonly settlements: readonly SettlementRow[];
  readonly audit: readonly AuditEntry[];
  readonly unpriced: number;
  readonly warnings: readonly Warning[];
  readonly manifest: Manifest;
  /** For `storeRun`. */
  readonly files: Files;
}

export interface Preparation {
  readonly csvStyle?: CsvStyle;
  /** Those found while reading. */
  readonly warnings: readonly Warning[];
  /** Those that can be told only once the prices are known. */
  readonly warningsAfter?: (audit: readonly AuditEntry[]) => Promise<readonly Warning[]>;
  /** Asked for last, so that large files are hashed meanwhile. */
  readonly inputs: () => Promise<Manifest['inputs']>;
  readonly nightly?: Manifest['nightly'];
}

/** Prices a day and writes out its run folder in memory. */
export async function prepareRun(opened: OpenedDay, preparation: Preparation): Promise<PreparedRun> {
  const { day, only, prior, accepted } = opened;
  const [{ date }, { csvStyle = 'plain' }] = [day.catalogue, preparation];
  const settled = settle(day, only);
  const audit = settled.settlements.map((settlement) => ({
    ...auditEntry(day, settlement),
    prior: prior?.nameFor(settlement.maturity.ticker),
  }));
  const positions =
    only && !audit.some(({ contract }) => contract === 'SCS') ? [] : adjustPositions(settled.ledger);
  const warnings = withAcceptance(
    [
      ...preparation.warnings,
      ...warningsOf(day, settled.settlements),
      ...unique(positions.flatMap(({ note }) => note ?? [])).map((note) => ({
        code: 'position-unadjusted',
        message: `an SCS position has no adjustment: it ${note}`,
        contracts: ['SCS'],
      })),
      ...((await preparation.warningsAfter?.(audit)) ?? []),
    ],
    accepted,
  );

  const settlements = settlementRows(settled);
  const files = new Map([
    ['settlements.csv', toCsv(settlementsTable(settlements), csvStyle)],
    ['audit.jsonl', toJsonLines(audit)],
    ['report.html', runReport(day.catalogue, audit, warnings)],
    ...keptInputs(day, opened.annex.raw, accepted),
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
    inputs: await preparation.inputs(),
    annex: { month: day.annex.month, assumed: unique(audit.flatMap(({ assumed }) => assumed ?? [])) },
    prior_run: prior?.run,
    prior_published: prior?.published,
    editions: Object.fromEntries(audit.map(({ contract, edition }) => [contract, edition])),
    maturities: audit.length,
    unpriced,
    warnings,
    input_warnings: preparation.warnings,
    outputs: Object.fromEntries([...files].map(([name, content]) => [name, sha256(content)])),
    nightly: preparation.nightly,
  };
  files.set('manifest.json', `${JSON.stringify(manifest, undefined, 2)}\n`);
  return { settlements, audit, unpriced, warnings, manifest, files };
}
